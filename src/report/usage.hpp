#pragma once

// Where the time went, and what limits the plant.

#include <optional>
#include <string>
#include <vector>

#include "report/timeline.hpp"

namespace batchwright::report {

struct VesselUse {
  int stays = 0;
  double open = 0;     ///< Up to the schedule's end, less closed hours and downtime.
  double working = 0;  ///< From preparing to unloading, less waits and pauses. A tank does no work.
  double cleaning = 0;
  double waiting = 0;  ///< Batches done and not yet unloading; in a tank, its whole stays.
  double paused = 0;
  /// Of the open time. A unit that holds a waiting batch is not busy: the cause lies downstream.
  double busy = 0;
};

struct ResourceUse {
  double peak = 0;
  double used = 0;     ///< Amount times time.
  double offered = 0;  ///< Likewise, up to the schedule's end.
  double busy = 0;     ///< The share of what was offered.
};

struct Bottleneck {
  std::string name;
  bool is_resource = false;
  double busy = 0;
};

struct Usage {
  std::vector<VesselUse> vessels;
  std::vector<ResourceUse> resources;
  /// Summed over all vessels.
  double cleaning = 0;
  double waiting_in_units = 0;
  double waiting_in_tanks = 0;
  double waiting_in_storage = 0;  ///< In unlimited storage, between one stage's unloading and the next one's loading.
  double paused = 0;
  std::optional<Bottleneck> bottleneck;  ///< The busiest unit or resource; absent if nothing takes time.
};

Usage usage_of(const Timeline& timeline);

}  // namespace batchwright::report
