#pragma once

// A planner's drag of one task. docs/server.md says what is kept and what gives way.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "batchwright/check.hpp"

namespace batchwright::move {

/// Where a task is put down.
struct Drop {
  std::size_t batch = 0;  ///< In Schedule::batches; for a network, in Schedule::runs.
  std::size_t stage = 0;  ///< From 0.
  std::string unit;
  double start = 0;
};

struct Outcome {
  /// It has passed `check`, and has its metrics. The task is on the unit, and as near to the start as it can be.
  std::optional<Schedule> schedule;
  std::vector<Violation> violations;  ///< If there is no schedule: the rules that the move would break.
  /// To push the other tasks would have broken a pin, a deadline or the horizon, so they were let move earlier too.
  bool closes_gaps = false;
};

/// The schedule must have passed `check`, and the task must be one of its own.
Outcome move_task(const Plant& plant, const Schedule& schedule, const Drop& drop);

}  // namespace batchwright::move
