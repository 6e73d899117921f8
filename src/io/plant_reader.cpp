#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "batchwright/files.hpp"
#include "io/network_files.hpp"
#include "io/notation.hpp"
#include "io/process_files.hpp"
#include "io/sections.hpp"
#include "plant/objectives.hpp"
#include "plant/spelling.hpp"
#include "plant/validate/parts.hpp"

namespace batchwright::io {
namespace {

ImpactCategory read_category(const Value& value) {
  const Record record(value, {"unit", "weight"});
  ImpactCategory category{value.key()};
  record.read("unit", category.unit, &Value::text);
  record.read("weight", category.weight, &Value::number);
  return category;
}

/// A category that only a flow names is added. Where others are declared it may be a slip, so it gets a warning.
std::vector<Flow> read_flows(const Value& value, std::vector<ImpactCategory>& categories) {
  std::vector<std::string_view> declared;
  declared.reserve(categories.size());
  for (const ImpactCategory& category : categories) declared.push_back(category.name);
  std::set<std::string_view> known(declared.begin(), declared.end());
  std::vector<ImpactCategory> added;
  const auto read_factor = [&](const Value& factor) {
    const std::string_view name = factor.node().key;
    if (is_built_in_metric(name)) {
      factor.error(fmt::format("{} is the name of a metric", in_quotes(name)), "Rename the category.");
    } else if (known.insert(name).second) {
      added.push_back({factor.key()});
      if (const auto meant = nearest_word(name, declared)) {
        factor.warn("this adds a new category, of weight 1", "Did you mean " + in_quotes(*meant) + "?");
      }
    }
    return factor.number();
  };
  std::vector<Flow> flows = read_each(value.entries(), [&](const Value& entry) {
    const Record record(entry, {"unit", "price", "impact"});
    Flow flow{entry.key()};
    record.read("unit", flow.unit, &Value::text);
    record.read("price", flow.price, &Value::number);
    record.read("impact", flow.factors, map_of(read_factor));
    return flow;
  });
  categories.insert(categories.end(), added.begin(), added.end());
  return flows;
}

Pin read_pin(const Value& value) {
  const Record record(value, {"batch", "stage", "unit", "start"});
  Pin pin;
  record.require("batch", pin.batch, &Value::text);
  record.require("stage", pin.stage, &Value::count, "Stages count from 1.");
  record.read("unit", pin.unit, &Value::text);
  record.read("start", pin.start, &Value::future_instant);
  return pin;
}

std::map<int, StartedTask> read_started_tasks(const Value& value) {
  std::map<int, StartedTask> tasks;
  for (const Value& item : value.items()) {
    const Record record(item, {"stage", "unit", "start", "process_end", "unload", "tank", "profile"});
    int stage = 1;
    StartedTask task;
    record.require("stage", stage, &Value::count, "Stages count from 1.");
    record.require("unit", task.unit, &Value::text);
    record.require("start", task.start, &Value::future_instant);
    record.require("process_end", task.process_end, &Value::future_instant);
    record.read("unload", task.unload, &Value::future_instant);
    record.read("tank", task.tank, &Value::text);
    record.read("profile", task.profile, read_profile);
    if (!tasks.emplace(stage, task).second) item.error(fmt::format("stage {} is listed twice", stage));
  }
  return tasks;
}

StartedBatch read_started_batch(const Value& value) {
  const Record record(value, {"id", "product", "order", "tasks"});
  StartedBatch batch;
  record.require("id", batch.id, &Value::text);
  record.require("product", batch.product, &Value::text);
  record.read("order", batch.order, &Value::text);
  record.read("tasks", batch.tasks, read_started_tasks);
  return batch;
}

Waiver read_waiver(const Value& value) {
  const Record record(value, {"rule", "batch", "stage", "subject"});
  Waiver waiver;
  record.require("rule", waiver.rule, &Value::text);
  record.read("batch", waiver.batch, &Value::text);
  record.read("stage", waiver.stage, &Value::count);
  record.read("subject", waiver.subject, &Value::text);
  return waiver;
}

Progress read_progress(const Value& value) {
  const Record record(value, {"now", "batches", "cleanings", "waived"});
  Progress progress;
  record.require("now", progress.now, &Value::future_instant);
  record.read("batches", progress.batches, list_of(read_started_batch));
  record.read("cleanings", progress.cleanings, list_of([](const Value& item) {
                return read_cleaning(Record(item, {"unit", "from", "to", "method", "start", "end"}));
              }));
  record.read("waived", progress.waived, list_of(read_waiver));
  return progress;
}

/// Nothing else in such a file can be judged, so this is all that is reported.
void refuse_other_kinds_of_file(Reading& reading) {
  const Record top(reading.top());
  if (!top.find("units") && !top.find("products") && (top.find("status") || top.find("now"))) {
    reading.top().error(
        fmt::format("this is {}, not a plant", top.find("now") ? "an events file" : "a schedule or a front"),
        "The plant file comes first on the command line.");
    reading.finish();
  }
}

/// A tank's own `from` and `to` say what reaches it, so its name in `feeds` means nothing.
void drop_tanks_from_feeds(Plant& plant, Findings& warnings) {
  const validation::Names tanks("tank", plant.tanks, &Tank::name);
  for (Unit& unit : plant.units) {
    if (!unit.feeds || std::erase_if(*unit.feeds, [&](const std::string& name) { return tanks.find(name); }) == 0)
      continue;
    warnings.add({.key = fmt::format("units.{}.feeds", unit.name),
                  .cause = "a tank in `feeds` has no effect",
                  .fix = "Connect a tank with its own `from` and `to`."});
  }
}

/// Like the other keywords, the nine objectives may be in any letter case. Categories are names, and may not.
void settle_objective(Plant& plant) {
  const bool is_category = std::ranges::count(plant.categories, plant.objective, &ImpactCategory::name) > 0;
  if (!is_category && is_built_in_metric(lower_case(plant.objective))) plant.objective = lower_case(plant.objective);
}

void read_settings(const Record& top, Reading& reading, Plant& plant) {
  check_format(top);
  top.read("name", plant.name, &Value::text);
  top.read("time_unit", plant.time_unit, keyword(kTimeUnits));
  top.read("start", plant.start, &Value::date);
  reading.time_unit = plant.time_unit;
  reading.start = plant.start;
  top.read("horizon", plant.horizon, &Value::future_instant);
  top.read("objective", plant.objective, &Value::text);
  top.read("storage", plant.storage, keyword(kPolicies));
  top.read("sequence", plant.same_sequence, keyword(kSameSequence));
  top.read("swaps", plant.swaps_allowed, keyword(kSwapsAllowed));
  top.read("cleaning", plant.cleaning_per_batch, keyword(kCleaningPerBatch));
}

void read_sections(const Record& top, Plant& plant) {
  top.read("units", plant.units, read_units);
  top.read("tanks", plant.tanks, read_tanks);
  top.read("calendars", plant.calendars, named(read_calendar));
  top.read("resources", plant.resources, named(read_resource));
  top.read("categories", plant.categories, named(read_category));
  if (const auto flows = top.find("flows")) plant.flows = read_flows(*flows, plant.categories);
  top.read("products", plant.products, named(read_product));
  top.read("orders", plant.orders, list_of(read_order));
  read_network(top, plant);
  top.read("changeovers", plant.changeovers, list_of([&](const Value& item) { return read_changeover(item, plant); }));
  top.read("pins", plant.pins, list_of(read_pin));
  top.read("progress", plant.progress, read_progress);
  top.read("models", plant.models, named(read_model));
}

}  // namespace

bool is_unlimited(const Value& value) { return parse_number(value.node().text) == HUGE_VAL; }

Cleaning read_cleaning(const Record& record) {
  Cleaning cleaning;
  record.require("unit", cleaning.unit, &Value::text);
  record.require("from", cleaning.from, &Value::text);
  record.require("to", cleaning.to, &Value::text);
  record.read("method", cleaning.method, &Value::text);
  record.require("start", cleaning.start, &Value::instant);
  record.require("end", cleaning.end, &Value::instant);
  return cleaning;
}

}  // namespace batchwright::io

namespace batchwright {

using namespace io;

Plant io::read_plant_document(Reading& reading, std::vector<Diagnostic>* warnings) {
  refuse_other_kinds_of_file(reading);
  const Record top(reading.top(),
                   {"format",   "name",     "time_unit",   "start", "horizon",   "objective", "storage",    "sequence",
                    "swaps",    "cleaning", "units",       "tanks", "calendars", "resources", "categories", "flows",
                    "products", "orders",   "changeovers", "pins",  "progress",  "models",    "materials",  "tasks"});
  Plant plant;
  read_settings(top, reading, plant);
  read_sections(top, plant);
  settle_objective(plant);

  validation::Survey survey(plant);
  drop_tanks_from_feeds(plant, survey.warnings);
  validate_plant(survey);
  reading.adopt(survey.errors, survey.warnings);
  reading.finish(warnings);
  return plant;
}

std::optional<Storage> parse_storage(std::string_view word) {
  for (const auto& policy : kPolicies) {
    if (lower_case(policy.word) == lower_case(word)) return policy.meaning;
  }
  return std::nullopt;
}

}  // namespace batchwright
