// Between the model's variables and plans.

#include <algorithm>
#include <map>

#include "exact/model/model.hpp"

namespace batchwright::exact {
namespace {

void hint_batch(Model& model, int batch, const Plan& plan, const ProblemBatch& source) {
  const Problem& problem = model.problem;
  model.sat.hint(model.batches[batch].made, plan.makes(source) ? 1 : 0);
  if (!plan.makes(source)) return;
  for (int offset = 0; const ProblemStage& stage : problem.products[source.product].stages) {
    const PlannedTask& planned = plan.tasks[source.first_task + offset];
    const TaskChoice& own = model.tasks[problem.batches[batch].first_task + offset];
    for (std::size_t mode = 0; mode < own.on.size(); ++mode) {
      model.sat.hint(own.on[mode], stage.modes[mode].unit == planned.unit ? 1 : 0);
    }
    for (std::size_t tank = 0; tank < own.via.size(); ++tank) {
      model.sat.hint(own.via[tank], stage.tanks[tank] == planned.tank ? 1 : 0);
    }
    model.sat.hint(own.load, planned.load);
    model.sat.hint(own.unload, planned.unload);
    ++offset;
  }
}

PlannedTask read_task(const Model& model, const sat::Reply& reply, int task) {
  const ProblemStage& stage = model.problem.stage_of(task);
  const TaskChoice& own = model.tasks[task];
  const auto holds = [&](Literal literal) { return reply.holds(literal); };
  const auto mode = std::ranges::find_if(own.on, holds);
  if (mode == own.on.end()) return {};
  const auto tank = std::ranges::find_if(own.via, holds);
  return {.unit = stage.modes[mode - own.on.begin()].unit,
          .tank = tank == own.via.end() ? kNone : stage.tanks[tank - own.via.begin()],
          .load = reply.value(own.load),
          .process_end = reply.value(own.process_end),
          .unload = reply.value(own.unload),
          .unit_rank = static_cast<int>(reply.value(own.rank_in)),
          .tank_rank = static_cast<int>(reply.value(own.rank_out))};
}

}  // namespace

void add_hints(Model& model, const Plan& plan) {
  const Problem& problem = model.problem;
  // The plan may number interchangeable batches in any order.
  const auto start = [&](int batch) {
    const ProblemBatch& own = problem.batches[batch];
    return plan.makes(own) ? plan.tasks[own.first_task].load : kNever;
  };
  for (int first = 0; first < std::ssize(model.batches); ++first) {
    if (model.batches[first].series != first) continue;
    std::vector<int> series;
    for (int batch = first; batch != kNone; batch = model.batches[batch].next) series.push_back(batch);
    std::vector<int> as_started = series;
    std::ranges::stable_sort(as_started, {}, start);
    for (std::size_t place = 0; place < series.size(); ++place) {
      hint_batch(model, series[place], plan, problem.batches[as_started[place]]);
    }
  }
}

Plan read_plan(const Model& model, const sat::Reply& reply) {
  const Problem& problem = model.problem;
  Plan plan;
  plan.tasks.reserve(model.tasks.size());
  for (int task = 0; task < std::ssize(model.tasks); ++task) plan.tasks.push_back(read_task(model, reply, task));

  std::map<std::pair<int, int>, const SuccessionChoice*> ahead_of;
  for (const SuccessionChoice& succession : model.successions) {
    if (reply.holds(succession.taken)) ahead_of[{succession.vessel, succession.to_task}] = &succession;
  }
  for (const CleaningChoice& cleaning : model.cleanings) {
    if (!reply.holds(cleaning.taken)) continue;
    const SuccessionChoice& succession = *ahead_of.at({cleaning.vessel, cleaning.ahead_of});
    const int from = succession.from_task;
    plan.cleanings.push_back(
        {.vessel = cleaning.vessel,
         .from = from == kNone ? problem.vessels[cleaning.vessel].last_product : model.product_of(from),
         .to = cleaning.ahead_of == kNone ? problem.idle() : model.product_of(cleaning.ahead_of),
         .option = cleaning.option,
         .start = reply.value(cleaning.timed ? cleaning.start : succession.free_from),
         .ahead_of = cleaning.ahead_of});
  }
  return plan;
}

}  // namespace batchwright::exact
