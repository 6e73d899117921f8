// Keys that sequential plants have too. In a network, some name other things, and some have no meaning.

#include <fmt/core.h>

#include <algorithm>

#include "plant/network.hpp"
#include "plant/spelling.hpp"
#include "plant/validate/network.hpp"

namespace batchwright::validation {
namespace {

void refuse_key(const Place& place, std::string_view key, bool is_given, const char* fix) {
  if (is_given) place.error(key, fmt::format("`{}` does not apply to a network plant", key), fix);
}

void refuse_sections(const Place& top) {
  constexpr auto kLeaveOut = "Leave it out.";
  constexpr auto kPlainFigures = "Give tasks and changeovers a `cost` and an `impact`, and materials a `price`.";
  const Plant& plant = top.plant();
  refuse_key(top, "products", !plant.products.empty(), "A plant has `products`, or else `materials` and `tasks`.");
  refuse_key(top, "orders", !plant.orders.empty(), "Put each under its material, as `orders: [{id, due, amount}]`.");
  refuse_key(top, "storage", plant.storage != Storage::unlimited, "Give each material its own `storage`.");
  refuse_key(top, "sequence", plant.same_sequence, kLeaveOut);
  refuse_key(top, "swaps", plant.swaps_allowed, kLeaveOut);
  refuse_key(top, "cleaning", plant.cleaning_per_batch, kLeaveOut);
  refuse_key(top, "pins", !plant.pins.empty(), kLeaveOut);
  refuse_key(top, "progress", plant.progress.has_value(), "Use `initial`, `deliveries` and `available_from`.");
  refuse_key(top, "models", !plant.models.empty(), kLeaveOut);
  refuse_key(top, "flows", !plant.flows.empty(), kPlainFigures);
  refuse_key(top, "categories", plant.flows.empty() && !plant.categories.empty(), kPlainFigures);
  if (plant.objective == "earliness") {
    top.error("objective", "`earliness` does not apply to a network plant", "No order leaves before it is due.");
  }
}

/// A name that is neither a task's nor a material's has been reported already.
void validate_kind(const Place& place, std::string_view key, const std::string& name, const Names& kind) {
  if (kind.find(name) || !place.survey().products.find(name)) return;
  place.error(key, fmt::format("{} is not a {}", in_quotes(name), kind.noun()),
              "In a network, units run tasks and tanks hold materials.");
}

void validate_network_vessel(const Place& place, const Vessel& vessel, const Names& contents) {
  refuse_key(place, "max_dirty_hold", vessel.max_dirty_hold.has_value(), "Leave it out.");
  refuse_key(place, "max_clean_hold", vessel.max_clean_hold.has_value(), "Leave it out.");
  if (vessel.last_product) validate_kind(place, "last_product", *vessel.last_product, contents);
}

void validate_network_tank(const Place& place, const Tank& tank, const Names& materials) {
  validate_network_vessel(place, tank, materials);
  for (const std::string& name : tank.holds.value_or(std::vector<std::string>{})) {
    validate_kind(place, "holds", name, materials);
  }
  const auto takes = [&](const Material& material) { return tank_takes(place.plant(), tank, material); };
  if (std::ranges::none_of(place.plant().materials, takes)) {
    place.warn("", "no material can use this tank", "Give a material `storage: tanks`, and mind `holds`.");
  }
}

void validate_network_changeover(const Place& place, const Changeover& entry) {
  refuse_key(place, "every", entry.every.has_value(), "A matrix can ask for a cleaning between two runs of one task.");
  refuse_key(place, "uses", !entry.uses.empty(), "Give the cleaning a `cost` and an `impact`.");
  const std::vector<std::string> names = changeover_names(place.plant(), entry);
  if (names.empty()) return;
  const auto validate_name = [&](const Place& row, const std::string& name) {
    if (!place.survey().products.find(name) || std::ranges::binary_search(names, name)) return;
    row.error(name, fmt::format("{} is never in the vessels of this entry", in_quotes(name)),
              "A unit changes between tasks. A tank changes between materials, and must be listed in `units`.");
  };
  const auto validate_pair = [&](const std::string& from, const std::string& to) {
    validate_name(place.at("time"), from);
    validate_name(place.at("time").at(from), to);
  };
  for (const auto& [from, to] : entry.forbidden) validate_pair(from, to);
  if (const auto* matrix = std::get_if<PairMatrix>(&entry.time)) {
    for (const auto& [from, row] : *matrix) {
      validate_name(place.at("time"), from);
      for (const auto& cell : row) validate_name(place.at("time").at(from), cell.first);
    }
  }
}

}  // namespace

void validate_shared_keys(const Place& top) {
  const Plant& plant = top.plant();
  refuse_sections(top);
  const Names tasks("task", plant.tasks, &NetworkTask::name);
  const Names materials("material", plant.materials, &Material::name);
  for (const Unit& unit : plant.units) {
    const Place place = top.at("units").at(unit.name);
    validate_network_vessel(place, unit, tasks);
    refuse_key(place, "feeds", unit.feeds.has_value(), "Give each route a material of its own.");
  }
  for (const Tank& tank : plant.tanks) validate_network_tank(top.at("tanks").at(tank.name), tank, materials);
  for (std::size_t i = 0; i < plant.changeovers.size(); ++i) {
    validate_network_changeover(top.at("changeovers", i), plant.changeovers[i]);
  }
}

}  // namespace batchwright::validation
