#pragma once

// A schedule as its vessels, resources, orders and accounts see it.

#include <vector>

#include "check/stays.hpp"
#include "report/breakdown.hpp"
#include "report/site.hpp"

namespace batchwright::report {

/// A stretch in which neither a resource's load nor its capacity changes.
struct Level {
  Interval during;
  double load = 0;
  double capacity = 0;
};

/// Levels in order of time, with no gaps between them.
std::vector<Level> levels_of(const std::vector<Holding>& loads, const std::vector<Holding>& capacity);

struct Delivery {
  int order = 0;
  int last_batch = 0;
  int batches = 0;
  double complete = 0;
  double late_by = 0;  ///< 0 if it is on time.
};

/// It points into the site and the schedule, which must outlive it.
struct Timeline {
  Timeline(const Site& its_site, const Schedule& its_schedule);

  [[nodiscard]] const Product& product_of(int batch) const { return plant.products[products[batch]]; }
  [[nodiscard]] const Task& task(int batch, int stage) const { return schedule.batches[batch].tasks[stage]; }
  /// The closed hours in which a pausable stage stands still.
  [[nodiscard]] Stretches pauses(int batch, int stage) const;
  /// The processing, less its pauses.
  [[nodiscard]] Stretches running(int batch, int stage) const;
  /// The late ones, latest first.
  [[nodiscard]] std::vector<Delivery> late_deliveries() const;

  const Site& site;
  const Plant& plant;
  const Schedule& schedule;
  double end = 0;
  std::vector<int> products;               ///< By batch.
  std::vector<VesselLog> logs;             ///< By vessel.
  std::vector<std::vector<Level>> levels;  ///< By resource.
  std::vector<Delivery> deliveries;        ///< Of the orders that have batches, in the plant's order.
  Breakdown breakdown;
};

}  // namespace batchwright::report
