#include "support/choices.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <stdexcept>

#include "plant/defaults.hpp"

namespace batchwright::support {
namespace {

bool lets(const std::optional<std::vector<std::string>>& names, const std::string& name) {
  return !names || std::ranges::count(*names, name) > 0;
}

std::pair<int, int> count_range(const Product& product) {
  if (!product.batches && !product.demand) return {0, 0};
  int fewest = product.batches ? product.batches->min : 0;
  std::optional<int> most = product.batches ? product.batches->max : std::nullopt;
  if (const auto& demand = product.demand) {
    if (!product.shortfall_penalty) fewest = std::max(fewest, batches_covering(demand->min, product));
    if (demand->cover || demand->max) {
      const int room = demand->cover ? batches_covering(demand->min, product)
                                     : static_cast<int>(*demand->max / product.batch_size + 1e-9);
      most = std::min(room, most.value_or(room));
    }
  }
  if (!most) throw std::invalid_argument("enumeration needs a most for the batches of " + product.name);
  return {fewest, *most};
}

/// So many batches, the pinned ones first; nothing if more than that are pinned.
std::optional<std::vector<Batch>> batches_named(const Plant& plant, const Product& product, const Order* order,
                                                int count) {
  const std::string prefix = (order ? order->id : product.name) + "-";
  std::vector<std::string> ids;
  const auto add = [&](const std::string& id) {
    if (std::ranges::count(ids, id) == 0) ids.push_back(id);
  };
  for (const Pin& pin : plant.pins) {
    if (pin.batch.substr(0, pin.batch.rfind('-') + 1) == prefix) add(pin.batch);
  }
  if (std::ssize(ids) > count) return std::nullopt;
  for (int number = 1; std::ssize(ids) < count; ++number) add(prefix + std::to_string(number));
  std::vector<Batch> batches;
  batches.reserve(ids.size());
  for (const std::string& id : ids) {
    batches.push_back({id, product.name, order ? std::optional(order->id) : std::nullopt, product.batch_size, {}});
  }
  return batches;
}

std::vector<Leg> exits(const Plant& plant, const Product& product, std::size_t stage, Leg leg, int next_unit) {
  const Unit& from = plant.units[leg.unit];
  const Unit& to = plant.units[next_unit];
  const bool in_line = product.recipe[stage + 1].sync != Sync::unload;
  const Storage policy = storage_after(plant, product.recipe[stage]);
  std::vector<Leg> legs;
  const auto add = [&](Leg::Exit exit) {
    leg.exit = exit;
    legs.push_back(leg);
  };
  if (&from == &to) add(Leg::stays);
  if (lets(from.feeds, to.name)) {
    if (!in_line && policy == Storage::unlimited) {
      add(Leg::storage);
    } else if (&from != &to) {
      add(in_line ? Leg::outside : Leg::direct);
    }
  }
  if (in_line || policy != Storage::tanks) return legs;
  for (std::size_t number = 0; number < plant.tanks.size(); ++number) {
    const Tank& tank = plant.tanks[number];
    leg.through = static_cast<int>(plant.units.size() + number);
    if (lets(tank.from, from.name) && lets(tank.to, to.name) && lets(tank.holds, product.name) &&
        product.batch_size <= tank.capacity.value_or(product.batch_size)) {
      add(Leg::tank);
    }
  }
  return legs;
}

bool serves(const Plant& plant, const Changeover& entry, int vessel) {
  return entry.units ? lets(entry.units, vessel_of(plant, vessel).name) : vessel < std::ssize(plant.units);
}

std::optional<double> value_for(const PairValues& values, const std::string& from, const std::string& to) {
  if (const double* number = std::get_if<double>(&values)) return *number;
  const auto& matrix = std::get<PairMatrix>(values);
  if (!matrix.contains(from) || !matrix.at(from).contains(to)) return std::nullopt;
  return matrix.at(from).at(to);
}

}  // namespace

std::vector<std::vector<Batch>> batch_sets(const Plant& plant) {
  std::vector<std::vector<Batch>> sets(1);
  const auto extend = [&](const Product& product, const Order* order, std::pair<int, int> range) {
    std::vector<std::vector<Batch>> longer;
    for (int count = range.first; count <= range.second; ++count) {
      const auto batches = batches_named(plant, product, order, count);
      if (!batches) continue;
      for (const std::vector<Batch>& set : sets) {
        longer.push_back(set);
        longer.back().insert(longer.back().end(), batches->begin(), batches->end());
      }
    }
    sets = std::move(longer);
  };
  std::set<std::string> ordered;
  for (const Order& order : plant.orders) {
    const Product& product = named(plant.products, order.product);
    extend(product, &order, {batches_of(order, product), batches_of(order, product)});
    ordered.insert(product.name);
  }
  for (const Product& product : plant.products) {
    if (!ordered.contains(product.name)) extend(product, nullptr, count_range(product));
  }
  return sets;
}

std::vector<Route> routes_of(const Plant& plant, const Product& product) {
  std::vector<Route> routes(1);
  for (std::size_t stage = 0; stage < product.recipe.size(); ++stage) {
    std::vector<Route> longer;
    for (const UnitTime& mode : product.recipe[stage].units) {
      const Leg leg{static_cast<int>(&named(plant.units, mode.unit) - plant.units.data()), mode.time};
      if (stage == 0) {
        longer.push_back({leg});
        continue;
      }
      for (const Route& route : routes) {
        for (const Leg& exit : exits(plant, product, stage - 1, route.back(), leg.unit)) {
          longer.emplace_back(route).back() = exit;
          longer.back().push_back(leg);
        }
      }
    }
    routes = std::move(longer);
  }
  return routes;
}

std::vector<Scrub> scrubs_between(const Plant& plant, int vessel, const std::string& from, const std::string& to) {
  const bool product_changes = from != to && from != kIdle && to != kIdle;
  std::map<std::optional<std::string>, Scrub> applying;
  std::map<std::optional<std::string>, Scrub> periodic;
  for (const Changeover& entry : plant.changeovers) {
    if (!serves(plant, entry, vessel)) continue;
    if (std::ranges::count(entry.forbidden, std::pair(from, to)) > 0) return {};
    const auto time = value_for(entry.time, from, to);
    if (!time) continue;
    const Scrub scrub{&entry, *time, value_for(entry.cost, from, to).value_or(0),
                      value_for(entry.impact, from, to).value_or(0)};
    if (product_changes || std::holds_alternative<PairMatrix>(entry.time)) applying[entry.method] = scrub;
    if (entry.every) periodic[entry.method] = scrub;
  }
  const auto is_free = [](const auto& method) {
    const Scrub& scrub = method.second;
    return scrub.time == 0 && scrub.cost == 0 && scrub.impact == 0 &&
           std::ranges::none_of(scrub.entry->uses, [](const auto& use) { return use.second.amount != 0; });
  };
  std::vector<Scrub> scrubs(applying.empty() || std::ranges::any_of(applying, is_free) ? 1 : 0);
  for (const auto& [method, scrub] : applying.empty() ? periodic : applying) scrubs.push_back(scrub);
  return scrubs;
}

std::optional<int> cleaning_interval(const Plant& plant, int vessel) {
  std::optional<int> least;
  for (const Changeover& entry : plant.changeovers) {
    if (entry.every && serves(plant, entry, vessel)) least = std::min(*entry.every, least.value_or(*entry.every));
  }
  return least;
}

const Vessel& vessel_of(const Plant& plant, int vessel) {
  if (vessel < std::ssize(plant.units)) return plant.units[vessel];
  return plant.tanks[vessel - plant.units.size()];
}

}  // namespace batchwright::support
