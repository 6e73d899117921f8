#include "move/move.hpp"

#include <algorithm>
#include <span>
#include <string_view>

#include "move/ways.hpp"
#include "plant/network.hpp"

namespace batchwright::move {
namespace {

/// With nothing else changed, but perhaps the other stages of its batch.
Schedule with_task_at(Schedule schedule, const Drop& drop, bool with_its_batch) {
  std::vector<Task>& tasks = schedule.batches[drop.batch].tasks;
  const double shift = drop.start - tasks[drop.stage].start;
  tasks[drop.stage].unit = drop.unit;
  for (Task& task : with_its_batch ? std::span(tasks) : std::span(tasks).subspan(drop.stage, 1)) {
    for (double* instant : {&task.start, &task.load, &task.process, &task.process_end, &task.unload, &task.end})
      *instant += shift;
  }
  return schedule;
}

bool is_any_of(const Violation& violation, std::initializer_list<std::string_view> rules) {
  return std::ranges::count(rules, violation.rule) > 0;
}

/// Retiming would have mended the others, so these are the likeliest to be what stands in the way.
bool is_immovable(const Violation& violation) {
  return is_any_of(violation,
                   {"name", "unit", "progress", "now", "pin", "release", "available_from", "downtime", "calendar"});
}

/// The checker's word on the task simply put down there.
Outcome put_down(const Plant& plant, const Schedule& schedule, const Drop& drop) {
  Outcome outcome = judged(plant, with_task_at(schedule, drop, /*with_its_batch=*/false));
  std::stable_partition(outcome.violations.begin(), outcome.violations.end(), is_immovable);
  const std::vector<Task>& tasks = schedule.batches[drop.batch].tasks;
  const bool has_room = drop.start >= tasks[drop.stage].start - tasks.front().start;
  // Its own batch would have come along, so the cause lies with what that would run into.
  if (!outcome.schedule && has_room &&
      is_any_of(outcome.violations.front(), {"precedence", "storage", "zero_wait", "sync"})) {
    outcome = judged(plant, with_task_at(schedule, drop, /*with_its_batch=*/true));
    std::stable_partition(outcome.violations.begin(), outcome.violations.end(), is_immovable);
  }
  return outcome;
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
  const Task& task = schedule.batches[drop.batch].tasks[drop.stage];
  if (task.unit == drop.unit && task.start == drop.start) return judged(plant, schedule);
  Outcome outcome = retimed(plant, schedule, drop);
  if (outcome.schedule) return outcome;
  Outcome plain = put_down(plant, schedule, drop);
  return plain.schedule || outcome.violations.empty() ? plain : outcome;
}

}  // namespace batchwright::move
