#include "exact/model/model.hpp"

namespace batchwright::exact {
namespace {

/// Rules out a tank with the units that are not connected to it.
template <typename Connected>
void connect(Model& model, int task, Literal via, Connected connected) {
  const std::vector<Mode>& modes = model.problem.stage_of(task).modes;
  for (std::size_t mode = 0; mode < modes.size(); ++mode) {
    if (!connected(modes[mode].unit)) model.sat.never({via, model.tasks[task].on[mode]});
  }
}

/// Returns whether any tank is used.
Literal choose_tank(Model& model, int task, Literal made) {
  const ProblemStage& stage = model.problem.stage_of(task);
  if (stage.link != Link::tank) return kFalse;
  Literals& via = model.tasks[task].via;
  for (const int tank : stage.tanks) {
    const ProblemVessel& vessel = model.problem.vessels[tank];
    via.push_back(model.sat.boolean());
    model.sat.any_of({made}, {via.back()});
    connect(model, task, via.back(), [&](int unit) { return vessel.takes_from(unit); });
    connect(model, task + 1, via.back(), [&](int unit) { return vessel.sends_to(unit); });
  }
  return model.sat.one_of(via);
}

Literal same_unit(Model& model, int task) {
  const std::vector<Mode>& modes = model.problem.stage_of(task).modes;
  const ProblemStage& next = model.problem.stage_of(task + 1);
  Literals both;
  for (std::size_t mode = 0; mode < modes.size(); ++mode) {
    if (const Mode* again = next.mode_on(modes[mode].unit)) {
      both.push_back(model.sat.both(model.tasks[task].on[mode], model.tasks[task + 1].on[again - next.modes.data()]));
    }
  }
  return model.sat.one_of(both);
}

Literal choose_staying(Model& model, int task, Literal in_tank) {
  if (!staying_matters(model, task)) return kFalse;
  const Literal same = same_unit(model, task);
  const Link link = model.problem.stage_of(task).link;
  if (link != Link::store && link != Link::in_line) return model.sat.both(same, !in_tank);
  const Literal stays = model.sat.boolean();
  const Sum gap = model.tasks[task + 1].load - model.tasks[task].unload;
  model.sat.any_of({same}, {stays});
  model.sat.equal(gap, 0, {stays});
  model.sat.within(gap, {{link == Link::store ? 0 : -kNever, -1}, {1, kNever}}, {same, !stays});
  return stays;
}

void add_feeds(Model& model, int task, Literal in_tank) {
  const std::vector<Mode>& sources = model.problem.stage_of(task).modes;
  const std::vector<Mode>& targets = model.problem.stage_of(task + 1).modes;
  const TaskChoice& own = model.tasks[task];
  for (std::size_t from = 0; from < sources.size(); ++from) {
    for (std::size_t to = 0; to < targets.size(); ++to) {
      if (model.problem.vessels[sources[from].unit].sends_to(targets[to].unit)) continue;
      model.sat.any_of({in_tank, own.stays_on}, {own.on[from], model.tasks[task + 1].on[to]});
    }
  }
}

}  // namespace

void add_transfers(Model& model) {
  sat::Model& sat = model.sat;
  for (int task = 0; task < std::ssize(model.tasks); ++task) {
    const ProblemStage& stage = model.problem.stage_of(task);
    if (stage.link == Link::last) continue;
    model.checkpoint();
    const Literal made = model.batches[model.problem.tasks[task].batch].made;
    const Literal in_tank = choose_tank(model, task, made);
    TaskChoice& own = model.tasks[task];
    const Sum& next_load = model.tasks[task + 1].load;
    if (stage.link == Link::in_line) {
      sat.equal(next_load, own.load + stage.in_line_offset, {made});
    } else {
      sat.at_most(own.unload, next_load, {made});
      if (stage.link != Link::store) sat.at_most(next_load, own.unload, {made, !in_tank});
    }
    if (stage.max_wait != kNever) sat.at_most(next_load, own.process_end + stage.max_wait, {made});
    own.stays_on = choose_staying(model, task, in_tank);
    add_feeds(model, task, in_tank);
  }
}

}  // namespace batchwright::exact
