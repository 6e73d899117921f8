#include "network/events/layout.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace batchwright::network::events {
namespace {

/// Whether the level can be out of bounds at some time though it is within them at the end.
std::vector<bool> followed_materials(const Network& network) {
  std::vector<bool> used(network.materials.size());
  std::vector<bool> made(used);
  for (const Task& task : network.tasks) {
    for (const Share& share : task.uses) used[share.material] = true;
    for (const Share& share : task.makes) made[share.material] = true;
  }
  std::vector<bool> followed;
  for (const Material& material : network.materials) {
    const bool passes = used[followed.size()] && made[followed.size()];
    const bool dated = !material.deliveries.empty() || !material.orders.empty();
    followed.push_back(!material.unlimited &&
                       (passes || dated || material.in_tanks || material.initial > material.capacity));
  }
  return followed;
}

void add_material_dates(Layout& layout, int index) {
  const Material& material = layout.network.materials[index];
  const bool seeks_room = material.initial > 0 && (material.in_tanks || material.initial > material.capacity);
  layout.opening.push_back(seeks_room ? 0 : material.initial);
  if (seeks_room) layout.dates.push_back({index, 0, material.initial});
  for (const MaterialDelivery& delivery : material.deliveries) {
    layout.dates.push_back({index, delivery.at, delivery.amount});
  }
  for (const int number : material.orders) {
    const Order& order = layout.network.orders[number];
    layout.dates.push_back({index, order.due, -order.amount, number, order.lateness_price.has_value()});
  }
}

void add_resource_dates(Layout& layout, const Resource& resource) {
  const int stock = static_cast<int>(layout.opening.size());
  layout.opening.push_back(resource.steps.front().capacity);
  for (std::size_t step = 1; step < resource.steps.size(); ++step) {
    const double change = resource.steps[step].capacity - resource.steps[step - 1].capacity;
    layout.dates.push_back({stock, resource.steps[step].from, change});
  }
}

void share_clock(Layout& layout, int vessel, int stock) {
  const int kept = layout.vessel_clock[vessel];
  const int dropped = layout.stock_clock[stock];
  if (dropped == kNone) return;
  std::ranges::replace(layout.vessel_clock, dropped, kept);
  std::ranges::replace(layout.stock_clock, dropped, kept);
}

void join_clocks(Layout& layout) {
  const Network& network = layout.network;
  for (const Mode& mode : network.modes) {
    if (!mode.continuous) continue;
    const Task& task = network.tasks[mode.task];
    for (const Share& share : task.uses) share_clock(layout, mode.unit, share.material);
    for (const Share& share : task.makes) share_clock(layout, mode.unit, share.material);
    for (const Need& need : task.needs) {
      if (need.per_amount == 0 || mode.least == mode.most) continue;
      layout.metered[need.resource] = true;
      share_clock(layout, mode.unit, layout.stock_of(need));
    }
  }
  for (int vessel = layout.units; vessel < layout.vessels; ++vessel) {
    for (const int material : layout.tank(vessel).materials) share_clock(layout, vessel, material);
  }
  for (const Mode& mode : network.modes) {
    if (mode.continuous) layout.flowing[layout.vessel_clock[mode.unit]] = true;
  }
  for (int vessel = layout.units; vessel < layout.vessels; ++vessel) layout.flowing[layout.vessel_clock[vessel]] = true;
}

double longest_changeover(const Vessel& vessel) {
  double longest = 0;
  for (const Succession& succession : vessel.successions) {
    if (!succession.forbidden) longest = std::max(longest, succession.least_time());
  }
  return longest;
}

}  // namespace

Layout::Layout(const Network& plant)
    : network(plant),
      units(static_cast<int>(plant.units.size())),
      vessels(units + static_cast<int>(plant.tanks.size())),
      materials(static_cast<int>(plant.materials.size())),
      stocks(materials + static_cast<int>(plant.resources.size())),
      vessel_clock(vessels),
      stock_clock(stocks),
      flowing(vessels + stocks),
      metered(plant.resources.size()) {
  std::iota(vessel_clock.begin(), vessel_clock.end(), 0);
  std::iota(stock_clock.begin(), stock_clock.end(), vessels);
  const std::vector<bool> followed = followed_materials(network);
  for (int material = 0; material < materials; ++material) {
    if (!followed[material]) stock_clock[material] = kNone;
    add_material_dates(*this, material);
  }
  for (const Resource& resource : network.resources) add_resource_dates(*this, resource);
  join_clocks(*this);
}

bool Layout::limited(int stock) const {
  return stock < materials && (network.materials[stock].in_tanks || std::isfinite(network.materials[stock].capacity));
}

const Mode* Layout::mode(int vessel, int state) const {
  return vessel < units ? &network.modes[network.units[vessel].modes[state - 1]] : nullptr;
}

int Layout::states(int vessel) const {
  return static_cast<int>(vessel < units ? network.units[vessel].modes.size() : tank(vessel).materials.size());
}

double steady_need(const Mode& mode, const Need& need) {
  return need.fixed + (mode.least == mode.most ? need.per_amount * mode.most : 0);
}

bool is_wanted(const Material& material) {
  return material.price > 0 || material.product || material.least_final > 0 || !material.orders.empty();
}

bool relieves(const Network& network, const Mode& mode) {
  if (std::min({mode.cost.per_run, mode.cost.per_amount, mode.impact.per_run, mode.impact.per_amount}) < 0) return true;
  return std::ranges::any_of(network.tasks[mode.task].uses, [&](const Share& share) {
    const Material& material = network.materials[share.material];
    return material.price < 0 || material.in_tanks || std::isfinite(std::min(material.capacity, material.most_final));
  });
}

Pace pace_of(const Network& network) {
  using Reach = std::pair<double, int>;  // The time and the number of batches that it takes to get a material.
  std::vector<Reach> reach;
  reach.reserve(network.materials.size());
  for (const Material& material : network.materials) {
    const bool at_hand = material.unlimited || material.initial > 0 || !material.deliveries.empty();
    reach.emplace_back(at_hand ? 0 : kInfinity, 0);
  }
  const auto end_of = [&](const Mode& mode) {
    Reach end{0, 0};
    for (const Share& share : network.tasks[mode.task].uses) {
      end = {std::max(end.first, reach[share.material].first), std::max(end.second, reach[share.material].second)};
    }
    return mode.continuous ? end : Reach{end.first + mode.duration(mode.most), end.second + 1};
  };
  for (std::size_t pass = 0; pass < network.tasks.size(); ++pass) {
    for (const Mode& mode : network.modes) {
      const Reach end = end_of(mode);
      for (const Share& share : network.tasks[mode.task].makes) {
        reach[share.material] = std::min(reach[share.material], end);
      }
    }
  }
  Pace pace;
  int batches = 0;
  for (const Mode& mode : network.modes) {
    const auto [time, depth] = end_of(mode);
    if (mode.continuous || !std::isfinite(time)) continue;
    pace.depth = std::max(pace.depth, depth);
    pace.lead = std::max(pace.lead, time);
    pace.typical += (mode.duration(mode.most) - pace.typical) / ++batches;
  }
  for (const Unit& unit : network.units) pace.cleaning = std::max(pace.cleaning, longest_changeover(unit));
  for (const Tank& tank : network.tanks) pace.cleaning = std::max(pace.cleaning, longest_changeover(tank));
  return pace;
}

}  // namespace batchwright::network::events
