#pragma once

// A quick first schedule for batch tasks: the totals say which batches to make, and annealing finds an order in which
// to place them.

#include "network/job.hpp"

namespace batchwright::network::list {

/// Offers what it finds until it ceases to gain, or the job is over. It does nothing for continuous tasks or shared
/// tanks.
void schedule_by_list(Job& job);

}  // namespace batchwright::network::list
