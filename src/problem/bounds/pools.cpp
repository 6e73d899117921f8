#include "problem/bounds/pools.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace batchwright::bounds {
namespace {

using Units = std::vector<int>;  // In order.
using Steps = std::vector<const Step*>;
using Weights = std::vector<std::int64_t>;  // By unit: the work that a tick of it counts for.

std::int64_t batches_at(const Step& step) {
  std::int64_t batches = 0;
  for (const Visit& visit : step.visits) batches += visit.batches;
  return batches;
}

/// Each of the steps runs on one of the units.
Pool unit_pool(const Paths& paths, const Units& units, const Steps& steps, const Weights& weights) {
  std::vector<std::pair<Tick, std::int64_t>> changes;
  std::int64_t lightest = weights[units.front()];
  for (const int unit : units) {
    lightest = std::min(lightest, weights[unit]);
    for (const Window& window : paths.unit_hours[unit].windows()) {
      changes.emplace_back(window.from, weights[unit]);
      changes.emplace_back(window.to, -weights[unit]);
    }
  }
  Pool pool{Supply(std::move(changes))};
  if (std::ranges::all_of(units, [&](int unit) { return weights[unit] == 1; })) {
    pool.lanes = static_cast<int>(units.size());
  }

  double campaigns = 0;
  double most_enter = 0;
  double most_leave = 0;
  std::int64_t stays = 0;
  int charged = kNone;
  for (const Step* step : steps) {
    Share share{step, Work{kNever} * kNever, 0, step->lead};
    for (const Mode& mode : step->stage->modes) {
      share.work = std::min(share.work, Work{weights[mode.unit]} * step->occupies(mode));
    }
    if (step->opens_stay) stays += batches_at(*step);
    // Two steps of one product may be on units with different charges, so only one of them is counted, unless there is
    // one unit.
    const bool known = charged == step->product;
    if (step->opens_stay && (!known || units.size() == 1)) {
      const Charge charge = paths.cleaning_times.on(*step->stage, step->product);
      share.cleaning = static_cast<Work>(charge.further()) * lightest;
      if (!known && !step->visits.empty()) campaigns += charge.campaign() - charge.further();
      most_enter = std::max(most_enter, charge.enter);
      most_leave = std::max(most_leave, charge.leave);
      charged = step->product;
    }
    pool.shares.push_back(share);
  }
  // Each unit's first campaign is not entered, and its last is not left.
  pool.cleaning =
      static_cast<Work>(campaigns - static_cast<double>(units.size()) * (most_enter + most_leave)) * lightest;

  const int every = paths.problem.vessels[units.front()].clean_every;
  if (units.size() == 1 && every > 0 && stays > 0) {
    const Work periodic = static_cast<Work>(paths.cleaning_times.cheapest(units.front())) * ((stays - 1) / every);
    Work between = pool.cleaning;
    for (const Share& share : pool.shares) between += share.cleaning * batches_at(*share.step);
    if (periodic > between) {
      pool.cleaning = periodic;
      for (Share& share : pool.shares) share.cleaning = 0;
    }
  }
  return pool;
}

/// Any weights give a true bound. The best are the dual prices of sharing the work out among unequal units, and
/// multiplying each by how overloaded its unit is comes close to them. Returns false if equal weights did best.
bool balance(const Units& units, const Steps& steps, int rounds, Weights& weights) {
  constexpr double kScale = 1 << 16;
  struct Choice {
    int unit = 0;
    double work = 0;
  };
  std::vector<Choice> choices;
  std::vector<std::size_t> firsts{0};  // In `choices`, by step.
  for (const Step* step : steps) {
    const std::int64_t batches = batches_at(*step);
    for (const Mode& mode : step->stage->modes) {
      choices.push_back({mode.unit, static_cast<double>(batches) * static_cast<double>(step->occupies(mode))});
    }
    firsts.push_back(choices.size());
  }
  std::vector<double> prices(weights.size(), 1);
  std::vector<double> loads(weights.size());
  double best = 0;
  bool improved = false;
  for (int round = 0; round < rounds; ++round) {
    for (const int unit : units) loads[unit] = 0;
    for (std::size_t index = 0; index < steps.size(); ++index) {
      const auto own = std::span(choices).subspan(firsts[index], firsts[index + 1] - firsts[index]);
      const Choice cheapest =
          std::ranges::min(own, {}, [&](Choice choice) { return prices[choice.unit] * choice.work; });
      loads[cheapest.unit] += cheapest.work;
    }
    double priced = 0;
    double total = 0;
    for (const int unit : units) {
      priced += prices[unit] * loads[unit];
      total += prices[unit];
    }
    const double mean = priced / total;
    if (mean <= 0) break;
    if (mean > best * (1 + 1e-9)) {
      best = mean;
      improved = round > 0;
      for (const int unit : units) weights[unit] = std::llround(kScale * prices[unit] / total);
    }
    const double pace = 0.4 * std::exp(-6.0 * round / rounds);
    for (const int unit : units) prices[unit] *= std::exp(pace * std::min(1.0, loads[unit] / mean - 1));
  }
  return improved;
}

/// The sets of units that steps tie together by being able to run on either.
std::vector<Units> components(int units, const std::map<Units, Steps>& groups) {
  std::vector<int> parent(units);
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int unit) {
    while (parent[unit] != unit) unit = parent[unit] = parent[parent[unit]];
    return unit;
  };
  for (const auto& [group, steps] : groups) {
    for (const int unit : group) parent[root(unit)] = root(group.front());
  }
  std::vector<Units> members(units);
  for (int unit = 0; unit < units; ++unit) members[root(unit)].push_back(unit);
  std::erase_if(members, [](const Units& set) { return set.size() < 2; });
  return members;
}

