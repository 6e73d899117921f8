// A network has no timing apart from its solvers, so a few plain ways to move a run are put to the checker.

#include <algorithm>
#include <functional>
#include <variant>

#include "move/ways.hpp"

namespace batchwright::move {
namespace {

constexpr double kSameRunInstant = 2e-5;

void shift_run(TaskRun& run, double shift) {
  run.start += shift;
  run.end += shift;
  for (RateStep& step : run.rates) {
    step.from += shift;
    step.to += shift;
  }
}

/// A batch takes as long as its new unit needs. A continuous run keeps its rates.
void change_unit(const Plant& plant, TaskRun& run, const std::string& unit) {
  if (unit == run.unit) return;
  run.unit = unit;
  for (const TaskMode& mode : std::ranges::find(plant.tasks, run.task, &NetworkTask::name)->modes) {
    const auto* batch = std::get_if<BatchMode>(&mode.way);
    if (mode.unit == unit && batch != nullptr) run.end = run.start + batch->time + batch->time_per_amount * run.amount;
  }
}

/// Shifts the runs and cleanings that `goes_along` picks by their vessel and times.
Schedule shifted(const Plant& plant, Schedule schedule, const Drop& drop,
                 const std::function<bool(const std::string& vessel, Interval during)>& goes_along) {
  TaskRun& moved = schedule.runs[drop.batch];
  const double shift = drop.start - moved.start;
  for (TaskRun& run : schedule.runs) {
    if (&run == &moved || goes_along(run.unit, {run.start, run.end})) shift_run(run, shift);
  }
  for (Cleaning& cleaning : schedule.cleanings) {
    if (!goes_along(cleaning.unit, {cleaning.start, cleaning.end})) continue;
    cleaning.start += shift;
    cleaning.end += shift;
  }
  change_unit(plant, moved, drop.unit);
  return schedule;
}

}  // namespace

Outcome move_run(const Plant& plant, const Schedule& schedule, const Drop& drop) {
  const TaskRun& run = schedule.runs[drop.batch];
  const double shift = drop.start - run.start;
  const auto follows = [&](double instant) { return instant >= run.start - kSameRunInstant; };

  Outcome alone = judged(plant, shifted(plant, schedule, drop, [](const std::string&, Interval) { return false; }));
  if (alone.schedule || shift <= 0 || drop.unit != run.unit) return alone;

  Outcome with_its_unit = judged(plant, shifted(plant, schedule, drop, [&](const std::string& vessel, Interval during) {
                                   return vessel == run.unit && follows(during.from);
                                 }));
  if (with_its_unit.schedule) return with_its_unit;

  Schedule all =
      shifted(plant, schedule, drop, [&](const std::string&, Interval during) { return follows(during.from); });
  for (TankHold& hold : all.holds) {
    if (follows(hold.start)) hold.start += shift;
    if (hold.end > run.start + kSameRunInstant || hold.end < hold.start) hold.end += shift;
  }
  Outcome with_all = judged(plant, std::move(all));
  return with_all.schedule ? with_all : alone;
}

}  // namespace batchwright::move
