#pragma once

#include <vector>

#include "problem/plan.hpp"

namespace batchwright {

/// A task on its unit, or in the tank after it.
struct PlannedStay {
  int task = 0;
  Tick from = 0;
  Tick to = 0;
};

/// What each vessel holds, in order of the moves into it.
std::vector<std::vector<PlannedStay>> stays_by_vessel(const Problem& problem, const Plan& plan);

}  // namespace batchwright
