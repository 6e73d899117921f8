#include "solve/replan/update.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "plant/spelling.hpp"
#include "solve/replan/past.hpp"

namespace batchwright::replan {
namespace {

[[noreturn]] void refuse(std::string key, std::string cause, std::string fix) {
  throw InputError({Diagnostic{.key = std::move(key), .cause = std::move(cause), .fix = std::move(fix)}});
}

void add_downtime(Plant& plant, const Events& events) {
  std::map<std::string_view, Vessel*> vessels;
  std::vector<std::string_view> names;
  const auto enter = [&](Vessel& vessel) { vessels[names.emplace_back(vessel.name)] = &vessel; };
  std::for_each(plant.units.begin(), plant.units.end(), enter);
  std::for_each(plant.tanks.begin(), plant.tanks.end(), enter);
  for (const auto& [name, downtime] : events.downtime) {
    const auto vessel = vessels.find(name);
    if (vessel == vessels.end())
      refuse("downtime", "the plant has no unit or tank " + in_quotes(name), suggestion(name, names));
    vessel->second->downtime.insert(vessel->second->downtime.end(), downtime.begin(), downtime.end());
  }
}

/// A product with orders is made for its orders alone, so its first order would wipe out the batches planned for stock.
void keep_stock_batches(Plant& plant, Schedule& running, const Events& events, std::vector<std::string>& notes) {
  std::set<std::string> ordered;
  for (const Order& order : plant.orders) ordered.insert(order.product);
  for (const Order& order : events.orders) {
    if (!ordered.insert(order.product).second) continue;
    int count = 0;
    for (Batch& batch : running.batches) {
      if (batch.product != order.product) continue;
      batch.order = order.product;
      ++count;
    }
    if (count == 0) continue;
    // An order named after its product gives its batches the names that they had.
    plant.orders.push_back({.id = order.product, .product = order.product, .batches = count});
    notes.push_back(fmt::format("{0} has an order now, so the {1} batch(es) planned for stock are kept as order {0}.",
                                order.product, count));
  }
}

/// Batches under way are finished, so an order with any is cut down to those, and loses its dates.
void cancel_orders(Plant& plant, const Progress& progress, const Events& events, std::vector<std::string>& notes) {
  std::map<std::string, int> under_way;
  std::set<std::string_view> started;
  for (const StartedBatch& batch : progress.batches) {
    started.insert(batch.id);
    if (batch.order) ++under_way[*batch.order];
  }
  for (const std::string& id : std::set(events.cancel.begin(), events.cancel.end())) {
    const auto order =
        std::find_if(plant.orders.begin(), plant.orders.end(), [&](const Order& own) { return own.id == id; });
    if (order == plant.orders.end()) refuse("cancel", "the plant has no order " + in_quotes(id), "");
    std::erase_if(plant.pins, [&](const Pin& pin) {
      return pin.batch.substr(0, pin.batch.rfind('-')) == id && !started.contains(pin.batch);
    });
    if (const int count = under_way[id]; count > 0) {
      *order = {.id = id, .product = order->product, .batches = count, .release = order->release};
      notes.push_back(
          fmt::format("Order {} is cancelled, but {} batch(es) of it had started, and are finished.", id, count));
    } else {
      plant.orders.erase(order);
    }
  }
}

}  // namespace

Plant updated_plant(const Plant& plant, Schedule& running, const Events& events, std::vector<std::string>& notes) {
  const double earliest = plant.progress ? plant.progress->now : 0;
  if (!std::isfinite(events.now) || events.now < earliest) {
    refuse("now", fmt::format("{} is before {}, which the plant has already reached", events.now, earliest), "");
  }
  Plant updated = plant;
  add_downtime(updated, events);
  keep_stock_batches(updated, running, events, notes);
  updated.orders.insert(updated.orders.end(), events.orders.begin(), events.orders.end());
  // These keys have no effect beside orders, and must not come to life when the orders are cancelled.
  std::set<std::string_view> ordered;
  for (const Order& order : updated.orders) ordered.insert(order.product);
  for (Product& product : updated.products) {
    if (!ordered.contains(product.name)) continue;
    product.batches.reset();
    product.demand.reset();
    product.shortfall_penalty.reset();
  }
  Progress progress = progress_of(plant, running, events, notes);
  if (plant.progress) progress.waived = plant.progress->waived;
  cancel_orders(updated, progress, events, notes);
  updated.progress = std::move(progress);
  validate(updated);
  return updated;
}

}  // namespace batchwright::replan
