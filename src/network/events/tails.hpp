#pragma once

// A bound from the time that must follow a batch for it to be of any use.

#include <vector>

#include "network/job.hpp"

namespace batchwright::network::events {

/// By mode. Some best schedule has no run that ends less than this before the last one does. Ratios are not covered,
/// since they may gain by a longer makespan.
std::vector<double> tails_of(const Network& network);

/// The relaxation by totals, with each unit's hours cut at both ends. It holds for any number of events.
void bound_by_tails(Job& job);

}  // namespace batchwright::network::events
