#pragma once

// A plant with time running backwards has the same least makespan. A list is built from its front, so it is good at the
// start and left with awkward batches at the end; which way round that does less harm differs from plant to plant.

#include <optional>

#include "problem/plan.hpp"

namespace batchwright::search {

/// Recipes and changeovers are turned round. Nothing if the problem has dates, pipes or anything else that tells the
/// start from the end.
std::optional<Problem> mirror_of(const Problem& problem);

/// The units, tanks and orders of a plan for the mirror of this problem, or the other way round. It has no cleanings.
Plan mirror_of(const Problem& problem, const Plan& plan);

}  // namespace batchwright::search