void add_unit_pools(const Paths& paths, std::vector<Pool>& pools) {
  std::map<Units, Steps> groups;
  std::int64_t effort = 100'000;
  std::size_t modes = 1;
  for (const Step& step : paths.steps) {
    if (step.first_load >= kNever) continue;
    Units units;
    for (const Mode& mode : step.stage->modes) units.push_back(mode.unit);
    std::ranges::sort(units);
    groups[units].push_back(&step);
    modes += units.size();
    effort += static_cast<std::int64_t>(step.visits.size() + 1);
  }
  const auto within = [&](const Units& units) {
    Steps steps;
    for (const int unit : units) {
      for (auto group = groups.lower_bound({unit}); group != groups.end() && group->first.front() == unit; ++group) {
        --effort;
        if (!std::ranges::includes(units, group->first)) continue;
        steps.insert(steps.end(), group->second.begin(), group->second.end());
      }
    }
    std::ranges::sort(steps);
    for (const Step* step : steps) effort -= static_cast<std::int64_t>(step->visits.size() + 1);
    return steps;
  };

  const Weights equal(paths.problem.units, 1);
  Weights weights = equal;
  const auto rounds = static_cast<int>(std::min<std::size_t>(300, 5'000'000 / modes));
  const std::vector<Units> whole = components(paths.problem.units, groups);
  for (const Units& units : whole) {
    const Steps steps = within(units);
    pools.push_back(unit_pool(paths, units, steps, equal));
    if (balance(units, steps, rounds, weights)) pools.push_back(unit_pool(paths, units, steps, weights));
  }
  for (const auto& [units, steps] : groups) {
    if (units.size() == 1) {
      pools.push_back(unit_pool(paths, units, steps, equal));
    } else if (effort > 0 && std::ranges::find(whole, units) == whole.end()) {
      pools.push_back(unit_pool(paths, units, within(units), equal));
    }
  }
}

/// With a `portion`, it counts the tasks that need at least that much, against how many portions there are.
Pool crew_pool(const Paths& paths, int resource, const std::vector<std::pair<const Step*, std::int64_t>>& needs,
               std::int64_t portion) {
  Pool pool{crew_supply(paths, resource, std::max<std::int64_t>(portion, 1))};
  for (const auto& [step, amount] : needs) {
    if (amount < portion) continue;
    const Tick time = std::ranges::min_element(step->stage->modes, {}, &Mode::time)->time;
    pool.shares.push_back({step, Work{time} * (portion > 0 ? 1 : amount), 0, -step->stage->load, step->trail});
  }
  return pool;
}

void add_crew_pools(const Paths& paths, std::vector<Pool>& pools) {
  std::vector<std::vector<std::pair<const Step*, std::int64_t>>> needs(paths.problem.capacities.size());
  for (const Step& step : paths.steps) {
    if (step.first_load >= kNever) continue;
    for (const Need& need : step.stage->needs) {
      if (need.amount > 0) needs[need.resource].emplace_back(&step, need.amount);
    }
  }
  for (int resource = 0; resource < std::ssize(needs); ++resource) {
    if (needs[resource].empty()) continue;
    const auto [least, most] = std::ranges::minmax(needs[resource], {}, [](const auto& need) { return need.second; });
    pools.push_back(crew_pool(paths, resource, needs[resource], least.second));
    if (most.second == least.second) continue;
    pools.push_back(crew_pool(paths, resource, needs[resource], most.second));
    pools.push_back(crew_pool(paths, resource, needs[resource], 0));
  }
}

}  // namespace

Supply crew_supply(const Paths& paths, int resource, std::int64_t portion) {
  constexpr std::int64_t kPlenty = std::int64_t{1} << 60;
  std::vector<std::pair<Tick, std::int64_t>> changes;
  std::int64_t rate = 0;
  for (const CapacityStep& step : paths.problem.capacities[resource]) {
    if (step.from >= paths.known_until) break;
    const std::int64_t next = step.amount / portion;
    changes.emplace_back(step.from, next - rate);
    rate = next;
  }
  changes.emplace_back(paths.known_until, kPlenty);
  return Supply(std::move(changes));
}

std::vector<Pool> pools_of(const Paths& paths) {
  std::vector<Pool> pools;
  add_unit_pools(paths, pools);
  add_crew_pools(paths, pools);
  return pools;
}

}  // namespace batchwright::bounds
