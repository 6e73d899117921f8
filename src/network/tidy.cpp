#include "network/tidy.hpp"

#include <algorithm>
#include <cmath>

#include "network/plan.hpp"

namespace batchwright::network {
namespace {

/// Each try runs the checker over every run, and there is little time left.
constexpr double kMostRunsChecked = 3e4;
constexpr double kSameInstant = 1e-7;

/// The plans in which the run is gone, and its unit is cleaned directly from the run before to the run after.
std::vector<Plan> ways_without(const Network& network, Plan plan, std::size_t index) {
  const Run gone = plan.runs[index];
  const int own = network.modes[gone.mode].unit;
  const Unit& unit = network.units[own];
  Changeover direct{own, unit.first_state, Vessel::kIdle, 0, unit.open.empty() ? 0 : unit.open.front().from};
  double next_start = kInfinity;
  bool used = false;
  for (std::size_t other = 0; other < plan.runs.size(); ++other) {
    const Mode& mode = network.modes[plan.runs[other].mode];
    if (mode.unit != own || other == index || std::isfinite(next_start)) continue;
    used = true;
    (other < index ? direct.from : direct.to) = mode.state;
    (other < index ? direct.start : next_start) = other < index ? plan.runs[other].end : plan.runs[other].start;
  }
  plan.runs.erase(plan.runs.begin() + static_cast<std::ptrdiff_t>(index));
  std::vector<double> starts{direct.start, gone.start};
  std::erase_if(plan.changeovers, [&](const Changeover& each) {
    const bool in_gap = each.vessel == own && each.start >= direct.start - kSameInstant &&
                        each.start + network.units[own].between(each.from, each.to).methods[each.method].time <=
                            next_start + kSameInstant;
    if (in_gap) starts.push_back(each.start);
    return in_gap;
  });
  const Succession& succession = unit.between(direct.from, direct.to);
  if (!used || succession.free()) return {std::move(plan)};
  std::vector<Plan> ways;
  for (direct.method = 0; direct.method < std::ssize(succession.methods); ++direct.method) {
    for (const double start : starts) {
      direct.start = start;
      ways.emplace_back(plan).changeovers.push_back(direct);
    }
  }
  return ways;
}

}  // namespace

Schedule without_empty_runs(const Network& network, const Goal& goal, Schedule schedule) {
  std::ranges::stable_sort(schedule.runs, {}, [](const TaskRun& run) { return std::pair(run.start, run.end); });
  double checked = 0;
  for (std::size_t index = schedule.runs.size(); index-- > 0 && checked < kMostRunsChecked;) {
    if (schedule.runs[index].amount > 1e-7) continue;
    for (const Plan& way : ways_without(network, to_plan(network, schedule), index)) {
      checked += static_cast<double>(way.runs.size());
      Board board(*network.plant, goal);
      if (board.offer(to_schedule(network, way)).value_or(kInfinity) > goal.value(schedule.metrics)) continue;
      schedule = *board.best();
      break;
    }
  }
  return schedule;
}

}  // namespace batchwright::network
