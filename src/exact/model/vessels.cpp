#include <algorithm>
#include <map>

#include "exact/model/model.hpp"

namespace batchwright::exact {
namespace {

/// With more sets of parallel units than this, they overlap too much for their redundant constraints to pay.
constexpr int kMostPools = 24;

sat::Interval interval_of(Model& model, const Visit& visit) {
  const sat::Range length = model.sat.range(visit.finish - visit.begin);
  const Tick least = std::max(length.low, visit.shortest);
  return model.sat.interval(visit.begin, model.sat.integer(least, std::max(least, length.high)), visit.finish,
                            visit.present);
}

void add_occupancy(Model& model, int vessel) {
  const ProblemVessel& own = model.problem.vessels[vessel];
  std::vector<sat::Interval> busy;
  for (const Window& down : own.downtime) {
    if (down.from < model.question.until)
      busy.push_back(model.sat.interval(down.from, down.to - down.from, down.to, kTrue));
  }
  for (const Visit& visit : model.visits[vessel]) {
    model.checkpoint();
    model.sat.at_most(own.available_from, visit.begin, {visit.present});
    busy.push_back(interval_of(model, visit));
    if (model.question.is_roomy(vessel)) {
      model.sat.no_overlap(busy);
      busy.pop_back();
    }
  }
  model.sat.no_overlap(busy);
}

/// Whether the two moves can fall on one instant, so that ranks must tell them apart.
bool may_tie(const Model& model, int vessel, const Visit& first, const Visit& second) {
  return model.ranked[vessel] && first.leaves_at_finish && second.enters_at_begin;
}

/// For `sequence: same`: by pair of batches, whether the one of lower index is ahead.
using Leads = std::map<std::pair<int, int>, Literal>;

void order_pair(Model& model, int vessel, const Visit& first, const Visit& second, bool has_circuit, Leads& leads) {
  const std::pair batches(model.problem.tasks[first.task].batch, model.problem.tasks[second.task].batch);
  const bool bound = model.problem.same_sequence && vessel < model.problem.units && batches.first != batches.second;
  const bool known = known_ahead(model, vessel, first, second);
  const bool ties = may_tie(model, vessel, first, second) || may_tie(model, vessel, second, first);
  const bool next_in_series = known && model.batches[batches.first].next == batches.second;
  if (!bound && !next_in_series && (has_circuit || !(ties || model.question.times_priced))) return;

  Literal ahead = kTrue;
  if (bound) {
    const auto [lead, is_new] = leads.try_emplace(batches);
    if (is_new) lead->second = model.sat.boolean();
    ahead = lead->second;
    if (known) model.sat.any_of({ahead});
  } else if (!known) {
    ahead = model.sat.boolean();
  }
  add_precedence(model, vessel, first, second, {ahead, first.present, second.present});
  add_precedence(model, vessel, second, first, {!ahead, first.present, second.present});
}

void order_pairs(Model& model, int vessel, bool has_circuit, Leads& leads) {
  const std::vector<Visit>& visits = model.visits[vessel];
  for (std::size_t first = 0; first < visits.size(); ++first) {
    model.checkpoint();
    for (std::size_t second = first + 1; second < visits.size(); ++second) {
      order_pair(model, vessel, visits[first], visits[second], has_circuit, leads);
    }
  }
}

bool successions_matter(const Model& model, int vessel) {
  const Problem& problem = model.problem;
  const ProblemVessel& own = problem.vessels[vessel];
  if (own.changeovers == kNone || model.visits[vessel].empty()) return false;
  if (own.clean_every > 0) return true;
  const auto matters = [&](int from, int to) {
    const Succession succession = problem.succession(vessel, from, to);
    return succession.forbidden || succession.count > 0;
  };
  for (const Visit& first : model.visits[vessel]) {
    model.checkpoint();
    const int product = model.product_of(first.task);
    if (matters(own.last_product, product) || matters(product, problem.idle())) return true;
    for (const Visit& second : model.visits[vessel]) {
      if (&first != &second && matters(product, model.product_of(second.task))) return true;
    }
  }
  return false;
}

/// Redundant: the work that a unit is given fits between the earliest start and the shortest tail.
void add_workload(Model& model, int vessel) {
  const std::vector<Visit>& visits = model.visits[vessel];
  if (visits.size() < 2 || vessel >= model.problem.units) return;
  Sum work;
  for (const Visit& visit : visits) work += Sum(visit.present) * visit.shortest;
  if (std::ranges::any_of(visits, [](const Visit& visit) { return visit.present == kTrue; })) {
    work += std::ranges::min_element(visits, {}, &Visit::earliest)->earliest;
    work += std::ranges::min_element(visits, {}, &Visit::tail)->tail;
  }
  model.workloads.push_back(std::move(work));
}

/// Redundant: a set of parallel units runs no more tasks at once than it has units, whichever each is given.
void add_pools(Model& model) {
  std::map<std::vector<int>, std::vector<int>> tasks_of;
  for (int task = 0; task < std::ssize(model.tasks); ++task) {
    std::vector<int> units;
    for (const Mode& mode : model.problem.stage_of(task).modes) units.push_back(mode.unit);
    std::ranges::sort(units);
    if (std::ranges::any_of(units, [&](int unit) { return model.question.is_roomy(unit); })) continue;
    tasks_of[units].push_back(task);
  }
  if (std::ranges::count_if(tasks_of, [](const auto& pool) { return pool.first.size() > 1; }) > kMostPools) return;
  std::map<int, sat::Interval> intervals;
  const auto interval = [&](int task) {
    const auto [known, is_new] = intervals.try_emplace(task);
    if (is_new) {
      const ProblemStage& stage = model.problem.stage_of(task);
      const TaskChoice& own = model.tasks[task];
      known->second =
          interval_of(model, {.present = model.batches[model.problem.tasks[task].batch].made,
                              .begin = own.load,
                              .finish = own.unload,
                              .shortest = stage.load + std::ranges::min_element(stage.modes, {}, &Mode::time)->time});
    }
    return known->second;
  };
  for (const auto& [pool, own_tasks] : tasks_of) {
    if (pool.size() < 2) continue;
    model.checkpoint();
    std::vector<std::pair<sat::Interval, std::int64_t>> demands;
    for (const auto& [units, tasks] : tasks_of) {
      if (!std::ranges::includes(pool, units)) continue;
      for (const int task : tasks) demands.emplace_back(interval(task), 1);
    }
    if (demands.size() > pool.size()) model.sat.cumulative(demands, std::ssize(pool));
  }
}

}  // namespace

void add_precedence(Model& model, int vessel, const Visit& first, const Visit& second, const Literals& when) {
  model.sat.at_most(first.finish, second.begin, when);
  if (may_tie(model, vessel, first, second)) model.sat.at_most(first.rank_out + 1, second.rank_in, when);
}

bool known_ahead(const Model& model, int vessel, const Visit& first, const Visit& second) {
  if (first.task >= second.task) return false;
  const ProblemTask& one = model.problem.tasks[first.task];
  const ProblemTask& other = model.problem.tasks[second.task];
  const BatchChoice& batch = model.batches[one.batch];
  return one.batch == other.batch ||
         (vessel < model.problem.units && batch.series == model.batches[other.batch].series &&
          one.stage == other.stage && one.stage < batch.stages_in_order);
}

void add_vessels(Model& model) {
  Leads leads;
  std::vector<int> cleaned;
  for (int vessel = 0; vessel < std::ssize(model.visits); ++vessel) {
    add_occupancy(model, vessel);
    if (model.question.is_roomy(vessel)) continue;
    const bool has_circuit = successions_matter(model, vessel);
    order_pairs(model, vessel, has_circuit, leads);
    if (has_circuit) {
      cleaned.push_back(vessel);
    } else {
      add_workload(model, vessel);
    }
  }
  add_cleanings(model, cleaned);
  add_pools(model);
}

}  // namespace batchwright::exact
