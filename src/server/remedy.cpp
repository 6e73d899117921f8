#include "server/remedy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstddef>

#include "report/wording.hpp"

namespace batchwright::server {
namespace {

constexpr std::size_t kPinsNamed = 3;

std::string pinned_batches(const std::vector<Violation>& violations) {
  std::vector<std::string> batches;
  for (const Violation& violation : violations) {
    if (violation.rule == "pin" && std::ranges::count(batches, violation.batch) == 0)
      batches.push_back(violation.batch);
  }
  return report::first_few(batches, kPinsNamed);
}

}  // namespace

std::string remedy_for(const std::vector<Violation>& violations) {
  const Violation& first = violations.front();
  const std::string& rule = first.rule;
  if (rule == "pin")
    return fmt::format("A pin is in the way. Unpin {}, or drop the task after what is pinned.",
                       pinned_batches(violations));
  if (rule == "horizon") return "To make room, raise 'horizon' in the plant's text.";
  if (rule == "deadline")
    return fmt::format("To make room, give order {} a later deadline, or a due date in its place.", first.subject);
  if (rule == "release") return fmt::format("Drop it later, or give order {} an earlier release.", first.subject);
  if (rule == "unit" || rule == "name") return "Drop it on a unit that its recipe lists.";
  if (rule == "progress" || rule == "now")
    return "What lies before the last replanning is fixed. Replan to report a delay.";
  if (rule == "calendar" || rule == "start_in" || rule == "downtime" || rule == "available_from")
    return "Drop it where its batch is clear of closed hours and downtime.";
  if (rule == "stock") return "Move the runs that supply it first, or drop it later.";
  // A network's runs have no stages, and its `storage` is that of a stock.
  if (first.stage > 0 && (rule == "precedence" || rule == "sync" || rule == "zero_wait" || rule == "storage"))
    return "Drop it later, to leave room for the earlier stages of its batch.";
  if (first.stage > 0 && rule == "overlap")
    return "To go ahead of another batch, drop the task before the middle of that batch's task on the same unit.";
  if (rule == "forbidden") return "Drop it next to another product.";
  return "Drop it elsewhere, or first move what is in its way.";
}

}  // namespace batchwright::server
