#include "server/edits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "move/move.hpp"
#include "plant/network.hpp"
#include "plant/spelling.hpp"
#include "report/changes.hpp"
#include "report/wording.hpp"
#include "server/message.hpp"
#include "server/plant_text.hpp"
#include "server/remedy.hpp"
#include "server/view/view.hpp"
#include "server/workspace.hpp"
#include "solve/replan/changes.hpp"

namespace batchwright::server {
namespace {

constexpr int kMostStages = 1'000'000;
constexpr std::size_t kMovesTold = 5;
/// A drop may lie so many times as far from 0 as the schedule's end does, or as one week does.
constexpr double kFarthestDrop = 10;

void edit_plant(Scenario& scenario, const Fields& edit) {
  edit.allow({"type", "revision", "text"});
  std::string text = edit.text("text");
  if (text == scenario.state().file->text) return;
  State next = following(scenario.state(), "Edit the plant");
  set_plant(next, PlantFile(std::move(text)));
  scenario.advance(std::move(next));
}

void edit_orders(Scenario& scenario, const Fields& edit) {
  edit.allow({"type", "revision", "orders"});
  std::vector<OrderRow> rows;
  for (const io::Node& item : edit.items("orders")) {
    const Fields cells(item);
    OrderRow& row = rows.emplace_back();
    for (const io::Node& cell : item.children) {
      if (std::ranges::count(order_columns(), cell.key) == 0)
        throw Refusal(Code::bad_request, fmt::format("An order has no column {}.", in_quotes(cell.key)));
      if (cells.has(cell.key)) row.emplace(cell.key, cells.text(cell.key));
    }
  }
  State next = following(scenario.state(), "Edit the orders");
  rewrite_orders(next, rows);
  if (next.file->text != scenario.state().file->text) scenario.advance(std::move(next));
}

std::size_t batch_named(const Schedule& schedule, const std::string& id) {
  for (std::size_t index = 0; index < schedule.batches.size() + schedule.runs.size(); ++index) {
    if (id_of_batch(schedule, index) == id) return index;
  }
  throw Refusal(Code::not_found, fmt::format("The schedule has no batch {}.", in_quotes(id)));
}

/// A pointer's place has many more digits than a planner means.
double drop_time(const Plant& plant, const Schedule& schedule, double start) {
  const double seconds = report::seconds_per(plant.time_unit);
  double end = std::max(report::last_end(schedule), 7 * 24 * 3600 / seconds);
  for (const TaskRun& run : schedule.runs) end = std::max(end, run.end);
  if (start > kFarthestDrop * end) throw Refusal(Code::bad_request, "That is too far past the end of the schedule.");
  const double steps = plant.start ? seconds : 1e6;
  return std::round(std::max(0.0, start) * steps) / steps;
}

/// Where a task is.
move::Drop place_of(const Schedule& schedule, std::size_t batch, std::size_t stage) {
  if (!schedule.runs.empty()) return {batch, stage, schedule.runs[batch].unit, schedule.runs[batch].start};
  const Task& task = schedule.batches[batch].tasks[stage];
  return {batch, stage, task.unit, task.start};
}

move::Outcome moved_or_refused(const Plant& plant, const Schedule& schedule, const move::Drop& drop) {
  move::Outcome outcome = move::move_task(plant, schedule, drop);
  if (outcome.schedule) return outcome;
  Refusal refusal(Code::broken_rule, outcome.violations.front().message, remedy_for(outcome.violations));
  refusal.violations = std::move(outcome.violations);
  throw std::move(refusal);
}

report::Findings findings_on_move(const Plant& plant, const Schedule& before, const Schedule& after,
                                  const move::Drop& drop) {
  report::Findings findings{report::effect_finding(plant, before.metrics, after)};
  if (!is_network(plant))
    findings.push_back(report::moved_finding(plant, replan::changes_between(before, after, {}), kMovesTold));
  if (const double landing = place_of(after, drop.batch, drop.stage).start;
      std::abs(landing - drop.start) > report::kTolerance) {
    findings.push_back(
        {"Landed", "at " + report::instant_text(plant, landing),
         "the nearest to " + report::instant_text(plant, drop.start) + " that was found to keep the rules"});
  }
  return findings;
}

void edit_move(Scenario& scenario, const Fields& edit) {
  edit.allow({"type", "revision", "batch", "stage", "unit", "start"});
  const State& state = scenario.state();
  const Schedule& schedule = require_fitting_schedule(state);
  const std::string id = edit.text("batch");
  const std::size_t batch = batch_named(schedule, id);
  const auto stage = edit.integer("stage", 1, schedule.runs.empty() ? std::ssize(schedule.batches[batch].tasks) : 1);
  if (!edit.has("unit") && !edit.has("start")) throw Refusal(Code::bad_request, "A move needs a 'unit' or a 'start'.");
  Plant plant = require_plant(state);
  move::Drop drop = place_of(schedule, batch, stage - 1);
  if (edit.has("unit")) drop.unit = edit.text("unit");
  if (edit.has("start") && std::abs(edit.number("start") - drop.start) > report::kTolerance)
    drop.start = drop_time(plant, schedule, edit.number("start"));

  const auto is_its_pin = [&](const Pin& pin) { return pin.batch == id && pin.stage == stage; };
  const bool is_pinned = std::erase_if(plant.pins, is_its_pin) > 0;
  move::Outcome outcome = moved_or_refused(plant, schedule, drop);
  Schedule& moved = *outcome.schedule;
  const std::string objective = objective_of(state);
  moved.objective = {objective, moved.metrics.at(objective)};
  // A bound was proven for the pins as they were.
  if (!is_pinned && schedule.objective) moved.objective->bound = schedule.objective->bound;

  State next = following(state, "Move " + id);
  next.remarks.findings = findings_on_move(plant, schedule, moved, drop);
  if (outcome.closes_gaps)
    next.remarks.findings.push_back(
        {"Gaps", "closed", "tasks moved earlier too, to keep a pin, a deadline or the horizon"});
  if (is_pinned) {
    const move::Drop landed = place_of(moved, batch, stage - 1);
    plant.pins = state.file->plant->pins;
    for (Pin& pin : plant.pins) {
      if (is_its_pin(pin) && pin.unit) pin.unit = landed.unit;
      if (is_its_pin(pin) && pin.start) pin.start = landed.start;
    }
    rewrite(next, plant);
  }
  next.before = state.schedule;
  set_schedule(next, std::move(moved));
  scenario.advance(std::move(next));
}

/// The plant without the pins that the edit names.
Plant unpinned(const State& state, const Fields& edit) {
  edit.allow({"type", "revision", "batch", "stage"});
  Plant plant = require_plant(state);
  refuse_network(plant, "A pin");
  std::erase_if(plant.pins, [&](const Pin& pin) {
    return (!edit.has("batch") || pin.batch == edit.text("batch")) &&
           (!edit.has("stage") || pin.stage == edit.integer("stage", 1, kMostStages));
  });
  return plant;
}

void change_pins(Scenario& scenario, const Plant& plant, std::string label) {
  if (std::ranges::is_permutation(plant.pins, scenario.state().file->plant->pins)) return;
  State next = following(scenario.state(), std::move(label));
  rewrite(next, plant);
  scenario.advance(std::move(next));
}

void edit_pin(Scenario& scenario, const Fields& edit) {
  const Schedule& schedule = require_fitting_schedule(scenario.state());
  Plant plant = unpinned(scenario.state(), edit);
  const Batch& batch = schedule.batches[batch_named(schedule, edit.text("batch"))];
  const auto chosen = edit.has("stage") ? edit.integer("stage", 1, std::ssize(batch.tasks)) : 0;
  for (int stage = 1; const Task& task : batch.tasks) {
    if (chosen == 0 || chosen == stage) plant.pins.push_back({batch.id, stage, task.unit, task.start});
    ++stage;
  }
  change_pins(scenario, plant, "Pin " + batch.id);
}

void edit_unpin(Scenario& scenario, const Fields& edit) {
  change_pins(scenario, unpinned(scenario.state(), edit), "Unpin " + (edit.has("batch") ? edit.text("batch") : "all"));
}

void edit_adopt(Scenario& scenario, const Fields& edit) {
  edit.allow({"type", "revision", "point"});
  scenario.advance(at_point(scenario.state(), edit.integer("point", 0, INT32_MAX)));
}

template <int kSteps>
void edit_history(Scenario& scenario, const Fields& edit) {
  edit.allow({"type", "revision"});
  scenario.go(kSteps);
}

void edit_rename(Scenario& scenario, const Fields& edit) {
  edit.allow({"type", "revision", "name"});
  scenario.rename(scenario_name(edit));
}

Source source_of(const Scenario& scenario) {
  if (scenario.may_use_source) return scenario.source();
  throw Refusal(Code::conflict, "The server was not started on this scenario's file.", "Download the plant instead.");
}

void edit_save(Scenario& scenario, const Fields& edit) {
  edit.allow({"type", "revision", "force"});
  Source source = source_of(scenario);
  source.save(scenario.state(), edit.flag("force"));
  scenario.set_source(source);
}

void edit_reload(Scenario& scenario, const Fields& edit) {
  edit.allow({"type", "revision"});
  Source source = source_of(scenario);
  std::string text = source.load();
  scenario.advance(reloaded(scenario.state(), std::move(text)), source);
}

struct EditType {
  std::string_view name;
  void (*apply)(Scenario&, const Fields&);
  bool waits_for_job = true;
};

constexpr std::array kEditTypes{EditType{"plant", edit_plant},      EditType{"orders", edit_orders},
                                EditType{"move", edit_move},        EditType{"pin", edit_pin},
                                EditType{"unpin", edit_unpin},      EditType{"adopt", edit_adopt},
                                EditType{"undo", edit_history<-1>}, EditType{"redo", edit_history<1>},
                                EditType{"reload", edit_reload},    EditType{"rename", edit_rename, false},
                                EditType{"save", edit_save, false}};

}  // namespace

void apply_edit(Scenario& scenario, const Fields& edit) {
  std::array<std::string_view, kEditTypes.size()> names;
  std::ranges::transform(kEditTypes, names.begin(), &EditType::name);
  const EditType& type = kEditTypes[edit.one_of("type", names)];
  if (edit.has("revision") && edit.integer("revision", 0, INT32_MAX) != scenario.revision())
    throw Refusal(Code::outdated, "The scenario has changed meanwhile.", "Look at it again, and repeat the edit.");
  if (type.waits_for_job && !scenario.job.empty())
    throw Refusal(Code::conflict, "A job is running on this scenario.", "Stop it first, or work on a copy.");
  type.apply(scenario, edit);
}

}  // namespace batchwright::server
