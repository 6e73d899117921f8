#include "exact/milp/frame.hpp"

#include <algorithm>

#include "problem/extremes.hpp"

namespace batchwright::milp {
namespace {

Tick shortest_time(const ProblemStage& stage) { return std::ranges::min_element(stage.modes, {}, &Mode::time)->time; }

/// An event's earliest instant is the length of a path that starts at a given date and passes no event twice.
Tick horizon_of(const Problem& problem) {
  const Tick cleaning = longest_cleaning(problem);
  Tick date = 0;
  for (const ProblemVessel& vessel : problem.vessels) date = std::max(date, vessel.available_from);
  for (const ProblemBatch& batch : problem.batches) date = std::max(date, batch.release);
  for (const ProblemOrder& order : problem.orders) date = std::max(date, order.due < kNever ? order.due : 0);
  Tick length = cleaning;
  for (int task = 0; task < std::ssize(problem.tasks); ++task) {
    const ProblemStage& stage = problem.stage_of(task);
    length += stage.prepare + stage.load + std::ranges::max_element(stage.modes, {}, &Mode::time)->time + stage.unload;
    length += stage.tanks.empty() ? cleaning : 2 * cleaning;
  }
  return std::min(problem.horizon, date + length);
}

}  // namespace

bool alike(const ProblemBatch& one, const ProblemBatch& other) {
  return one.product == other.product && one.order == other.order && one.named.empty() && other.named.empty();
}

Frame::Frame(const Problem& compiled)
    : problem(compiled),
      labels(problem),
      timing(model, problem.clock),
      horizon(horizon_of(problem)),
      makespan(timing.add_event("makespan", 0, horizon)),
      stays(problem.vessels.size()),
      tasks_(problem.tasks.size()) {
  for (int batch = 0; batch < std::ssize(problem.batches); ++batch) add_batch(batch);
}

void Frame::add_batch(int index) {
  const ProblemBatch& batch = problem.batches[index];
  const std::string& label = labels.batches[index];
  const int first = batch.first_task;
  const int last = first + static_cast<int>(problem.products[batch.product].stages.size()) - 1;
  made.push_back(batch.required ? Sum(1) : model.binary(name({"made", label})));
  add_events(index);
  for (int task = first; task <= last; ++task) add_task(task);
  for (int task = first; task < last; ++task) add_link(task);

  timing.after(name({"release", label}), Timing::kOrigin, tasks_[first].load, lasting(made[index], tasks_[first].head));
  if (batch.order != kNone && problem.orders[batch.order].deadline < kNever) {
    timing.after(name({"deadline", label}), tasks_[last].unload, Timing::kOrigin,
                 ticks(problem.stage_of(last).unload - problem.orders[batch.order].deadline));
  }
  // Like batches are numbered as they start, with those not made last. Renaming turns any schedule into such a one.
  if (index > 0 && alike(problem.batches[index - 1], batch)) {
    model.at_least(name({"made_in_turn", label}), made[index - 1], made[index]);
    timing.after(name({"start_in_turn", label}), tasks_[problem.batches[index - 1].first_task].load, tasks_[first].load,
                 0, {made[index]});
  }
}

void Frame::add_events(int index) {
  const ProblemBatch& batch = problem.batches[index];
  const std::vector<ProblemStage>& stages = problem.products[batch.product].stages;
  const auto advance = [](const ProblemStage& stage) {
    return stage.link == Link::in_line ? stage.in_line_offset : stage.load + shortest_time(stage);
  };
  Tick rest = 0;  // From the next stage's `load` to the makespan.
  for (std::size_t at = stages.size(); at-- > 0;) {
    const ProblemStage& stage = stages[at];
    Tick& tail = tasks_[batch.first_task + at].tail;
    tail = std::max(stage.unload, stage.link == Link::in_line ? 0 : rest);
    rest = std::max(advance(stage) + rest, stage.load + shortest_time(stage) + tail);
  }
  Tick ready = batch.release;
  for (std::size_t at = 0; at < stages.size(); ++at) {
    const ProblemStage& stage = stages[at];
    const std::size_t task = batch.first_task + at;
    TaskColumns& columns = tasks_[task];
    columns.head = std::max(ready, stage.prepare);
    ready = columns.head + advance(stage);
    // All the events of a batch that is not made may be at 0.
    const Tick work = batch.required ? stage.load + shortest_time(stage) : 0;
    const Tick earliest = batch.required ? columns.head : 0;
    const Tick latest = horizon - (batch.required ? columns.tail : 0);
    columns.load = timing.add_event(name({"load", labels.tasks[task]}), earliest, latest - work);
    columns.unload = timing.add_event(name({"unload", labels.tasks[task]}), earliest + work, latest);

    const bool handed_over = at > 0 && !problem.swaps_allowed &&
                             (stages[at - 1].link == Link::direct || stages[at - 1].link == Link::zero_wait);
    columns.move_in = handed_over ? tasks_[task - 1].move_out : moves_.add(name({"turn_in", labels.tasks[task]}));
    columns.move_out = moves_.add(name({"turn_out", labels.tasks[task]}));
  }
  shortest_makespan_ = std::min(shortest_makespan_, tasks_[batch.first_task].head + rest);
}

void Frame::add_task(int task) {
  const ProblemStage& stage = problem.stage_of(task);
  const std::string& label = labels.tasks[task];
  const Sum& present = made[problem.tasks[task].batch];
  TaskColumns& columns = tasks_[task];
  Sum assigned;
  Sum work;
  Sum opening;
  for (const Mode& mode : stage.modes) {
    const Sum on = stage.modes.size() == 1 ? present : model.binary(name({"on", label, labels.vessels[mode.unit]}));
    columns.on.push_back(on);
    assigned += on;
    work += lasting(on, stage.load + mode.time);
    opening += lasting(on, problem.vessels[mode.unit].available_from + stage.prepare);
    stays[mode.unit].push_back({task,
                                mode.unit,
                                on,
                                {columns.load, -stage.prepare},
                                {{columns.unload, stage.unload}},
                                columns.move_in,
                                columns.move_out,
                                stage.prepare + stage.load + mode.time + stage.unload});
  }
  model.equal(name({"one_unit", label}), assigned, present);
  timing.after(name({"available", label}), Timing::kOrigin, columns.load, opening);
  timing.after(name({"within", label}), columns.unload, makespan, lasting(present, stage.unload));
  if (stage.link == Link::zero_wait || stage.link == Link::in_line) {
    timing.exactly_after(name({"process", label}), columns.load, columns.unload, work);
  } else {
    timing.after(name({"process", label}), columns.load, columns.unload, work);
  }
  if (stage.link != Link::last && stage.max_wait < kNever) {
    timing.after(name({"max_wait", label}), tasks_[task + 1].load, columns.load, (work + ticks(stage.max_wait)) * -1);
  }
  if (stage.load + shortest_time(stage) == 0) {
    moves_.order(name({"in_then_out", label}), columns.move_in, columns.move_out, false);
  }
}

void Frame::add_link(int task) {
  const ProblemStage& stage = problem.stage_of(task);
  const std::string& label = labels.tasks[task];
  const TaskColumns& columns = tasks_[task];
  const TaskColumns& next = tasks_[task + 1];
  add_tanks(task);
  Sum through_tank;
  for (const Sum& tank : columns.tanks) through_tank += tank;
  add_feeds(task, through_tank);

  if (stage.link == Link::in_line) {
    timing.exactly_after(name({"in_line", label}), columns.load, next.load,
                         lasting(made[problem.tasks[task].batch], stage.in_line_offset));
    return;
  }
  if (stage.link != Link::store && columns.tanks.empty()) {
    timing.exactly_after(name({"transfer", label}), columns.unload, next.load, 0);
  } else {
    timing.after(name({"transfer", label}), columns.unload, next.load, 0);
  }
  if (!columns.tanks.empty()) {
    model.at_least(name({"one_tank", label}), 1, through_tank);
    timing.after(name({"direct", label}), next.load, columns.unload, 0, {1 - through_tank});
  }
  if (problem.swaps_allowed || columns.move_out == next.move_in) return;
  moves_.order(name({"out_then_in", label}), columns.move_out, next.move_in, false);
  if (stage.link == Link::tank) {
    moves_.order(name({"one_move", label}), next.move_in, columns.move_out, false, {1 - through_tank});
  }
}

void Frame::add_tanks(int task) {
  const ProblemStage& stage = problem.stage_of(task);
  const ProblemStage& next_stage = problem.stage_of(task + 1);
  const std::string& label = labels.tasks[task];
  TaskColumns& columns = tasks_[task];
  const TaskColumns& next = tasks_[task + 1];
  if (stage.link != Link::tank) return;
  for (const int tank : stage.tanks) {
    const ProblemVessel& vessel = problem.vessels[tank];
    const std::string& tank_label = labels.vessels[tank];
    const Sum used = columns.tanks.emplace_back(model.binary(name({"via", label, tank_label})));
    Sum sources;
    Sum targets;
    for (std::size_t mode = 0; mode < stage.modes.size(); ++mode) {
      if (vessel.takes_from(stage.modes[mode].unit)) sources += columns.on[mode];
    }
    for (std::size_t mode = 0; mode < next_stage.modes.size(); ++mode) {
      if (vessel.sends_to(next_stage.modes[mode].unit)) targets += next.on[mode];
    }
    model.at_least(name({"tank_from", label, tank_label}), sources, used);
    model.at_least(name({"tank_to", label, tank_label}), targets, used);
    timing.after(name({"available", label, tank_label}), Timing::kOrigin, columns.unload,
                 lasting(used, vessel.available_from));
    Stay stay{task,
              tank,
              used,
              {columns.unload, 0},
              {{next.load, next_stage.load}},
              columns.move_out,
              next.move_in,
              std::max(stage.unload, next_stage.load)};
    if (stage.unload > next_stage.load) stay.ends.push_back({columns.unload, stage.unload});
    stays[tank].push_back(std::move(stay));
  }
}

void Frame::add_feeds(int task, const Sum& through_tank) {
  const ProblemStage& stage = problem.stage_of(task);
  const std::vector<Mode>& targets = problem.stage_of(task + 1).modes;
  const TaskColumns& columns = tasks_[task];
  const TaskColumns& next = tasks_[task + 1];
  for (std::size_t mode = 0; mode < stage.modes.size(); ++mode) {
    const int unit = stage.modes[mode].unit;
    Sum unfed;
    for (std::size_t target = 0; target < targets.size(); ++target) {
      if (problem.vessels[unit].sends_to(targets[target].unit)) continue;
      if (targets[target].unit != unit) {
        unfed += next.on[target];
      } else if (stage.link == Link::store) {
        timing.after(name({"stays", labels.tasks[task], labels.vessels[unit]}), next.load, columns.unload, 0,
                     {columns.on[mode], next.on[target]});
      }
    }
    model.at_least(name({"feeds", labels.tasks[task], labels.vessels[unit]}), 1 + through_tank,
                   columns.on[mode] + unfed);
  }
}

Sum Frame::finish(int index) const {
  const ProblemBatch& batch = problem.batches[index];
  const std::vector<ProblemStage>& stages = problem.products[batch.product].stages;
  return timing.time(tasks_[batch.first_task + stages.size() - 1].unload) + problem.clock.time(stages.back().unload);
}

}  // namespace batchwright::milp
