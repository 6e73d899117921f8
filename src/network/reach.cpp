#include "network/reach.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright::network {
namespace {

Method only_method(const Succession& succession) { return succession.free() ? Method{} : succession.methods.front(); }

/// Whether the unit is always as well off without an empty run of the mode between two others.
bool is_no_bridge(const Unit& unit, const Mode& mode) {
  if (!unit.has_changeovers()) return true;
  const auto plain = [](const Succession& succession) {
    return !succession.forbidden && succession.methods.size() <= 1 && only_method(succession).needs.empty() &&
           only_method(succession).cost >= 0 && only_method(succession).impact >= 0;
  };
  if (unit.open.size() > 1 || !std::ranges::all_of(unit.successions, plain)) return false;
  for (int from = 0; from < std::ssize(unit.states); ++from) {
    for (int to = 0; to < std::ssize(unit.states); ++to) {
      const Method direct = only_method(unit.between(from, to));
      const Method in = only_method(unit.between(from, mode.state));
      const Method out = only_method(unit.between(mode.state, to));
      if (direct.time > in.time + mode.time + out.time || direct.cost > in.cost + mode.cost.per_run + out.cost ||
          direct.impact > in.impact + mode.impact.per_run + out.impact) {
        return false;
      }
    }
  }
  return true;
}

bool may_gain_by_idling(const Network& network, const Mode& mode) {
  if (mode.least > 0 && (!mode.continuous || mode.time > 0)) return false;
  return (mode.continuous && mode.time > 0) || mode.cost.per_run < 0 || mode.impact.per_run < 0 ||
         !is_no_bridge(network.units[mode.unit], mode);
}

double first_supply(const Material& material) {
  if (material.unlimited || material.initial > 0) return 0;
  return material.deliveries.empty() ? kInfinity : material.deliveries.front().at;
}

/// The least total at or above `amount` that whole batches of the task can add up to, or a little less.
double attainable(const Network& network, const Task& task, double amount) {
  double least = kInfinity;
  double most = 0;
  for (const int index : task.modes) {
    const Mode& mode = network.modes[index];
    if (mode.continuous) return amount;
    least = std::min(least, mode.least);
    most = std::max(most, mode.most);
  }
  return most > 0 ? std::max(amount, std::ceil(amount / most - 1e-6) * least) : amount;
}

double wanted_beyond_supply(const Network& network, const Material& material) {
  if (material.unlimited) return -kInfinity;
  double wanted = material.least_final - material.initial;
  for (const int order : material.orders) wanted += network.orders[order].amount;
  for (const MaterialDelivery& delivery : material.deliveries) wanted -= delivery.amount;
  return wanted;
}

}  // namespace

// The times rise from 0, so each round's are true, and a loop of flows that starts itself in an instant stays at 0.
Earliest earliest(const Network& network) {
  Earliest found{std::vector<double>(network.modes.size()), std::vector<double>(network.materials.size())};
  for (std::size_t round = 0; round <= network.tasks.size() + 1; ++round) {
    std::vector<double> stock;
    stock.reserve(network.materials.size());
    for (const Material& material : network.materials) stock.push_back(first_supply(material));
    for (std::size_t index = 0; const Mode& mode : network.modes) {
      const Task& task = network.tasks[mode.task];
      const std::vector<Interval>& open = network.units[mode.unit].open;
      double start = open.empty() ? kInfinity : open.front().from;
      for (const Share& input : task.uses) start = std::max(start, found.stock[input.material]);
      found.start[index++] = start;
      for (const Share& output : task.makes) {
        const double delay = mode.continuous ? 0 : output.after.value_or(mode.duration(mode.least));
        stock[output.material] = std::min(stock[output.material], start + delay);
      }
    }
    if (stock == found.stock) break;
    found.stock = std::move(stock);
  }
  for (std::size_t mode = 0; mode < network.modes.size(); ++mode) {
    if (may_gain_by_idling(network, network.modes[mode])) found.start[mode] = 0;
  }
  return found;
}

Requirements requirements(const Network& network) {
  Requirements needed{std::vector<double>(network.tasks.size()), std::vector<double>(network.materials.size())};
  std::vector<std::vector<int>> makers(network.materials.size());
  for (int task = 0; task < std::ssize(network.tasks); ++task) {
    for (const Share& output : network.tasks[task].makes) makers[output.material].push_back(task);
  }
  // Round a recycle the amounts only approach their limit, from below.
  for (std::size_t round = 0; round < network.tasks.size() + 20; ++round) {
    std::ranges::transform(network.materials, needed.made.begin(),
                           [&](const Material& material) { return wanted_beyond_supply(network, material); });
    for (std::size_t task = 0; task < network.tasks.size(); ++task) {
      for (const Share& input : network.tasks[task].uses)
        needed.made[input.material] += input.share * needed.taken[task];
    }
    for (int material = 0; material < std::ssize(network.materials); ++material) {
      if (needed.made[material] < 1e-6) needed.made[material] = 0;
      if (makers[material].size() != 1) continue;
      const int maker = makers[material].front();
      const Task& task = network.tasks[maker];
      const double amount = attainable(network, task, needed.made[material] / yield_of(task, material));
      needed.taken[maker] = std::max(needed.taken[maker], std::min(amount, 1e12));
    }
  }
  return needed;
}

double yield_of(const Task& task, int material) {
  double yield = 0;
  for (const Share& output : task.makes) yield += output.material == material ? output.share : 0;
  return yield;
}

double open_time(const Vessel& vessel, double from) {
  double time = 0;
  for (const Interval& stretch : vessel.open) time += std::max(0.0, stretch.to - std::max(stretch.from, from));
  return time;
}

}  // namespace batchwright::network
