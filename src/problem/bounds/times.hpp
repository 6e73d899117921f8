#pragma once

// Bounds on the time objectives, from the batches that must be made.

#include <vector>

#include "problem/bounds/paths.hpp"
#include "problem/bounds/pools.hpp"

namespace batchwright::bounds {

/// Before Paths::slack is taken off; kNever if the batches cannot be made at all.
Tick least_makespan(const Paths& paths, const std::vector<Pool>& pools);

bool deadline_out_of_reach(const Paths& paths, const std::vector<Pool>& pools);

/// These two are in the plant's unit of time.
double least_tardiness(const Paths& paths, const std::vector<Pool>& pools);
double least_earliness(const Paths& paths);

}  // namespace batchwright::bounds
