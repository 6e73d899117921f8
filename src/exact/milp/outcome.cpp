// What a solution of a Frame comes to: its burdens, and its plan.

#include <algorithm>

#include "exact/milp/frame.hpp"

namespace batchwright::milp {

Sum Frame::burden(int entry) const {
  Sum sum;
  for (const ProblemProduct& product : problem.products) {
    const double penalty = entry == Burden::kCost ? product.shortfall_penalty : 0;
    sum += penalty * product.soft_demand;
    for (int number = 0; number < product.most; ++number) {
      // A product's batches are made in turn, so each has its own part of the shortfall to make up.
      const double covers = std::clamp(product.soft_demand - number * product.batch_size, 0.0, product.batch_size);
      sum += made[product.first_batch + number] * (product.burden[entry] - penalty * covers);
    }
  }
  for (int task = 0; task < std::ssize(tasks_); ++task) {
    const std::vector<Mode>& modes = problem.stage_of(task).modes;
    for (std::size_t mode = 0; mode < modes.size(); ++mode) sum += tasks_[task].on[mode] * modes[mode].burden[entry];
  }
  for (const Cleaning& cleaning : cleanings_) {
    sum += cleaning.taken * problem.cleaning_burdens[problem.cleaning_options[cleaning.cleaning.option].burden][entry];
  }
  return sum;
}

std::optional<Plan> Frame::plan(const std::vector<double>& values, bool keep_late) const {
  const std::optional<std::vector<Tick>> instants = timing.retime(values, keep_late);
  if (!instants) return std::nullopt;
  const auto holds = [&](const Sum& sum) { return sum.at(values) > 0.5; };

  Plan plan;
  plan.tasks.resize(tasks_.size());
  for (int task = 0; task < std::ssize(tasks_); ++task) {
    const ProblemStage& stage = problem.stage_of(task);
    const TaskColumns& columns = tasks_[task];
    const auto on = std::ranges::find_if(columns.on, holds);
    if (on == columns.on.end()) continue;
    const Mode& mode = stage.modes[on - columns.on.begin()];
    const auto via = std::ranges::find_if(columns.tanks, holds);
    const Tick load = (*instants)[columns.load];
    plan.tasks[task] = {mode.unit, via == columns.tanks.end() ? kNone : stage.tanks[via - columns.tanks.begin()], load,
                        load + stage.load + mode.time, (*instants)[columns.unload]};
  }
  for (const Cleaning& cleaning : cleanings_) {
    if (!holds(cleaning.taken)) continue;
    PlannedCleaning& planned = plan.cleanings.emplace_back(cleaning.cleaning);
    planned.start = problem.vessels[planned.vessel].available_from;
    if (cleaning.after == nullptr) continue;
    for (const Instant& end : cleaning.after->ends) {
      planned.start = std::max(planned.start, (*instants)[end.event] + end.offset);
    }
  }
  rank(values, plan);
  return plan;
}

void Frame::rank(const std::vector<double>& values, Plan& plan) const {
  const auto rank_of = [&](const Stay& stay) -> int& {
    return stay.vessel < problem.units ? plan.tasks[stay.task].unit_rank : plan.tasks[stay.task].tank_rank;
  };
  bool moved = true;
  for (std::size_t pass = 0; moved && pass < tasks_.size(); ++pass) {
    moved = false;
    for (const Order& tie : ties_) {
      if (tie.unmet.at(values) > 0.5 || rank_of(*tie.second) > rank_of(*tie.first)) continue;
      rank_of(*tie.second) = rank_of(*tie.first) + 1;
      moved = true;
    }
  }
}

}  // namespace batchwright::milp
