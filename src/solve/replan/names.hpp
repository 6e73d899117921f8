#pragma once

#include <vector>

#include "problem/plan.hpp"

namespace batchwright::replan {

/// Gives the problem's batches the schedule's ids. Returns, by batch of the schedule, its place in the problem, or
/// kNone.
std::vector<int> name_batches(Problem& problem, const Schedule& schedule);

}  // namespace batchwright::replan
