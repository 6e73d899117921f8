#pragma once

// Schedules written out by hand, so that these tests depend on no solver.

#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "batchwright/solve.hpp"

namespace batchwright::by_hand {

inline Plant plant(const std::string& yaml) { return parse_plant("format: 1\n" + yaml); }

/// A task that only processes, and then waits in its unit.
inline Task task(const std::string& unit, double start, double process_end, double wait = 0,
                 std::optional<std::string> tank = {}) {
  return {unit, start, start, start, process_end, process_end + wait, process_end + wait, std::move(tank)};
}

/// The only batch of an order.
inline Batch ordered(const std::string& order, const std::string& product, std::vector<Task> tasks) {
  return {order + "-1", product, order, {}, std::move(tasks)};
}

/// With its metrics. The test fails unless the schedule keeps the plant's rules.
inline Result checked(const Plant& plant, std::vector<Batch> batches, std::vector<Cleaning> cleanings = {}) {
  Schedule schedule{.status = Status::feasible, .batches = std::move(batches), .cleanings = std::move(cleanings)};
  const CheckReport report = check(plant, schedule);
  for (const Violation& violation : report.violations) ADD_FAILURE() << violation.message;
  schedule.metrics = report.metrics;
  schedule.objective = {plant.objective, report.metrics.at(plant.objective)};
  return {schedule};
}

/// One unit, and so many orders of one hour each, all due at 1 h.
inline std::pair<Plant, Result> queue_of(int orders) {
  Plant queue = plant("units: [U]\nproducts: {A: {recipe: [{units: {U: 1}}]}}\norders: [{id: O0, product: A, due: 1}]");
  std::vector<Batch> batches;
  for (int i = 0; i < orders; ++i) {
    if (i > 0) queue.orders.push_back({.id = "O" + std::to_string(i), .product = "A", .due = 1});
    batches.push_back(ordered(queue.orders.back().id, "A", {task("U", i, i + 1)}));
  }
  return {queue, checked(queue, std::move(batches))};
}

}  // namespace batchwright::by_hand
