#include "move/move.hpp"

#include <algorithm>

#include "move/ways.hpp"
#include "plant/network.hpp"

namespace batchwright::move {
namespace {

/// With nothing else changed.
Schedule with_task_at(Schedule schedule, const Drop& drop) {
  Task& task = schedule.batches[drop.batch].tasks[drop.stage];
  const double shift = drop.start - task.start;
  for (double* instant : {&task.start, &task.load, &task.process, &task.process_end, &task.unload, &task.end})
    *instant += shift;
  task.unit = drop.unit;
  return schedule;
}

/// Retiming would have mended the others, so these are the likeliest to be what stands in the way.
bool is_immovable(const Violation& violation) {
  return std::ranges::count(std::initializer_list<std::string_view>{"name", "unit", "progress", "pin", "release",
                                                                    "available_from", "downtime", "calendar"},
                            violation.rule) > 0;
}

}  // namespace

Outcome judged(const Plant& plant, Schedule schedule) {
  schedule.status = Status::feasible;
  schedule.objective.reset();
  schedule.metrics.clear();
  CheckReport report = check(plant, schedule);
  if (!report.violations.empty()) return {.violations = std::move(report.violations)};
  schedule.metrics = std::move(report.metrics);
  return {.schedule = std::move(schedule)};
}

Outcome move_task(const Plant& plant, const Schedule& schedule, const Drop& drop) {
  if (is_network(plant)) return move_run(plant, schedule, drop);
  Outcome outcome = retimed(plant, schedule, drop);
  if (outcome.schedule) return outcome;
  Outcome alone = judged(plant, with_task_at(schedule, drop));
  if (!alone.schedule && !outcome.violations.empty()) return outcome;
  std::ranges::stable_partition(alone.violations, is_immovable);
  return alone;
}

}  // namespace batchwright::move
