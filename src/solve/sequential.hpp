#pragma once

#include "batchwright/solve.hpp"
#include "problem/board.hpp"

namespace batchwright {

/// `solve`, for a valid sequential plant with fixed times. The time limit counts from `began`.
Result solve_sequential(const Plant& plant, const SolveOptions& options, Board::Instant began);

}  // namespace batchwright
