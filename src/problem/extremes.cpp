#include "problem/extremes.hpp"

#include <algorithm>

namespace batchwright {

Tick last_fixed_instant(const Problem& problem) {
  Tick last = 0;
  const auto note = [&](Tick instant) { last = std::max(last, instant == kNever ? 0 : instant); };
  for (const ProblemVessel& vessel : problem.vessels) {
    note(vessel.available_from);
    if (!vessel.downtime.empty()) note(vessel.downtime.back().to);
  }
  for (const ProblemOrder& order : problem.orders) note(order.due);
  for (const ProblemBatch& batch : problem.batches) note(batch.release);
  for (const ProblemTask& task : problem.tasks) note(task.pinned_load);
  return last;
}

Tick longest_cleaning(const Problem& problem) {
  Tick longest = 0;
  for (const CleaningOption& option : problem.cleaning_options) longest = std::max(longest, option.time);
  return longest;
}

}  // namespace batchwright
