#pragma once

#include "batchwright/solve.hpp"
#include "solve/scheduler.hpp"

namespace batchwright {

/// `solve`, for a valid sequential plant with fixed times. The time limit counts from `began`.
Result solve_sequential(const Plant& plant, const SolveOptions& options, Board::Instant began);

/// The same, by other engines.
Result solve_sequential(const Plant& plant, const SolveOptions& options, Board::Instant began, Scheduler& scheduler);

/// `reschedule`, for a valid sequential plant and a valid effort.
Replan reschedule_sequential(const Plant& plant, const Schedule& running, const Events& events,
                             const RescheduleOptions& options, Scheduler& scheduler);

}  // namespace batchwright
