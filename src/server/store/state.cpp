#include "server/store/state.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "batchwright/files.hpp"
#include "move/ways.hpp"
#include "plant/objectives.hpp"
#include "server/json.hpp"
#include "server/message.hpp"

namespace batchwright::server {
namespace {

/// Whether every schedule of `narrow` is one of `wide`, with the same figures.
bool only_adds_pins(Plant wide, const Plant& narrow) {
  if (!std::ranges::all_of(wide.pins, [&](const Pin& pin) { return std::ranges::count(narrow.pins, pin) > 0; }))
    return false;
  wide.pins = narrow.pins;
  return wide == narrow;
}

void set_objective(Schedule& schedule, const std::string& name) {
  schedule.objective = {name, schedule.metrics.at(name)};
}

}  // namespace

PlantFile::PlantFile(std::string its_text) : text(std::move(its_text)) {
  try {
    plant = parse_plant(text, "", &diagnostics);
  } catch (const InputError& error) {
    diagnostics = error.diagnostics();
  }
}

const Plant& require_plant(const State& state) {
  if (state.file->plant) return *state.file->plant;
  Refusal refusal(Code::invalid, "The plant's text has errors.", "Mend them first, or undo the edit.");
  refusal.diagnostics = state.file->diagnostics;
  throw std::move(refusal);
}

const Schedule& require_schedule(const State& state) {
  if (!state.schedule) throw Refusal(Code::conflict, "The scenario has no schedule yet.", "Solve it first.");
  return *state.schedule;
}

const Schedule& require_fitting_schedule(const State& state) {
  require_plant(state);
  if (state.is_stale())
    throw Refusal(Code::conflict, "The schedule no longer fits the plant.", "Solve again, or undo the edit.");
  return require_schedule(state);
}

const Front& require_front(const State& state) {
  if (!state.front) throw Refusal(Code::conflict, "This plant has no front yet.", "Look for one first.");
  return *state.front;
}

State following(const State& state, std::string label) {
  State next = state;
  next.remarks = {.label = std::move(label), .rewritten = state.remarks.rewritten};
  next.before = {};
  return next;
}

void set_plant(State& state, PlantFile file) {
  if (state.front && file.plant != state.file->plant) state.front = {};
  state.file = Part(std::move(file));
  state.violations.clear();
  if (!state.schedule || !state.file->plant) return;
  const Plant& plant = *state.file->plant;
  move::Outcome outcome = move::judged(plant, *state.schedule);
  state.violations = std::move(outcome.violations);
  if (!outcome.schedule) return;
  const Plant& earlier = *state.fitted->plant;
  if (!only_adds_pins(earlier, plant)) {
    const std::string chosen = state.schedule->objective ? state.schedule->objective->name : "";
    const bool stands = earlier.objective == plant.objective && outcome.schedule->metrics.contains(chosen);
    set_objective(*outcome.schedule, stands ? chosen : plant.objective);
    state.schedule = Part(std::move(*outcome.schedule));
  }
  state.fitted = state.file;
}

void set_schedule(State& state, Schedule schedule) {
  state.schedule = Part(std::move(schedule));
  state.fitted = state.file;
  state.violations.clear();
}

State at_point(const State& state, std::size_t point) {
  const Front& front = require_front(state);
  if (point >= front.points.size())
    throw Refusal(Code::not_found, fmt::format("The front has {} points, counted from 0.", front.points.size()));
  State next = following(state, "Adopt a point of the front");
  Schedule schedule = front.points[point].schedule;
  schedule.status = Status::feasible;
  set_objective(schedule, front.objectives.front());
  set_schedule(next, std::move(schedule));
  return next;
}

std::string objective_of(const State& state) {
  const std::optional<Plant>& plant = state.file->plant;
  if (!state.schedule || !state.schedule->objective) return plant ? plant->objective : "";
  const std::string& chosen = state.schedule->objective->name;
  if (!plant || !state.is_stale()) return chosen;
  const bool stands =
      state.fitted->plant->objective == plant->objective && std::ranges::count(objectives_of(*plant), chosen) > 0;
  return stands ? chosen : plant->objective;
}

std::vector<std::string> objectives_of(const Plant& plant) {
  std::vector<std::string> names(kObjectives.begin(), kObjectives.end());
  for (const ImpactCategory& category : plant.categories) names.push_back(category.name);
  return names;
}

Front parse_front(std::string_view json) {
  const ParsedJson parsed(json);
  const Fields fields(parsed.root());
  Front front{.objectives = fields.texts("objectives"), .exact = fields.text("status") == "exact"};
  for (const io::Node& item : fields.items("points")) {
    const Fields point(item);
    front.points.push_back({point.numbers("values"), parse_schedule(json_text(point.node("schedule")))});
  }
  front.utopia = fields.numbers("utopia");
  front.nadir = fields.numbers("nadir");
  front.nearest_utopia = fields.integer("nearest_utopia", 0, std::ssize(front.points) - 1);
  front.farthest_from_nadir = fields.integer("farthest_from_nadir", 0, std::ssize(front.points) - 1);
  if (fields.has("notes")) front.notes = fields.texts("notes");
  return front;
}

}  // namespace batchwright::server
