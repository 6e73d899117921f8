#pragma once

#include "network/board.hpp"
#include "network/network.hpp"

namespace batchwright::network {

/// A checked schedule without the empty runs that it is no worse without, and with its metrics.
Schedule without_empty_runs(const Network& network, const Goal& goal, Schedule schedule);

}  // namespace batchwright::network
