#pragma once

// Dynamic programming for a line: a plant whose batches pass the units in one order.

#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "problem/board.hpp"
#include "problem/goal.hpp"

namespace batchwright {

enum class LineFit {
  none,   ///< The plant is not provably a line, or it or the goal has something that the programme does not handle.
  slow,   ///< The programme applies, but will probably reach its limits before it has a proof.
  quick,  ///< A proof is likely within about a second.
};

/// Takes about as long as reading the problem once.
LineFit line_fit(const Problem& problem, const Goal& goal);

struct LineLimits {
  /// About 10^8 to the second. Short of an interruption, the same work gives the same result.
  std::int64_t work = std::numeric_limits<std::int64_t>::max();
  std::int64_t bytes = std::int64_t{512} << 20;
};

/// Offers ever better plans to the board, and in the end raises its bound to the optimum, or to infinity if there is
/// no schedule; the bound only if the problem is faithful. Returns whether it got that far: false if the programme does
/// not apply, reached a limit, or the board was finished first. Plans have every task as early as it can be.
bool solve_line(const Problem& problem, const Goal& goal, Board& board, const LineLimits& limits = {});

}  // namespace batchwright
