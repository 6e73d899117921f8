#pragma once

#include "problem/goal.hpp"
#include "problem/problem.hpp"

namespace batchwright {

/// No schedule of the plant as described has a lower value of the goal. It is -infinity if nothing is known, and
/// +infinity if the plant has no schedule. The goal's limits are ignored. Takes near-linear time.
double cheap_bound(const Problem& problem, const Goal& goal);

}  // namespace batchwright
