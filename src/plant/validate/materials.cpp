#include <fmt/core.h>

#include <set>

#include "plant/defaults.hpp"
#include "plant/network.hpp"
#include "plant/validate/network.hpp"

namespace batchwright::validation {
namespace {

void validate_stock_date(const Place& place, std::string_view key, double instant) {
  const std::optional<double>& horizon = place.plant().horizon;
  if (!place.time(key, instant) || !horizon || instant <= *horizon) return;
  place.error(key, fmt::format("{} is after the horizon, {}", instant, *horizon),
              "Leave this entry out, or move the horizon.");
}

void validate_final_demand(const Place& place, const Material& material) {
  const auto& [min, max] = material.demand;
  if (place.not_negative("min", min) && place.not_negative("max", max) && min && max && *min > *max) {
    place.error("", fmt::format("`min` is {}, which is more than `max`, {}", *min, *max));
  }
}

void refuse_limits_on_unlimited(const Place& place, const Material& material) {
  const auto refuse = [&](std::string_view key, bool is_given) {
    if (!is_given) return;
    place.error(key, fmt::format("`{}` does not apply to a material with `initial: unlimited`", key),
                "Leave it out, or give `initial` an amount.");
  };
  refuse("storage", material.storage != MaterialStorage::unlimited);
  refuse("demand", material.demand != MinMax{});
  refuse("deliveries", !material.deliveries.empty());
  refuse("orders", !material.orders.empty());
}

/// A material's stock is one pool, so a tank that only some of its units reach has no meaning.
void validate_piping(const Place& top, const Tank& tank, const Material& material) {
  const auto validate_side = [&](std::string_view key, const char* verb, const Piping& piping) {
    if (piping.unconnected.empty()) return;
    const std::string& unit = piping.unconnected.front();
    top.at("tanks").at(tank.name).error(
        key,
        fmt::format("in a network, a tank must reach every unit that {} a material in it, but {} {} {} and is not here",
                    verb, unit, verb, material.name),
        fmt::format("Add {}, keep {} out with `holds`, or give each group of units a material of its own.", unit,
                    material.name));
  };
  if (tank.from) validate_side("from", "makes", piping_into(top.plant(), tank, material));
  if (tank.to) validate_side("to", "uses", piping_out_of(top.plant(), tank, material));
}

void validate_room(const Place& top, const Place& place, const Material& material) {
  if (material.storage == MaterialStorage::unlimited) return;
  double room = 0;
  if (material.storage == MaterialStorage::own) {
    if (!place.not_negative("storage", material.capacity)) return;
    room = material.capacity;
  }
  bool has_tank = false;
  for (const Tank& tank : top.plant().tanks) {
    if (!tank_takes(top.plant(), tank, material)) continue;
    validate_piping(top, tank, material);
    has_tank = true;
    room += tank.capacity.value_or(material.initial);
  }
  if (material.storage == MaterialStorage::tanks && !has_tank) {
    place.warn("storage", "no tank can hold this material, so it has no storage", "Add one under `tanks`.");
  }
  if (material.initial > room) {
    place.warn("initial", fmt::format("there is room for {} only, so the rest must be used at time 0", room));
  }
}

void validate_dated_amounts(const Place& place, const Material& material, const Names& orders, std::size_t& order) {
  for (std::size_t i = 0; i < material.deliveries.size(); ++i) {
    validate_stock_date(place.at("deliveries", i), "at", material.deliveries[i].at);
    place.at("deliveries", i).positive("amount", material.deliveries[i].amount);
  }
  for (std::size_t i = 0; i < material.orders.size(); ++i) {
    const Place entry = place.at("orders", i);
    entry.own_name("id", order++, orders);
    validate_stock_date(entry, "due", material.orders[i].due);
    entry.positive("amount", material.orders[i].amount);
    entry.not_negative("lateness_price", material.orders[i].lateness_price);
  }
}

void warn_of_loose_ends(const Place& top) {
  std::set<std::string_view> used;
  std::set<std::string_view> made;
  for (const NetworkTask& task : top.plant().tasks) {
    for (const MaterialShare& share : task.uses) used.insert(share.material);
    for (const MaterialShare& share : task.makes) made.insert(share.material);
  }
  for (const Material& material : top.plant().materials) {
    if (made.contains(material.name) || top.plant().tasks.empty()) continue;
    if (!used.contains(material.name)) {
      top.at("materials").warn(material.name, "no task uses or makes this material");
    } else if (!material.unlimited && material.initial == 0 && material.deliveries.empty()) {
      top.at("materials")
          .warn(material.name, "there is none of this material, and no task makes it",
                "Give it an `initial` stock, which may be `unlimited`, or `deliveries`.");
    }
  }
}

}  // namespace

void validate_materials(const Place& top) {
  const std::vector<Material>& materials = top.plant().materials;
  const Names names("material", materials, &Material::name);
  Names orders("order");
  for (const Material& material : materials) {
    for (const DatedDemand& order : material.orders) orders.add(order.id);
  }
  std::size_t order = 0;
  for (std::size_t i = 0; i < materials.size(); ++i) {
    const Material& material = materials[i];
    const Place place = top.at("materials").at(material.name);
    place.own_name("", i, names);
    if (material.name == kIdle) place.error("", "'idle' is a word of the changeovers", "Rename the material.");
    place.not_negative("initial", material.initial);
    place.number("price", material.price);
    validate_final_demand(place.at("demand"), material);
    validate_dated_amounts(place, material, orders, order);
    material.unlimited ? refuse_limits_on_unlimited(place, material) : validate_room(top, place, material);
  }
  warn_of_loose_ends(top);
}

}  // namespace batchwright::validation
