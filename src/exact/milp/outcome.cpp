// What a solution of a Frame comes to: its burdens, and its plan.

#include <algorithm>

#include "exact/milp/frame.hpp"

namespace batchwright::milp {
namespace {

/// When the stay is over; with none, when the vessel is first available.
Tick free_from(const Problem& problem, int vessel, const Stay* stay, const std::vector<Tick>& instants) {
  Tick free = problem.vessels[vessel].available_from;
  if (stay == nullptr) return free;
  for (const Instant& end : stay->ends) free = std::max(free, instants[end.event] + end.offset);
  return free;
}

}  // namespace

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
    plan.cleanings.push_back(cleaning.cleaning);
    plan.cleanings.back().start = free_from(problem, cleaning.cleaning.vessel, cleaning.after, *instants);
  }
  rank(values, plan);
  if (cleanings_implied_) add_implied_cleanings(values, *instants, plan);
  return plan;
}

void Frame::add_implied_cleanings(const std::vector<double>& values, const std::vector<Tick>& instants,
                                  Plan& plan) const {
  for (int vessel = 0; vessel < std::ssize(stays); ++vessel) {
    std::vector<const Stay*> chain;
    for (const Stay& stay : stays[vessel]) {
      if (stay.present.at(values) > 0.5) chain.push_back(&stay);
    }
    if (chain.empty()) continue;
    std::ranges::sort(chain, {}, [&](const Stay* stay) {
      const PlannedTask& task = plan.tasks[stay->task];
      return std::tuple(instants[stay->start.event] + stay->start.offset, free_from(problem, vessel, stay, instants),
                        vessel < problem.units ? task.unit_rank : task.tank_rank);
    });
    chain.push_back(nullptr);
    const Stay* before = nullptr;
    for (const Stay* stay : chain) {
      const int from = before == nullptr ? problem.vessels[vessel].last_product : product_of(*before);
      const int to = stay == nullptr ? problem.idle() : product_of(*stay);
      if (const Succession succession = problem.succession(vessel, from, to); !succession.skippable) {
        plan.cleanings.push_back({vessel, from, to, succession.first, free_from(problem, vessel, before, instants),
                                  stay == nullptr ? kNone : stay->task});
      }
      before = stay;
    }
  }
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
