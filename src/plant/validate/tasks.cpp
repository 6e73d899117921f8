#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "plant/defaults.hpp"
#include "plant/validate/network.hpp"

namespace batchwright::validation {
namespace {

void validate_charge(const Place& place, const RunCharge& charge) {
  place.number("per_run", charge.per_run);
  place.number("per_amount", charge.per_amount);
}

void validate_extent(const Place& place, double min, std::optional<double> max) {
  if (place.not_negative("min", min) && place.positive("max", max) && max && min > *max) {
    place.error("", fmt::format("`min` is {}, which is more than `max`, {}", min, *max));
  }
}

void validate_way(const Place& place, const BatchMode& batch) {
  validate_extent(place.at("size"), batch.min_size, batch.max_size);
  if (!place.time("time", batch.time) || !place.time("time_per_amount", batch.time_per_amount)) return;
  if (batch.time == 0 && batch.time_per_amount == 0) {
    place.error("time", "a batch must take some time", "Give it a `time` or a `time_per_amount`.");
  } else if (!batch.max_size && (batch.time_per_amount == 0 || !place.plant().horizon)) {
    place.error("size", "nothing limits the size of a batch", "Write the most that fits, as in `size: {max: 100}`.");
  }
}

void validate_way(const Place& place, const ContinuousMode& flow) {
  validate_extent(place.at("rate"), flow.min_rate, flow.max_rate);
  place.time("min_time", flow.min_time);
}

void validate_modes(const Place& place, const NetworkTask& task) {
  if (task.modes.empty()) {
    place.error("", "the task has no unit", "Write, for example, `units: {R1: {size: {max: 100}, time: 2}}`.");
  }
  std::set<std::string_view> seen;
  for (const TaskMode& mode : task.modes) {
    const Place entry = place.at(mode.unit);
    entry.known("", mode.unit, place.survey().units);
    if (!seen.insert(mode.unit).second) entry.error("", "the unit is listed twice");
    std::visit([&](const auto& way) { validate_way(entry, way); }, mode.way);
    validate_charge(entry.at("cost"), mode.cost);
    validate_charge(entry.at("impact"), mode.impact);
  }
}

/// `no_delay` says why these shares cannot have an `after`; it is null if they can.
void validate_shares(const Place& place, const std::vector<MaterialShare>& shares, const Names& materials,
                     const char* no_delay) {
  std::set<std::string_view> seen;
  for (const MaterialShare& share : shares) {
    const Place entry = place.at(share.material);
    entry.known("", share.material, materials);
    if (!seen.insert(share.material).second) entry.error("", "the material is listed twice");
    entry.positive("", share.share);
    if (entry.time("after", share.after) && share.after && no_delay != nullptr) entry.error("after", no_delay);
  }
}

void validate_task(const Place& place, const NetworkTask& task, const Names& materials) {
  if (task.name == kIdle) place.error("", "'idle' is a word of the changeovers", "Rename the task.");
  const bool flows = std::ranges::any_of(
      task.modes, [](const TaskMode& mode) { return std::holds_alternative<ContinuousMode>(mode.way); });
  validate_shares(place.at("uses"), task.uses, materials, "`after` is for outputs: inputs leave stock at the start");
  validate_shares(place.at("makes"), task.makes, materials,
                  flows ? "`after` is for batches, and this task has a unit with a `rate`" : nullptr);
  if (task.uses.empty() && task.makes.empty()) place.warn("", "this task uses and makes nothing");
  validate_modes(place.at("units"), task);
  place.at("runs").not_negative("max", task.max_runs);
  validate_charge(place.at("cost"), task.cost);
  validate_charge(place.at("impact"), task.impact);
  for (const auto& [resource, need] : task.needs) {
    const Place entry = place.at("needs").at(resource);
    entry.known("", resource, place.survey().resources);
    entry.not_negative("per_run", need.per_run);
    entry.not_negative("per_amount", need.per_amount);
  }
}

}  // namespace

void validate_tasks(const Place& top) {
  const std::vector<NetworkTask>& tasks = top.plant().tasks;
  if (tasks.empty()) top.error("tasks", "the plant has materials, but no tasks", "Add `tasks` that use and make them.");
  const Names names("task", tasks, &NetworkTask::name);
  const Names materials("material", top.plant().materials, &Material::name);
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    const Place place = top.at("tasks").at(tasks[i].name);
    place.own_name("", i, names);
    validate_task(place, tasks[i], materials);
  }
}

}  // namespace batchwright::validation
