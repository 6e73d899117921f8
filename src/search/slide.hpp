#pragma once

#include "problem/goal.hpp"
#include "problem/plan.hpp"

namespace batchwright::search {

/// Moves one batch at a time as early as the others, which stay where they are, let it. Timing a plan from nothing
/// hands the crews out anew, which can leave holes or lose what the plan had; this can do neither.
Plan slide_earlier(const Problem& problem, const Goal& goal, Plan plan);

}  // namespace batchwright::search
