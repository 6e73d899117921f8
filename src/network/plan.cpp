#include "network/plan.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "network/names.hpp"

namespace batchwright::network {
namespace {

/// To nine decimals. Adding 0 turns a negative zero into a plain one.
double tidied(double value) { return std::round(value * 1e9) / 1e9 + 0.0; }

std::vector<RateStep> joined(const std::vector<RateStep>& rates) {
  std::vector<RateStep> steps;
  for (const RateStep& given : rates) {
    const RateStep step{tidied(given.from), tidied(given.to), tidied(given.rate)};
    if (!steps.empty() && steps.back().from == steps.back().to) steps.back().rate = step.rate;
    if (!steps.empty() && (steps.back().rate == step.rate || step.from == step.to)) {
      steps.back().to = step.to;
    } else {
      steps.push_back(step);
    }
  }
  return steps;
}

template <class Stay>
void sort_by_time(std::vector<Stay>& stays) {
  std::ranges::stable_sort(stays, {}, [](const Stay& stay) { return std::pair(stay.start, stay.end); });
}

std::optional<Changeover> changeover_of(const Network& network, const Cleaning& cleaning) {
  int index = index_named(network.units, cleaning.unit, &Unit::name);
  if (index == kNone) {
    const int tank = index_named(network.tanks, cleaning.unit, &Tank::name);
    if (tank == kNone) return std::nullopt;
    index = static_cast<int>(network.units.size()) + tank;
  }
  const Vessel& vessel = network.vessel(index);
  const int from = index_named(vessel.states, cleaning.from);
  const int to = index_named(vessel.states, cleaning.to);
  if (from == kNone || to == kNone) return std::nullopt;
  const std::vector<Method>& methods = vessel.between(from, to).methods;
  const auto method =
      methods.size() == 1 ? methods.begin() : std::ranges::find(methods, cleaning.method, &Method::name);
  if (method == methods.end()) return std::nullopt;
  return Changeover{index, from, to, static_cast<int>(method - methods.begin()), cleaning.start};
}

}  // namespace

Schedule to_schedule(const Network& network, const Plan& plan) {
  Schedule schedule;
  for (const Run& run : plan.runs) {
    const Mode& mode = network.modes[run.mode];
    schedule.runs.push_back({network.tasks[mode.task].name, network.units[mode.unit].name, tidied(run.start),
                             tidied(run.end), tidied(run.amount), joined(run.rates)});
  }
  for (const Hold& hold : plan.holds) {
    schedule.holds.push_back(
        {network.tanks[hold.tank].name, network.materials[hold.material].name, tidied(hold.start), tidied(hold.end)});
  }
  for (const Changeover& changeover : plan.changeovers) {
    const Vessel& vessel = network.vessel(changeover.vessel);
    const Method& method = vessel.between(changeover.from, changeover.to).methods[changeover.method];
    schedule.cleanings.push_back({vessel.name, vessel.states[changeover.from], vessel.states[changeover.to],
                                  method.name, tidied(changeover.start), tidied(changeover.start + method.time)});
  }
  for (std::size_t order = 0; order < plan.shipped.size(); ++order) {
    schedule.shipments.push_back({network.orders[order].id, tidied(plan.shipped[order])});
  }
  sort_by_time(schedule.runs);
  sort_by_time(schedule.holds);
  sort_by_time(schedule.cleanings);
  return schedule;
}

Plan to_plan(const Network& network, const Schedule& schedule) {
  Plan plan;
  for (const TaskRun& run : schedule.runs) {
    const int index = index_named(network.units, run.unit, &Unit::name);
    if (index == kNone) continue;
    const Unit& unit = network.units[index];
    const int state = index_named(unit.states, run.task);
    if (state < 1 || state > std::ssize(unit.modes)) continue;
    plan.runs.push_back({unit.modes[state - 1], run.start, run.end, run.amount, run.rates});
  }
  for (const TankHold& hold : schedule.holds) {
    const int tank = index_named(network.tanks, hold.tank, &Tank::name);
    const int material = index_named(network.materials, hold.material, &Material::name);
    if (tank != kNone && std::ranges::count(network.tanks[tank].materials, material) > 0) {
      plan.holds.push_back({tank, material, hold.start, hold.end});
    }
  }
  for (const Cleaning& cleaning : schedule.cleanings) {
    if (const auto changeover = changeover_of(network, cleaning)) plan.changeovers.push_back(*changeover);
  }
  for (const Order& order : network.orders) {
    const int listed = index_named(schedule.shipments, order.id, &Shipment::order);
    plan.shipped.push_back(listed == kNone ? order.due : schedule.shipments[listed].at);
  }
  return plan;
}

}  // namespace batchwright::network
