#pragma once

// The latest and the longest in a plant, from which the engines work out how far a schedule can reach.

#include "problem/problem.hpp"

namespace batchwright {

/// The last instant at which a vessel comes free, an order is due, a batch is released or a task is pinned.
Tick last_fixed_instant(const Problem& problem);

/// 0 if there are no cleanings.
Tick longest_cleaning(const Problem& problem);

}  // namespace batchwright
