#pragma once

// Plants whose stages have ranges of times. docs/flexible.md gives the method.

#include "batchwright/reschedule.hpp"
#include "batchwright/solve.hpp"
#include "problem/board.hpp"

namespace batchwright {

/// Whether the plant is solved with its nominal times too, for Result::nominal.
enum class Nominal { compared, ignored };

/// `solve`, for a valid sequential plant with ranges of times and no dynamics. The time limit counts from `began`.
/// Engine::search makes no attempt at a proof. A `start_from` that is not valid serves as a hint.
Result solve_flexible(const Plant& plant, const SolveOptions& options, Board::Instant began,
                      Nominal nominal = Nominal::compared);

/// `reschedule`, for such a plant.
Replan reschedule_flexible(const Plant& plant, const Schedule& running, const Events& events,
                           const RescheduleOptions& options);

}  // namespace batchwright
