#pragma once

// Searches on several threads, and how they share what they find.

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "problem/board.hpp"
#include "problem/goal.hpp"

namespace batchwright {

struct Team {
  int threads = 1;
  std::uint64_t seed = 0;
  /// Steps on each thread. The threads then meet only between rounds of fixed steps, so the result repeats exactly.
  std::optional<std::int64_t> work_limit;
  std::vector<Plan> starts;  ///< Dealt out to the threads. With none, they start from the board's plan if it has one.
  /// Called on the caller's thread about a hundred times a second. It may stop the board.
  std::function<void()> watch = [] {};
  /// Other work for the last thread, between slices of its search. Under a work limit it is told the steps of the
  /// round, and must not go by the clock. It returns false once there is nothing better to find.
  std::function<bool(Board&, std::optional<std::int64_t> steps)> sideline;
};

/// Searches until the board is finished or the work limit is spent.
void run_team(const Problem& problem, const Goal& goal, Board& board, const Team& team);

}  // namespace batchwright
