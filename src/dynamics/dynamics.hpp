#pragma once

// Plants whose stages have process dynamics. docs/dynamics.md gives the method.

#include "batchwright/reschedule.hpp"
#include "batchwright/solve.hpp"
#include "problem/board.hpp"

namespace batchwright {

/// `solve`, for a valid sequential plant with dynamics. The time limit counts from `began`. What it finds is a local
/// optimum, so it is never `optimal`. Throws InputError if a model diverges, or a limit on a state is out of reach.
Result solve_dynamic(const Plant& plant, const SolveOptions& options, Board::Instant began);

/// `reschedule`, for such a plant. Tasks that have started keep their profiles.
Replan reschedule_dynamic(const Plant& plant, const Schedule& running, const Events& events,
                          const RescheduleOptions& options);

}  // namespace batchwright
