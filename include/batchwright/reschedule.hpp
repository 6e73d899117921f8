#pragma once

#include <map>
#include <string>
#include <vector>

#include "batchwright/check.hpp"
#include "batchwright/plant.hpp"
#include "batchwright/solve.hpp"

namespace batchwright {

struct Delay {
  std::string batch;
  int stage = 1;  ///< From 1.
  double process_end = 0;
};

struct Events {
  double now = 0;
  std::map<std::string, std::vector<Interval>> downtime;  ///< By unit or tank.
  std::vector<Order> orders;
  std::vector<std::string> cancel;  ///< Order ids.
  std::vector<Delay> delays;
};

/// What a change to the running schedule costs, in the objective's own units. Whatever the prices, of two equally good
/// schedules the one that changes less is preferred.
struct ChangePrices {
  double moved_start = 0;    ///< For each task that starts at another time.
  double moved_time = 0;     ///< For each time unit that a start moves.
  double changed_unit = 0;   ///< For each task that runs on another unit.
  double changed_order = 0;  ///< For each task that comes directly ahead of one that it used to follow on its unit.
};

struct RescheduleOptions {
  Effort effort;
  std::optional<std::string> objective;  ///< Overrides the plant's.
  ChangePrices prices;
};

struct MovedTask {
  std::string batch;
  int stage = 1;
  std::string old_unit;
  std::string new_unit;
  double old_start = 0;
  double new_start = 0;
  bool overtakes = false;  ///< It comes directly ahead of a task that it used to follow.
};

struct Changes {
  std::vector<MovedTask> moved;
  std::vector<std::string> added;    ///< Batch ids.
  std::vector<std::string> dropped;  ///< Batch ids.
  int moved_starts = 0;
  double moved_time = 0;
  int changed_units = 0;
  int changed_orders = 0;
  double price = 0;  ///< Of all of the above, at the user's prices.
};

struct Replan {
  Plant plant;    ///< With the events and the progress so far. The new schedule passes `check` against it.
  Result result;  ///< The whole schedule, past included.
  Changes changes;
  Metrics before;                 ///< The running schedule's, on the plant as it was.
  std::vector<Violation> broken;  ///< Rules that the events left no way found to keep; `plant` waives them.
};

/// Throws InputError if the events, or the running schedule, do not fit the plant.
Replan reschedule(const Plant& plant, const Schedule& running, const Events& events,
                  const RescheduleOptions& options = {});

}  // namespace batchwright
