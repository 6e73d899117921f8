#include "problem/stays.hpp"

#include <algorithm>
#include <tuple>

namespace batchwright {

std::vector<std::vector<PlannedStay>> stays_by_vessel(const Problem& problem, const Plan& plan) {
  std::vector<std::vector<PlannedStay>> stays(problem.vessels.size());
  for (int task = 0; task < std::ssize(plan.tasks); ++task) {
    const PlannedTask& own = plan.tasks[task];
    if (own.unit == kNone) continue;
    const ProblemStage& stage = problem.stage_of(task);
    const Tick end = own.unload + stage.unload;
    stays[own.unit].push_back({task, own.load - stage.prepare, end});
    if (own.tank != kNone) {
      stays[own.tank].push_back(
          {task, own.unload, std::max(end, plan.tasks[task + 1].load + problem.stage_of(task + 1).load)});
    }
  }
  for (int vessel = 0; vessel < std::ssize(stays); ++vessel) {
    const auto key = [&](const PlannedStay& stay) {
      const PlannedTask& own = plan.tasks[stay.task];
      const bool is_unit = vessel < problem.units;
      return std::tuple(is_unit ? own.load : stay.from, is_unit ? own.unit_rank : own.tank_rank, stay.to, stay.task);
    };
    std::sort(stays[vessel].begin(), stays[vessel].end(),
              [&](const PlannedStay& a, const PlannedStay& b) { return key(a) < key(b); });
  }
  return stays;
}

}  // namespace batchwright
