#pragma once

// A quick first schedule for batch tasks that have a demand to meet: the totals say which batches to make, and
// annealing finds an order in which to place them.

#include "network/job.hpp"

namespace batchwright::network::list {

/// Offers what it finds in a fixed, small amount of work. It does nothing if the network has no demand or order, or has
/// continuous tasks or shared tanks.
void schedule_by_list(Job& job);

}  // namespace batchwright::network::list
