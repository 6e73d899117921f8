// General precedence (thesis, section 5.6.1): one binary for each pair of tasks that may meet says which goes first.

#include <map>
#include <tuple>

#include "exact/milp/frame.hpp"

namespace batchwright::milp {
namespace {

class Precedences {
 public:
  explicit Precedences(Frame& frame) : frame_(frame) {}

  /// Whether `one` is ahead of `other`, whose task has the greater index. Two tasks have one binary for all their units
  /// and another for all their tanks, since a batch may pass one that waits in a tank.
  Sum ahead(const Stay& one, const Stay& other) {
    if (frame_.surely_ahead(one, other)) return 1;
    const bool in_tank = one.vessel >= frame_.problem.units;
    const bool by_batch = frame_.problem.same_sequence && !in_tank && frame_.batch_of(one) != frame_.batch_of(other);
    const int first = by_batch ? frame_.batch_of(one) : one.task;
    const int second = by_batch ? frame_.batch_of(other) : other.task;
    const auto [entry, added] = binaries_.try_emplace({in_tank, by_batch, first, second});
    if (added) {
      const std::vector<std::string>& labels = by_batch ? frame_.labels.batches : frame_.labels.tasks;
      entry->second = frame_.model.binary(name({in_tank ? "stored_before" : "before", labels[first], labels[second]}));
    }
    return entry->second;
  }

  /// With `sequence: same`, like batches that start on one unit keep that order throughout.
  void fix_like_batches(const Stay& one, const Stay& other) {
    if (!frame_.problem.same_sequence || !frame_.in_file(one, other)) return;
    binaries_[{false, true, frame_.batch_of(one), frame_.batch_of(other)}] = 1;
  }

 private:
  Frame& frame_;
  std::map<std::tuple<bool, bool, int, int>, Sum> binaries_;
};

}  // namespace

bool add_general_precedence(Frame& frame, const std::function<bool()>& should_stop) {
  const auto for_each_pair = [&](const auto& visit) {
    for (const std::vector<Stay>& stays : frame.stays) {
      for (auto one = stays.begin(); one != stays.end(); ++one) {
        if (should_stop()) return false;
        for (auto other = one + 1; other != stays.end(); ++other) visit(*one, *other);
      }
    }
    return true;
  };
  Precedences precedences(frame);
  for_each_pair([&](const Stay& one, const Stay& other) { precedences.fix_like_batches(one, other); });
  const bool finished = for_each_pair([&](const Stay& one, const Stay& other) {
    const Sum ahead = precedences.ahead(one, other);
    frame.follow(one, other, 0, true, {ahead, one.present, other.present});
    if (!ahead.is(1)) frame.follow(other, one, 0, true, {1 - ahead, one.present, other.present});
  });
  if (!finished) return false;
  for (int unit = 0; unit < frame.problem.units; ++unit) frame.add_workload(unit, 0);
  frame.rule_out_deadlocks();
  return true;
}

}  // namespace batchwright::milp
