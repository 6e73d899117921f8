#include <algorithm>
#include <set>

#include "exact/model/model.hpp"

namespace batchwright::exact {
namespace {

/// By vessel: those that one of its batches may have to wait for before it can leave.
std::vector<std::set<int>> blocking_transfers(const Problem& problem) {
  std::vector<std::set<int>> onward(problem.vessels.size());
  for (const ProblemProduct& product : problem.products) {
    for (std::size_t index = 0; product.most > 0 && index + 1 < product.stages.size(); ++index) {
      const ProblemStage& stage = product.stages[index];
      if (stage.link == Link::store || stage.link == Link::in_line) continue;
      for (const Mode& from : stage.modes) {
        onward[from.unit].insert(stage.tanks.begin(), stage.tanks.end());
        for (const Mode& to : product.stages[index + 1].modes) {
          if (to.unit != from.unit) onward[from.unit].insert(to.unit);
          for (const int tank : stage.tanks) onward[tank].insert(to.unit);
        }
      }
    }
  }
  return onward;
}

bool lies_on_ring(const std::vector<std::set<int>>& onward, int vessel) {
  std::vector<bool> seen(onward.size());
  for (std::vector<int> open{vessel}; !open.empty() && !seen[vessel];) {
    const int at = open.back();
    open.pop_back();
    for (const int next : onward[at]) {
      if (!seen[next]) open.push_back(next);
      seen[next] = true;
    }
  }
  return seen[vessel];
}

/// A deadlock needs a ring of vessels, or a batch that passes a unit in an instant. A tank can always be passed in an
/// instant, and the order in which that happens matters if it is cleaned.
void find_ranked_vessels(Model& model) {
  const Problem& problem = model.problem;
  const std::vector<std::set<int>> onward = blocking_transfers(problem);
  for (int vessel = 0; vessel < std::ssize(problem.vessels); ++vessel) {
    model.checkpoint();
    const bool cleaned_tank = vessel >= problem.units && problem.vessels[vessel].changeovers != kNone;
    model.ranked.push_back(model.has_instant_stage || cleaned_tank ||
                           (!problem.swaps_allowed && lies_on_ring(onward, vessel)));
  }
}

/// There is no deadlock just when the moves can be ranked so that each follows the one that empties its target. A
/// direct transfer is one move, with one rank; bins let its two halves go separately.
void add_ranks(Model& model) {
  if (std::ranges::none_of(model.ranked, std::identity())) return;
  const Problem& problem = model.problem;
  sat::Model& sat = model.sat;
  const auto rank = [&] { return sat.integer(0, 2 * std::ssize(model.tasks)); };
  for (TaskChoice& task : model.tasks) task.rank_in = rank();
  for (int task = 0; task < std::ssize(model.tasks); ++task) {
    const Link link = problem.stage_of(task).link;
    TaskChoice& own = model.tasks[task];
    const bool one_move = !problem.swaps_allowed && (link == Link::direct || link == Link::zero_wait);
    own.rank_out = one_move ? model.tasks[task + 1].rank_in : rank();
    if (model.has_instant_stage) sat.at_most(own.rank_in, own.rank_out);
    if (link == Link::last) continue;
    const Sum& next_in = model.tasks[task + 1].rank_in;
    if (link == Link::tank || model.has_instant_stage) {
      sat.at_most(own.rank_out, next_in, {link == Link::in_line ? own.stays_on : kTrue});
    }
    if (link == Link::tank && !problem.swaps_allowed) {
      Literals direct;
      for (const Literal via : own.via) direct.push_back(!via);
      sat.at_most(next_in, own.rank_out, direct);
    }
  }
}

/// The stay that begins with the task, if one does. `rest` is that of the next task.
Visit stay_from(Model& model, int task, const Visit& rest) {
  const ProblemStage& stage = model.problem.stage_of(task);
  const TaskChoice& own = model.tasks[task];
  Visit stay{.task = task,
             .begin = own.load - stage.prepare,
             .finish = own.unload + stage.unload,
             .rank_in = own.rank_in,
             .rank_out = own.rank_out,
             .earliest = own.earliest - stage.prepare,
             .enters_at_begin = stage.prepare == 0,
             .leaves_at_finish = stage.unload == 0};
  if (own.stays_on == kFalse) {
    if (stage.link != Link::last && stage.link != Link::in_line) {
      stay.tail = std::max<Tick>(0, model.tasks[task + 1].to_go - stage.unload);
    }
    return stay;
  }
  sat::Model& sat = model.sat;
  // Preparing the next stage may begin before this one does, and unloading this one may outlast the next.
  if (model.problem.stage_of(task + 1).prepare > 0 || model.tasks[task + 1].stays_on != kFalse) {
    stay.begin = sat.minimum({stay.begin, sat.choose(own.stays_on, rest.begin, stay.begin)});
  }
  const Sum last_end = sat.choose(own.stays_on, rest.finish, stay.finish);
  stay.finish = stage.unload == 0 ? last_end : sat.maximum({stay.finish, last_end});
  stay.rank_out = sat.choose(own.stays_on, rest.rank_out, stay.rank_out);
  stay.earliest = 0;
  stay.leaves_at_finish = true;
  return stay;
}

void add_unit_visits(Model& model, const Visit& stay) {
  const int task = stay.task;
  const ProblemStage& stage = model.problem.stage_of(task);
  const TaskChoice& own = model.tasks[task];
  const Literal arrives = model.problem.tasks[task].stage == 0 ? kTrue : !model.tasks[task - 1].stays_on;
  const bool waits = model.sat.range(own.unload - own.process_end).high > 0;
  for (std::size_t mode = 0; mode < stage.modes.size(); ++mode) {
    Visit visit = stay;
    visit.present = model.sat.both(own.on[mode], arrives);
    visit.shortest = stage.prepare + stage.load + stage.modes[mode].time + stage.unload;
    const bool fixed = !waits && !stage.pausable && stage.modes[mode].spare == 0;
    if (fixed && own.stays_on == kFalse) visit.finish = visit.begin + visit.shortest;
    if (visit.present != kFalse) model.visits[stage.modes[mode].unit].push_back(std::move(visit));
  }
}

/// Passing through a tank in an instant is no better than going directly, unless it breaks a ring, gets round `feeds`,
/// ends a stay, or changes what the tank is cleaned for.
bool instant_pass_is_idle(const Model& model, int task, int tank) {
  const auto restricted = [&](const Mode& mode) { return !model.problem.vessels[mode.unit].feeds.empty(); };
  return !model.ranked[tank] && model.tasks[task].stays_on == kFalse &&
         std::ranges::none_of(model.problem.stage_of(task).modes, restricted);
}

void add_tank_visits(Model& model, int task) {
  const TaskChoice& own = model.tasks[task];
  if (own.via.empty()) return;
  const ProblemStage& stage = model.problem.stage_of(task);
  const Tick next_load = model.problem.stage_of(task + 1).load;
  const TaskChoice& next = model.tasks[task + 1];
  const Sum drained = next.load + next_load;
  Visit visit{.task = task,
              .begin = own.unload,
              .finish = stage.unload <= next_load ? drained : model.sat.maximum({drained, own.unload + stage.unload}),
              .rank_in = own.rank_out,
              .rank_out = next.rank_in,
              .shortest = std::max(stage.unload, next_load),
              .leaves_at_finish = next_load == 0};
  for (std::size_t index = 0; index < own.via.size(); ++index) {
    const int tank = stage.tanks[index];
    visit.present = own.via[index];
    if (instant_pass_is_idle(model, task, tank)) model.sat.at_most(own.unload + 1, next.load, {visit.present});
    model.visits[tank].push_back(visit);
  }
}

}  // namespace

void add_visits(Model& model) {
  find_ranked_vessels(model);
  add_ranks(model);
  model.visits.resize(model.problem.vessels.size());
  std::vector<Visit> stays(model.tasks.size() + 1);
  for (int task = static_cast<int>(model.tasks.size()); task-- > 0;) {
    model.checkpoint();
    stays[task] = stay_from(model, task, stays[task + 1]);
  }
  for (int task = 0; task < std::ssize(model.tasks); ++task) {
    model.checkpoint();
    add_unit_visits(model, stays[task]);
    add_tank_visits(model, task);
  }
}

}  // namespace batchwright::exact
