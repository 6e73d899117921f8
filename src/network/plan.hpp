#pragma once

// A network's schedule in indices.

#include <vector>

#include "batchwright/schedule.hpp"
#include "network/network.hpp"

namespace batchwright::network {

struct Run {
  int mode = 0;
  double start = 0;
  double end = 0;
  double amount = 0;
  std::vector<RateStep> rates;  ///< Of a continuous run.
};

struct Hold {
  int tank = 0;
  int material = 0;
  double start = 0;
  double end = 0;
};

struct Changeover {
  int vessel = 0;  ///< As in Network::vessel.
  int from = 0;    ///< States of the vessel.
  int to = 0;
  int method = 0;  ///< Among those of the succession.
  double start = 0;
};

struct Plan {
  std::vector<Run> runs;  ///< In any order, as are the holds and changeovers.
  std::vector<Hold> holds;
  std::vector<Changeover> changeovers;
  std::vector<double> shipped;  ///< When each order leaves.
};

/// Sorts by time, joins equal rates, and clears the solver's round-off from the numbers. It has no status or metrics.
Schedule to_schedule(const Network& network, const Plan& plan);

/// Leaves out whatever names no part of the plant.
Plan to_plan(const Network& network, const Schedule& schedule);

}  // namespace batchwright::network
