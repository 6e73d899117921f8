#pragma once

#include <optional>

#include "batchwright/solve.hpp"
#include "search/search.hpp"

namespace batchwright::replan {

/// Searches a problem that has a past. Such a problem may have no schedule that keeps every rule, so this gives the one
/// that breaks least. `running` may be null. It stops early once nothing is broken or changed and `bound` is met.
std::optional<Search::Attempt> best_attempt(const Problem& problem, const Goal& goal, const Running* running,
                                            const Effort& effort, Board& shown, double bound);

}  // namespace batchwright::replan
