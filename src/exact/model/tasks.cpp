#include <algorithm>
#include <map>
#include <tuple>

#include "exact/model/model.hpp"

namespace batchwright::exact {
namespace {

Tick least_time(const ProblemStage& stage) { return std::ranges::min_element(stage.modes, {}, &Mode::time)->time; }

/// The least time from this stage's `load` to the next one's.
Tick least_lag(const ProblemStage& stage) {
  return stage.link == Link::in_line ? stage.in_line_offset : stage.load + least_time(stage);
}

bool share_a_unit(const ProblemStage& stage, const ProblemStage& next) {
  return std::ranges::any_of(stage.modes, [&](const Mode& mode) { return next.mode_on(mode.unit) != nullptr; });
}

bool has_calendar(const Problem& problem, const Mode& mode) { return problem.vessels[mode.unit].calendar != kNone; }

/// Like batches cannot overtake each other on single units, unless they are stored in between. If they do so in
/// unlimited storage, they can trade the rest of their recipes instead.
int stages_in_order(const Model& model, const ProblemProduct& product) {
  int count = 0;
  for (const ProblemStage& stage : product.stages) {
    if (stage.modes.size() > 1 || model.question.is_roomy(stage.modes.front().unit)) break;
    if (stage.link != Link::last && share_a_unit(stage, product.stages[count + 1])) break;
    ++count;
    const bool may_trade = stage.link == Link::store && !model.problem.cleaning_per_batch;
    const bool may_overtake = stage.link == Link::store || !stage.tanks.empty();
    if (may_overtake && !may_trade && !model.problem.same_sequence) break;
  }
  return count;
}

bool has_instant_stage(const Problem& problem) {
  return std::ranges::any_of(problem.products, [](const ProblemProduct& product) {
    return product.most > 0 && std::ranges::any_of(product.stages, [](const ProblemStage& stage) {
             return stage.load + least_time(stage) == 0;
           });
  });
}

void add_batches(Model& model) {
  const Problem& problem = model.problem;
  // Orders of one batch that differ in nothing but their ids are interchangeable too.
  using Kind = std::tuple<int, int, bool, Tick, Tick, Tick, double>;
  std::map<Kind, int> last_of_kind;
  for (int index = 0; const ProblemBatch& batch : problem.batches) {
    BatchChoice choice{.made = batch.required ? kTrue : model.sat.boolean(), .series = index};
    Kind kind{batch.product, kNone, true, batch.release, 0, 0, 0};
    if (batch.order != kNone) {
      const ProblemOrder& order = problem.orders[batch.order];
      kind = {batch.product,  order.batches > 1 ? batch.order : kNone,
              batch.required, batch.release,
              order.due,      order.deadline,
              order.weight};
    }
    if (batch.named.empty()) {
      choice.stages_in_order = model.has_instant_stage ? 0 : stages_in_order(model, problem.products[batch.product]);
      const auto [last, is_first] = last_of_kind.emplace(kind, index);
      if (!is_first) {
        BatchChoice& previous = model.batches[std::exchange(last->second, index)];
        previous.next = index;
        choice.series = previous.series;
        model.sat.any_of({previous.made}, {choice.made});
      }
    }
    model.batches.push_back(choice);
    ++index;
  }
}

/// One literal for each mode, of which one holds if the batch is made.
Literals choose_unit(Model& model, int task, Literal made) {
  const std::vector<Mode>& modes = model.problem.stage_of(task).modes;
  const int pinned = model.problem.tasks[task].pinned_unit;
  Literals on;
  on.reserve(modes.size() + 1);
  for (const Mode& mode : modes) {
    if (pinned != kNone && pinned != mode.unit) {
      on.push_back(kFalse);
    } else {
      on.push_back(pinned != kNone || modes.size() == 1 ? made : model.sat.boolean());
    }
  }
  if (modes.size() > 1 && pinned == kNone) {
    on.push_back(!made);
    model.sat.exactly_one(on);
    on.pop_back();
  }
  return on;
}

/// Where storage or the end of the recipe follows, unloading at once is never worse, except in these cases.
bool may_wait(const Model& model, int task) {
  const Problem& problem = model.problem;
  const ProblemStage& stage = problem.stage_of(task);
  if (stage.link == Link::zero_wait || stage.link == Link::in_line) return false;
  if (stage.link == Link::direct || stage.link == Link::tank || model.question.delay_pays) return true;
  if (staying_matters(model, task)) return true;
  return std::ranges::any_of(stage.modes, [&](const Mode& mode) {
    return (has_calendar(problem, mode) && stage.unload > 0) || problem.vessels[mode.unit].max_dirty_hold != kNever;
  });
}

/// The time on the unit chosen, without pauses.
void choose_time(Model& model, const ProblemStage& stage, TaskChoice& own) {
  const Tick least = least_time(stage);
  own.time = model.sat.integer(least, std::ranges::max_element(stage.modes, {}, &Mode::longest)->longest());
  Sum chosen = least;
  for (std::size_t index = 0; index < own.on.size(); ++index) {
    const Mode& mode = stage.modes[index];
    const Sum& extra = own.extra.emplace_back(model.sat.integer(0, mode.spare));
    model.sat.at_most(extra, Sum(own.on[index]) * mode.spare);
    chosen += Sum(own.on[index]) * (mode.time - least) + extra;
    model.sat.equal(own.time, extra + mode.time, {own.on[index]});
  }
  model.sat.equal(own.time, chosen);
}

void add_times(Model& model, int task, Literal made) {
  const Problem& problem = model.problem;
  const ProblemStage& stage = problem.stage_of(task);
  sat::Model& sat = model.sat;
  TaskChoice& own = model.tasks[task];
  const auto instant = [&](Tick from) { return sat.integer(from, std::max(from, own.latest)); };
  const Tick earliest_end = own.earliest + stage.load + least_time(stage);

  own.load = instant(own.earliest);
  choose_time(model, stage, own);
  const Sum unpaused = own.load + stage.load + own.time;
  const auto pauses = [&](const Mode& mode) { return stage.pausable && has_calendar(problem, mode); };
  if (std::ranges::any_of(stage.modes, pauses)) {
    own.process_end = instant(earliest_end);
    sat.at_most(unpaused, own.process_end, {made});
    for (std::size_t mode = 0; mode < own.on.size(); ++mode) {
      if (!pauses(stage.modes[mode])) sat.equal(unpaused, own.process_end, {own.on[mode]});
    }
  } else if (unpaused.terms.size() > 1) {
    own.process_end = instant(earliest_end);
    sat.equal(unpaused, own.process_end, {made});
  } else {
    own.process_end = unpaused;
  }
  own.unload = may_wait(model, task) ? instant(earliest_end) : own.process_end;
  sat.at_most(own.process_end, own.unload, {made});
  sat.at_most(own.unload + stage.unload, own.latest, {made});
  if (problem.tasks[task].pinned_load != kNever) sat.equal(own.load, problem.tasks[task].pinned_load, {made});
}

/// The window of each task of the batch, from its recipe alone.
void frame(Model& model, const ProblemBatch& batch) {
  const Problem& problem = model.problem;
  const std::vector<ProblemStage>& stages = problem.products[batch.product].stages;
  const std::span<TaskChoice> tasks(&model.tasks[batch.first_task], stages.size());
  Tick ready = batch.release;
  for (std::size_t index = 0; index < stages.size(); ++index) {
    Tick available = kNever;
    for (const Mode& mode : stages[index].modes)
      available = std::min(available, problem.vessels[mode.unit].available_from);
    tasks[index].earliest = std::max(ready, available + stages[index].prepare);
    ready = tasks[index].earliest + least_lag(stages[index]);
  }
  const Tick until = model.question.until;
  const Tick done_by = batch.order == kNone ? until : std::min(until, model.question.done_by[batch.order]);
  for (std::size_t index = stages.size(); index-- > 0;) {
    const ProblemStage& stage = stages[index];
    TaskChoice& own = tasks[index];
    own.to_go = stage.load + least_time(stage) + stage.unload;
    own.latest = done_by;
    if (stage.link == Link::last) continue;
    own.to_go = std::max(own.to_go, least_lag(stage) + tasks[index + 1].to_go);
    // A stage that feeds the next one in line may outlast the rest of its batch.
    own.latest = stage.link == Link::in_line ? until : std::min(until, tasks[index + 1].latest + stage.unload);
  }
}

void add_ends(Model& model, int task, Literal made) {
  const ProblemStage& stage = model.problem.stage_of(task);
  const bool outlasted =
      stage.link != Link::last && stage.link != Link::in_line && stage.unload <= model.tasks[task + 1].to_go;
  if (!outlasted) model.ends.push_back(model.sat.choose(made, model.tasks[task].unload + stage.unload, 0));
}

}  // namespace

bool staying_matters(const Model& model, int task) {
  const ProblemStage& stage = model.problem.stage_of(task);
  if (stage.link == Link::last) return false;
  const ProblemStage& next = model.problem.stage_of(task + 1);
  const bool plain = stage.link == Link::store && stage.unload == 0 && next.prepare == 0 && !model.has_instant_stage;
  return std::ranges::any_of(stage.modes, [&](const Mode& mode) {
    const ProblemVessel& unit = model.problem.vessels[mode.unit];
    return next.mode_on(mode.unit) != nullptr && (!plain || unit.changeovers != kNone || !unit.sends_to(mode.unit));
  });
}

void add_tasks(Model& model) {
  const Problem& problem = model.problem;
  model.has_instant_stage = has_instant_stage(problem);
  add_batches(model);
  model.tasks.resize(problem.tasks.size());
  for (const ProblemBatch& batch : problem.batches) frame(model, batch);
  for (int task = 0; task < std::ssize(problem.tasks); ++task) {
    model.checkpoint();
    const Literal made = model.batches[problem.tasks[task].batch].made;
    model.tasks[task].on = choose_unit(model, task, made);
    add_times(model, task, made);
    add_ends(model, task, made);
  }
  for (std::size_t index = 0; index < model.batches.size(); ++index) {
    const int next = model.batches[index].next;
    if (next == kNone) continue;
    model.sat.at_most(model.tasks[problem.batches[index].first_task].load,
                      model.tasks[problem.batches[next].first_task].load, {model.batches[next].made});
  }
}

}  // namespace batchwright::exact
