#pragma once

// A timed schedule of a Problem: what the engines give each other.

#include <optional>
#include <vector>

#include "batchwright/schedule.hpp"
#include "problem/problem.hpp"

namespace batchwright {

struct PlannedTask {
  int unit = kNone;  ///< kNone for every task of a batch that is not made.
  int tank = kNone;  ///< The vessel used after it.
  Tick load = 0;
  Tick process_end = 0;
  Tick unload = 0;
  /// Stays of no length at one instant on one vessel follow each other in this order. All 0 if it is not known.
  int unit_rank = 0;
  int tank_rank = 0;
};

struct PlannedCleaning {
  int vessel = 0;
  int from = 0;  ///< A product, or idle.
  int to = 0;
  int option = 0;  ///< In Problem::cleaning_options.
  Tick start = 0;
  int ahead_of = kNone;  ///< The task that enters the vessel next (a tank: after it); kNone for a final cleaning.
};

struct Plan {
  std::vector<PlannedTask> tasks;          ///< As Problem::tasks.
  std::vector<PlannedCleaning> cleanings;  ///< Without those of Problem::history.

  [[nodiscard]] bool makes(const ProblemBatch& batch) const { return tasks[batch.first_task].unit != kNone; }
};

/// Names and decimals. The status, objective and metrics are left for the caller.
Schedule to_schedule(const Plant& plant, const Problem& problem, const Plan& plan);

/// The nearest plan to a schedule, which need not be valid: batches that the problem has no place for, and cleanings
/// that fit no succession, are left out.
Plan to_plan(const Problem& problem, const Schedule& schedule);

}  // namespace batchwright
