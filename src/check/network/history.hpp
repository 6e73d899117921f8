#pragma once

// What a network's schedule does to each stock and resource through time, and what it earns and costs.

#include <vector>

#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"

namespace batchwright {

/// An instant at which a stock jumps, its slope changes, or its room does. Between two, the level is linear.
struct StockPoint {
  double time = 0;
  double before = 0;
  double after = 0;
  double room = 0;  ///< From this instant to the next. Infinite if there is no limit.
  int taker = -1;   ///< A batch that takes from the stock at this instant, in Schedule::runs; negative if none does.
  int giver = -1;
};

struct StockHistory {
  std::vector<StockPoint> points;  ///< In order of time, from 0. An unlimited stock starts from 0, and may fall below.
  double made = 0;
  double used = 0;
  double tolerance = 0;  ///< How far rounding may have moved a level.
};

/// From this instant to the next.
struct LoadStep {
  double time = 0;
  double held = 0;
  double capacity = 0;
};

struct ShippedOrder {
  const Material* material = nullptr;
  const DatedDemand* order = nullptr;
  double at = 0;

  [[nodiscard]] double lateness() const;
  [[nodiscard]] double cost() const { return order->lateness_price.value_or(0) * lateness(); }
};

struct ActivityTotals {
  int count = 0;
  double amount = 0;
  double cost = 0;
  double impact = 0;
};

struct NetworkHistory {
  std::vector<StockHistory> stocks;          ///< By material.
  std::vector<std::vector<LoadStep>> loads;  ///< By resource, from 0 to the makespan.
  std::vector<ShippedOrder> orders;          ///< In the plant's order.
  std::vector<ActivityTotals> tasks;         ///< By task.
  ActivityTotals cleanings;
  Metrics metrics;
};

/// It points into the plant. The schedule may hold anything: what cannot be read is left out.
NetworkHistory history_of(const Plant& plant, const Schedule& schedule);

}  // namespace batchwright
