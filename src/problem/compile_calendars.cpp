#include <algorithm>
#include <cmath>
#include <map>

#include "plant/calendar.hpp"
#include "plant/defaults.hpp"
#include "problem/compile_steps.hpp"
#include "problem/extremes.hpp"

namespace batchwright {
namespace {

constexpr double kMostWeeks = 5'000;

/// The last instant that the plant mentions. From then on every week is like the next.
double last_instant_mentioned(const Plant& plant, const Problem& problem) {
  Tick last = std::max(last_fixed_instant(problem), problem.history ? problem.history->now : 0);
  for (const Calendar& calendar : plant.calendars) {
    for (const Interval& closed : calendar.closed) {
      if (const Tick end = problem.clock.ticks(closed.to); end != kNever) last = std::max(last, end);
    }
  }
  return problem.clock.time(last);
}

/// An instant by which some best schedule has ended. Past the last fixed instant, a whole week in which nothing is at
/// work can be cut out of any schedule. So there is at most a week between one piece of work and the next, and a task
/// brings four pieces: up to process_end, its unloading, and the cleanings of its unit and its tank.
double end_of_some_best_schedule(const Plant& plant, const Problem& problem, double week) {
  std::vector<double> open_each_week;
  for (const Calendar& calendar : plant.calendars) {
    double open = 0;
    for (const Interval& stretch : open_stretches(plant, {.open = calendar.open}, week))
      open += stretch.to - stretch.from;
    open_each_week.push_back(open > 0 ? open : week);
  }
  const double cleaning = problem.cleaning_options.empty() ? 0 : week + problem.clock.time(longest_cleaning(problem));

  double end = last_instant_mentioned(plant, problem) + week + static_cast<double>(problem.vessels.size()) * cleaning;
  for (const ProblemProduct& product : problem.products) {
    for (const ProblemStage& stage : product.stages) {
      double processing = 0;
      for (const Mode& mode : stage.modes) {
        const int calendar = problem.vessels[mode.unit].calendar;
        const double time = problem.clock.time(mode.longest());
        const bool pauses = stage.pausable && calendar != kNone;
        processing = std::max(processing, pauses ? week * (2 + std::floor(time / open_each_week[calendar])) : time);
      }
      end += product.most * (2 * week + problem.clock.time(stage.prepare + stage.load + stage.unload) + processing +
                             (stage.tanks.empty() ? 1 : 2) * cleaning);
    }
  }
  return end;
}

std::vector<CapacityStep> capacity_of(const Source& source, const Problem& problem, int resource) {
  std::map<Tick, std::int64_t> changes{{0, 0}};
  for (const Capacity& part : source.plant.resources[resource].capacity) {
    const auto amount =
        static_cast<std::int64_t>(std::ceil(part.amount / source.resource_steps[resource] * (1 - 1e-12) - 1e-6));
    if (!part.calendar) {
      changes[0] += amount;
      continue;
    }
    for (const Window& window : problem.hours[source.calendars.at(*part.calendar)].windows()) {
      changes[window.from] += amount;
      if (window.to != kNever) changes[window.to] -= amount;
    }
  }
  std::vector<CapacityStep> steps;
  for (const auto& [from, change] : changes) {
    if (steps.empty() || change != 0) steps.push_back({from, (steps.empty() ? 0 : steps.back().amount) + change});
  }
  return steps;
}

}  // namespace

void compile_calendars(const Source& source, Problem& problem) {
  const Plant& plant = source.plant;
  const double week = 7 * 24 / hours_per(plant.time_unit);
  const bool weekly = std::any_of(plant.calendars.begin(), plant.calendars.end(),
                                  [](const Calendar& calendar) { return calendar.open.has_value(); });
  problem.reach = problem.horizon;
  double laid_out = 0;
  if (weekly) {
    // Laid out past the horizon too, since the search passes through schedules that are too long.
    const double enough = end_of_some_best_schedule(plant, problem, week);
    laid_out = week * std::min(std::ceil(enough / week), kMostWeeks);
    problem.reach = std::min(problem.horizon, problem.clock.ticks(laid_out));
    problem.reach_suffices = enough <= laid_out || problem.reach == problem.horizon;
  }

  for (const Calendar& calendar : plant.calendars) {
    const double until = calendar.open ? laid_out : last_instant_mentioned(plant, problem) + week;
    std::vector<Window> windows;
    for (const Interval& stretch : open_stretches(plant, calendar, until)) {
      const Window window{problem.clock.ticks(stretch.from),
                          !calendar.open && stretch.to == until ? kNever : problem.clock.ticks(stretch.to)};
      if (window.from < window.to) windows.push_back(window);
    }
    problem.hours.emplace_back(std::move(windows));
  }
  for (ProblemVessel& vessel : problem.vessels) {
    vessel.cleaning_hours = vessel.calendar;
    if (vessel.downtime.empty()) continue;
    const std::vector<Window> always{{0, kNever}};
    Hours hours(without(vessel.calendar == kNone ? always : problem.hours[vessel.calendar].windows(), vessel.downtime));
    vessel.cleaning_hours = static_cast<int>(problem.hours.size());
    problem.hours.push_back(std::move(hours));
  }
  for (int resource = 0; resource < std::ssize(plant.resources); ++resource) {
    problem.capacities.push_back(capacity_of(source, problem, resource));
  }
}

}  // namespace batchwright
