#pragma once

#include <cstdint>

#include "batchwright/plant.hpp"

namespace batchwright::support {

/// The features that a network may draw from. Each network takes some of those that are on. With none, it is a chain
/// of batch tasks with whole, fixed times and unlimited storage, for profit over a short horizon.
struct NetworkRules {
  bool continuous = true;   ///< Tasks with rates: all of a plant's, or some.
  bool sized_times = true;  ///< `time_per_amount`.
  bool decimals = true;     ///< Times in quarters.
  bool delays = true;       ///< `after`, which may pass the end of the batch.
  bool recycles = true;     ///< With second inputs and outputs.
  bool finite_feeds = true;
  bool storage = true;  ///< `none` and capacities, with initial stocks.
  bool tanks = true;
  bool minimums = true;  ///< Of sizes, rates and run lengths.
  bool run_limits = true;
  bool changeovers = true;  ///< With methods, `idle`, `last_product` and `forbidden`, and on tanks.
  bool resources = true;
  bool downtime = true;  ///< With `available_from`.
  bool calendars = true;
  bool deliveries = true;
  bool orders = true;
  bool demands = true;
  bool objectives = true;  ///< Makespan, cost, impact and tardiness, if there are demands or orders.
  bool ratios = false;
  /// Every task has a small `runs.max`, so that a few events or campaigns cover every schedule.
  bool few_runs = false;

  static NetworkRules none();
  /// Batches with whole, fixed times, and few runs: a time grid and continuous time are both exact.
  static NetworkRules exact_both_ways();
};

/// A valid network of up to four tasks on up to three units, which most often has a schedule. The same arguments give
/// the same plant on every platform.
Plant random_network(std::uint64_t seed, const NetworkRules& rules = {});

}  // namespace batchwright::support
