#pragma once

// Why a network has no schedule, and what would give it one.

#include <string>
#include <vector>

#include "network/job.hpp"

namespace batchwright::network {

struct Conflict {
  std::vector<std::string> sentences;
  std::vector<int> demands;  ///< The materials whose least final stock is a part of it.
  std::vector<int> orders;
};

/// The job's network is known to have no schedule. Its demands, orders, units, stores, supplies and resources are
/// eased one by one, and those are named without which it could no longer be ruled out.
Conflict find_conflict(Job& job);

/// Changes to the plant, each of which has been seen to give a schedule that passes the checker.
std::vector<std::string> find_cures(Job& job, const Conflict& conflict, const Effort& effort);

}  // namespace batchwright::network
