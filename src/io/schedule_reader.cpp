#include <cmath>

#include "io/network_files.hpp"
#include "io/notation.hpp"
#include "io/process_files.hpp"
#include "io/sections.hpp"

namespace batchwright {
namespace {

using namespace io;

Task read_task(const Value& value) {
  const Record record(value);
  Task task;
  record.require("unit", task.unit, &Value::text);
  record.require("start", task.start, &Value::instant);
  record.require("load", task.load, &Value::instant);
  record.require("process", task.process, &Value::instant);
  record.require("process_end", task.process_end, &Value::instant);
  record.require("unload", task.unload, &Value::instant);
  record.require("end", task.end, &Value::instant);
  record.read("tank", task.tank, &Value::text);
  if (task.tank && task.tank->empty()) task.tank.reset();
  record.read("conditions", task.conditions, read_named_values);
  record.read("profile", task.profile, read_profile);
  if (task.profile == Profile{}) task.profile.reset();
  return task;
}

Batch read_batch(const Value& value) {
  const Record record(value);
  Batch batch;
  record.require("id", batch.id, &Value::text);
  record.require("product", batch.product, &Value::text);
  record.read("order", batch.order, &Value::text);
  record.read("amount", batch.amount, &Value::number);
  record.read("tasks", batch.tasks, list_of(read_task));
  return batch;
}

/// Other programs write an infinite bound where they have none.
std::optional<double> read_claim(const Value& value) {
  const auto number = parse_number(value.node().text);
  return number && !std::isfinite(*number) ? std::nullopt : std::optional(value.number());
}

ObjectiveValue read_objective(const Value& value) {
  if (value.is_scalar() && !parse_number(value.node().text)) return {value.text()};
  const Record record(value);
  ObjectiveValue objective;
  record.require("name", objective.name, &Value::text);
  record.read("value", objective.value, read_claim);
  record.read("bound", objective.bound, read_claim);
  return objective;
}

/// What is not a number is some other program's own.
Metrics read_metrics(const Value& value) {
  Metrics metrics;
  for (const Value& entry : value.entries()) {
    const auto number = parse_number(entry.node().text);
    if (number && std::isfinite(*number)) metrics[entry.key()] = *number;
  }
  return metrics;
}

/// Since unknown fields are passed over, any map would otherwise pass for an empty schedule.
void refuse_all_but_schedules(const Record& top, Reading& reading) {
  if (top.find("batches") || top.find("runs")) return;
  const Value file = reading.top();
  if (top.find("points")) {
    file.error("this is a front, not a schedule", "Take the `schedule` of one of its points.");
  } else if (top.find("products") || top.find("materials")) {
    file.error("this is a plant, not a schedule", "The schedule comes after the plant on the command line.");
  } else if (!top.find("status") && !top.find("objective") &&
             (!top.find("format") || file.node().children.size() > 1)) {
    file.error("this is not a schedule: it has neither `batches` nor `status`");
  }
}

}  // namespace

Schedule io::read_schedule_document(Reading& reading) {
  const Record top(reading.top());
  refuse_all_but_schedules(top, reading);
  reading.finish();
  check_format(top);
  Schedule schedule{.status = Status::feasible};
  top.read("status", schedule.status, keyword(kStatuses));
  top.read("objective", schedule.objective, read_objective);
  top.read("metrics", schedule.metrics, read_metrics);
  top.read("batches", schedule.batches, list_of(read_batch));
  top.read("cleanings", schedule.cleanings, list_of([](const Value& item) { return read_cleaning(Record(item)); }));
  top.read("conflict", schedule.conflict, &Value::names);
  top.read("cures", schedule.cures, &Value::names);
  read_runs(top, schedule);
  reading.finish();
  return schedule;
}

}  // namespace batchwright
