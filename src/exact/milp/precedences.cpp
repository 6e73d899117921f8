#include "exact/milp/precedences.hpp"

namespace batchwright::milp {
namespace {

/// Whether the two tasks have one unit and come to it straight from one other, so that they keep the order they had.
bool arrive_in_order(const Problem& problem, int one, int other) {
  for (const int task : {one, other}) {
    if (problem.tasks[task].stage == 0 || problem.stage_of(task).modes.size() > 1) return false;
    if (!hands_on_in_order(problem.stage_of(task - 1))) return false;
  }
  return problem.stage_of(one - 1).modes.front().unit == problem.stage_of(other - 1).modes.front().unit;
}

}  // namespace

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
  int first = by_batch ? frame_.batch_of(one) : one.task;
  int second = by_batch ? frame_.batch_of(other) : other.task;
  while (!in_tank && !by_batch && arrive_in_order(frame_.problem, first, second)) {
    --first;
    --second;
  }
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
