#include <algorithm>
#include <map>

#include "exact/model/model.hpp"

namespace batchwright::exact {
namespace {

using Demands = std::vector<std::vector<std::pair<sat::Interval, std::int64_t>>>;  // By resource.

void hold(Demands& demands, const std::vector<Need>& needs, sat::Interval interval) {
  for (const Need& need : needs) demands[need.resource].emplace_back(interval, need.amount);
}

/// A task that pauses holds its resources in each open window that it reaches into.
void hold_while_open(Model& model, Demands& demands, int task, const Hours& hours, Literal on) {
  sat::Model& sat = model.sat;
  const ProblemStage& stage = model.problem.stage_of(task);
  const TaskChoice& own = model.tasks[task];
  const Sum process = own.load + stage.load;
  for (const Window& window : windows_within(hours, own.earliest, own.latest)) {
    model.checkpoint();
    const Tick to = std::min(window.to, own.latest);
    const Sum start = sat.maximum({process, window.from});
    const Sum end = sat.minimum({own.process_end, to});
    const Literal reached = sat.boolean();
    sat.any_of({on}, {reached});
    sat.at_most(end, start, {on, !reached});
    hold(demands, stage.needs, sat.interval(start, sat.integer(1, std::max<Tick>(1, to - window.from)), end, reached));
  }
}

void add_task_demands(Model& model, Demands& demands, int task) {
  const ProblemStage& stage = model.problem.stage_of(task);
  if (stage.needs.empty()) return;
  const TaskChoice& own = model.tasks[task];
  std::map<Tick, Literals> unbroken;  // By time.
  std::map<int, Literals> pausing;    // By calendar.
  Literals flexible;
  for (std::size_t index = 0; index < stage.modes.size(); ++index) {
    const Mode& mode = stage.modes[index];
    const int calendar = model.problem.vessels[mode.unit].calendar;
    if (mode.longest() == 0) continue;
    if (stage.pausable && calendar != kNone) {
      pausing[calendar].push_back(own.on[index]);
    } else {
      (mode.spare > 0 ? flexible : unbroken[mode.time]).push_back(own.on[index]);
    }
  }
  const Sum process = own.load + stage.load;
  if (!flexible.empty()) {
    hold(demands, stage.needs, model.sat.interval(process, own.time, own.process_end, model.sat.one_of(flexible)));
  }
  for (const auto& [time, on] : unbroken) {
    hold(demands, stage.needs, model.sat.interval(process, time, process + time, model.sat.one_of(on)));
  }
  for (const auto& [calendar, on] : pausing) {
    hold_while_open(model, demands, task, model.problem.hours[calendar], model.sat.one_of(on));
  }
}

/// A capacity that varies is its peak, less a fixed demand wherever it is lower.
void limit(Model& model, const std::vector<CapacityStep>& steps, Demands::value_type demands) {
  if (demands.empty()) return;
  const std::int64_t peak = std::ranges::max_element(steps, {}, &CapacityStep::amount)->amount;
  const Tick until = model.question.until;
  for (std::size_t index = 0; index < steps.size() && steps[index].from < until; ++index) {
    const auto [from, amount] = steps[index];
    const Tick to = index + 1 < steps.size() ? steps[index + 1].from : until;
    if (amount < peak) demands.emplace_back(model.sat.interval(from, to - from, to, kTrue), peak - amount);
  }
  model.sat.cumulative(demands, peak);
}

}  // namespace

void add_resources(Model& model) {
  const Problem& problem = model.problem;
  Demands demands(problem.capacities.size());
  for (int task = 0; task < std::ssize(model.tasks); ++task) add_task_demands(model, demands, task);
  for (const CleaningChoice& cleaning : model.cleanings) {
    const CleaningOption& option = problem.cleaning_options[cleaning.option];
    const std::vector<Need>& needs = problem.cleaning_needs[option.rule];
    if (needs.empty() || option.time == 0) continue;
    model.checkpoint();
    hold(demands, needs, model.sat.interval(cleaning.start, option.time, cleaning.start + option.time, cleaning.taken));
  }
  for (std::size_t resource = 0; resource < demands.size(); ++resource) {
    limit(model, problem.capacities[resource], std::move(demands[resource]));
  }
}

}  // namespace batchwright::exact
