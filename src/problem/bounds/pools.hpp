#pragma once

// The capacities that batches compete for: a unit, a set of parallel units, a crew.

#include <vector>

#include "problem/bounds/paths.hpp"
#include "problem/bounds/supply.hpp"

namespace batchwright::bounds {

/// What one batch takes from a pool at one step.
struct Share {
  const Step* step = nullptr;
  Work work = 0;
  Work cleaning = 0;  ///< What each batch adds to the pool's changeovers.
  Tick lead = 0;      ///< The work begins no sooner than this ahead of `load`.
  Tick lag = 0;       ///< It is over this long before the step's tails begin.
};

struct Pool {
  Supply supply;
  std::vector<Share> shares;  ///< By product.
  /// With Share::cleaning for each batch, the least spent on cleaning between the pool's first work and its last.
  Work cleaning = 0;
  /// The number of units, if each supplies one tick of work in a tick; else 0.
  int lanes = 0;
};

/// How many whole portions of a resource there are over time.
Supply crew_supply(const Paths& paths, int resource, std::int64_t portion);

/// Their shares add up to a small multiple of the number of visits.
std::vector<Pool> pools_of(const Paths& paths);

}  // namespace batchwright::bounds
