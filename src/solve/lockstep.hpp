#pragma once

// Threads under a work limit. They meet only between rounds of fixed steps, so the result repeats exactly.

#include <cstdint>
#include <functional>

#include "problem/board.hpp"

namespace batchwright {

struct Lockstep {
  int threads = 1;
  std::int64_t limit = 0;  ///< Steps on each thread, in all.
  std::int64_t first = 0;  ///< Steps in the first round. Rounds double from there, up to a share of the limit.
  /// One thread's round, on a board of its own. `done` is the steps of the rounds before.
  std::function<void(int role, Board& own, std::int64_t done, std::int64_t steps)> work;
  /// Called on the caller's thread about a hundred times a second. It may stop the board.
  std::function<void()> watch;
  /// Asked before each round, while no thread runs.
  std::function<bool()> worth_going_on;
};

/// Runs until the board is finished or the limit is spent. Each thread begins a round with the board's best plan and
/// bound, and what the threads find is put on the board after it, in the order of their roles.
void run_in_lockstep(Board& board, const Lockstep& lockstep);

}  // namespace batchwright
