#include <algorithm>

#include "network/grid/builder.hpp"

namespace batchwright::network::grid {
namespace {

double supply_of(const Material& material) {
  double supply = material.initial;
  for (const MaterialDelivery& delivery : material.deliveries) supply += delivery.amount;
  return supply;
}

/// No stock of the material is ever greater.
double most_stock(const Network& network, const Clock& clock, int material) {
  double most = supply_of(network.materials[material]);
  for (const Mode& mode : network.modes) {
    const double runs = network.horizon / std::max(clock.step, mode.duration(mode.least));
    most += yield_of(network.tasks[mode.task], material) * mode.most * (mode.continuous ? network.horizon : runs);
  }
  return most;
}

}  // namespace

// What arrives between two points takes room from the first, and can be used from the second.
void Builder::arrive(int material, const Sum& amount, double soonest, double latest) {
  if (network_.materials[material].unlimited) return;
  Ledger& ledger = ledgers_[material];
  const int point = std::min(clock_.up(latest), clock_.periods);
  ledger.rises = true;
  ledger.jumps[point] += amount;
  for (int period = clock_.down(soonest); period < point; ++period) ledger.between[period] += amount;
}

// What leaves between two points must be there at the first, and takes room until the second.
void Builder::leave(int material, const Sum& amount, double soonest, double latest) {
  if (network_.materials[material].unlimited) return;
  Ledger& ledger = ledgers_[material];
  const int point = std::min(clock_.down(soonest), clock_.periods);
  ledger.falls = true;
  ledger.jumps[point] -= amount;
  for (int period = point; period < std::min(clock_.up(latest), clock_.periods + 1); ++period) {
    ledger.between[period] += amount;
  }
}

/// Stock that could appear from nowhere, or vanish if `change` is negative. A file has no use for it.
void Builder::allow_breach(int material, int point, double change) {
  if (named_ || change == 0) return;
  point = std::min(point, clock_.periods);
  grid_.breaches.push_back({static_cast<int>(grid_.columns.size()), std::abs(change)});
  ledgers_[material].jumps[point] += real({}, point, Role::breach, std::abs(change)) * (change > 0 ? 1 : -1);
}

void Builder::add_order(int index) {
  const Order& order = network_.orders[index];
  const std::string label = std::to_string(index + 1);
  const Series ships = series({"ships", label});
  const int first = std::min(clock_.down(order.due), clock_.periods);
  const int last = order.lateness_price ? clock_.periods : first;
  Sum shipped;
  for (int point = first; point <= last; ++point) {
    const double at = std::max(order.due, clock_.time(point));
    const Sum leaves = first == last ? Sum(1) : whole(ships, point, Role::shipment);
    leave(order.material, leaves * order.amount, at, at);
    ledgers_[order.material].unattended.emplace_back(clock_.up(at), leaves);
    grid_.totals.add_lateness(order, leaves * (at - order.due));
    grid_.shipments.push_back({index, at, leaves});
    shipped += leaves;
  }
  equal(series({"shipped", label}), 0, shipped, 1);
  allow_breach(order.material, last, order.amount);
}

/// By period. It also has the schedule last until the material's last move in or out of a tank.
std::vector<Sum> Builder::room_in_tanks(int material) {
  std::vector<Sum> room(clock_.periods + 1);
  const double most = most_stock(network_, clock_, material);
  for (const Campaigns& holds : grid_.holds) {
    const Tank& tank = network_.tanks[holds.vessel - network_.units.size()];
    if (tank.materials[holds.state - 1] != material) continue;
    for (int period = 0; period <= clock_.periods; ++period) {
      room[period] += holds.active[period] * std::min(tank.capacity, most);
    }
    if (grid_.under_way.empty()) continue;
    for (const auto& [point, happens] : ledgers_[material].unattended) {
      if (point < 1 || point > clock_.periods) continue;
      const Series rows = series({"held_until", std::to_string(series_)});
      for (const int period : {point - 1, point}) {
        at_most(rows, period, happens + holds.active[period] - 1, grid_.under_way[point - 1]);
      }
    }
  }
  return room;
}

void Builder::follow_stock(int index) {
  const Material& material = network_.materials[index];
  const Ledger& ledger = ledgers_[index];
  const std::string& label = material_labels_[index];
  const Series stocks = series({"stock", label});
  const Series balance = series({"balance", label});
  const Series lasts = series({"lasts", label});
  const std::vector<Series> fits{series({"fits", label}), series({"still_fits", label})};
  const std::vector<Sum> room = material.in_tanks ? room_in_tanks(index) : std::vector<Sum>();
  // A stock that only rises, or only falls, is within its limits throughout if it is at both ends.
  const bool one_way = !material.in_tanks && !(ledger.rises && ledger.falls) && material.initial <= material.capacity;
  Sum level = material.initial;
  for (int point = 0; point <= clock_.periods; ++point) {
    level += ledger.jumps[point];
    if (one_way && point < clock_.periods) {
      level += ledger.flows[point];
      continue;
    }
    const Sum stock = real(stocks, point, Role::stock, material.capacity);
    equal(balance, point, stock, level);
    level = stock + ledger.flows[point];
    std::vector<Sum> peaks{stock + ledger.between[point]};
    if (!ledger.flows[point].is(0)) {
      at_most(lasts, point, 0, level);
      peaks.push_back(level + ledger.between[point]);
    }
    if (!material.in_tanks && std::isinf(material.capacity)) continue;
    for (std::size_t end = 0; end < peaks.size(); ++end) {
      at_most(fits[end], point, peaks[end], material.in_tanks ? room[point] : Sum(material.capacity));
    }
    if (material.in_tanks) grid_.peaks[index].push_back(std::move(peaks));
  }
  at_most(series({"demand", label}), clock_.periods, material.least_final, level);
  if (std::isfinite(material.most_final))
    at_most(series({"excess", label}), clock_.periods, level, material.most_final);
}

void Builder::add_stocks() {
  for (int order = 0; order < std::ssize(network_.orders); ++order) add_order(order);
  grid_.peaks.resize(network_.materials.size());
  for (int index = 0; index < std::ssize(network_.materials); ++index) {
    const Material& material = network_.materials[index];
    if (material.unlimited) continue;
    const bool may_overflow = material.in_tanks || supply_of(material) > material.capacity ||
                              (ledgers_[index].rises && std::isfinite(material.capacity));
    for (const MaterialDelivery& delivery : material.deliveries) {
      arrive(index, delivery.amount, delivery.at, delivery.at);
      ledgers_[index].unattended.emplace_back(clock_.up(delivery.at), 1);
      if (may_overflow) allow_breach(index, clock_.up(delivery.at), -delivery.amount);
    }
    if (material.in_tanks || material.initial > material.capacity) allow_breach(index, 0, -material.initial);
    allow_breach(index, clock_.periods, material.least_final);
    allow_breach(index, clock_.periods, std::min(0.0, material.most_final - supply_of(material)));
    follow_stock(index);
  }
  // Closed only now, for a row that the bounds imply would have been left out.
  for (const Breach& breach : grid_.breaches) grid_.model.columns[breach.column].upper = 0;
}

}  // namespace batchwright::network::grid
