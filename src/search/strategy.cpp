#include "search/strategy.hpp"

#include <algorithm>

namespace batchwright::search {

bool is_makespan(const Goal& goal) {
  return goal.terms.size() == 1 && goal.terms[0].weight > 0 && goal.terms[0].metric.kind == Metric::makespan &&
         goal.limits.empty();
}

bool has_pins_deadlines_or_bans(const Problem& problem) {
  const auto bans = [](const std::vector<Succession>& pairs) {
    return std::any_of(pairs.begin(), pairs.end(), [](const Succession& pair) { return pair.forbidden; });
  };
  return std::any_of(problem.batches.begin(), problem.batches.end(),
                     [](const auto& batch) { return !batch.named.empty(); }) ||
         std::any_of(problem.orders.begin(), problem.orders.end(),
                     [](const auto& order) { return order.deadline != kNever; }) ||
         std::any_of(problem.tables.begin(), problem.tables.end(),
                     [&](const auto& table) { return bans(table.between) || bans(table.repeat); });
}

Tick quickest_cleaning(const Problem& problem, Succession pair) {
  Tick time = pair.skippable ? 0 : kNever;
  for (const CleaningOption& option : problem.options(pair)) time = std::min(time, option.time);
  return time;
}

}  // namespace batchwright::search
