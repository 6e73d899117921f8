#include "exact/milp/precedences.hpp"

namespace batchwright::milp {

Precedences::Precedences(Frame& frame) : frame_(frame) {
  if (!frame.problem.same_sequence) return;
  // Like batches that start on one unit keep that order throughout.
  for (const std::vector<Stay>& stays : frame.stays) {
    for (auto one = stays.begin(); one != stays.end(); ++one) {
      for (auto other = one + 1; other != stays.end(); ++other) {
        if (frame.in_file(*one, *other)) binaries_[{false, true, frame.batch_of(*one), frame.batch_of(*other)}] = 1;
      }
    }
  }
}

Sum Precedences::ahead(const Stay& one, const Stay& other) {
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

void Precedences::separate(const Stay& one, const Stay& other, const Sum& ahead, Tick forward, Tick backward) {
  frame_.follow(one, other, forward, {ahead, one.present, other.present});
  if (!ahead.is(1)) frame_.follow(other, one, backward, {1 - ahead, one.present, other.present});
}

}  // namespace batchwright::milp
