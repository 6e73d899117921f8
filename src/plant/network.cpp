#include "plant/network.hpp"

#include <algorithm>
#include <set>

namespace batchwright {
namespace {

using Side = std::vector<MaterialShare> NetworkTask::*;

bool has_share(const NetworkTask& task, Side side, const Material& material) {
  return std::ranges::count(task.*side, material.name, &MaterialShare::material) > 0;
}

bool allows(const std::optional<std::vector<std::string>>& list, const std::string& name) {
  return !list || std::ranges::count(*list, name) > 0;
}

Piping piping_of(const Plant& plant, const std::optional<std::vector<std::string>>& pipes, Side side,
                 const Material& material) {
  std::set<std::string> units;
  for (const NetworkTask& task : plant.tasks) {
    if (!has_share(task, side, material)) continue;
    for (const TaskMode& mode : task.modes) units.insert(mode.unit);
  }
  Piping piping;
  for (const std::string& unit : units) (allows(pipes, unit) ? piping.connected : piping.unconnected).push_back(unit);
  return piping;
}

}  // namespace

void refuse_network(const Plant& plant, const std::string& what, std::string fix) {
  if (!is_network(plant)) return;
  throw InputError({{.key = "tasks", .cause = what + " does not apply to a network plant", .fix = std::move(fix)}});
}

Piping piping_into(const Plant& plant, const Tank& tank, const Material& material) {
  return piping_of(plant, tank.from, &NetworkTask::makes, material);
}

Piping piping_out_of(const Plant& plant, const Tank& tank, const Material& material) {
  return piping_of(plant, tank.to, &NetworkTask::uses, material);
}

bool tank_takes(const Plant& plant, const Tank& tank, const Material& material) {
  if (material.storage != MaterialStorage::tanks || !allows(tank.holds, material.name)) return false;
  const auto reaches = [](const Piping& piping) { return !piping.connected.empty() || piping.unconnected.empty(); };
  return (!tank.from || reaches(piping_into(plant, tank, material))) &&
         (!tank.to || reaches(piping_out_of(plant, tank, material)));
}

bool is_product(const Plant& plant, const Material& material) {
  const auto some_task = [&](Side side) {
    return std::ranges::any_of(plant.tasks, [&](const NetworkTask& task) { return has_share(task, side, material); });
  };
  if (!some_task(&NetworkTask::makes)) return false;
  if (material.demand.min.value_or(0) > 0 || !material.orders.empty()) return true;
  return material.price >= 0 && !some_task(&NetworkTask::uses);
}

std::vector<std::string> changeover_names(const Plant& plant, const Changeover& entry) {
  const auto is_listed = [&](const Vessel& vessel) { return allows(entry.units, vessel.name); };
  std::set<std::string> names;
  for (const Product& product : plant.products) names.insert(product.name);
  if (std::ranges::any_of(plant.units, is_listed)) {
    for (const NetworkTask& task : plant.tasks) names.insert(task.name);
  }
  if (entry.units && std::ranges::any_of(plant.tanks, is_listed)) {
    for (const Material& material : plant.materials) names.insert(material.name);
  }
  return {names.begin(), names.end()};
}

}  // namespace batchwright
