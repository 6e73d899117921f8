#include <fmt/core.h>

#include "io/network_files.hpp"
#include "io/notation.hpp"
#include "io/sections.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io {
namespace {

constexpr Keywords<MaterialStorage, 7> kMaterialStorages{{{"unlimited", MaterialStorage::unlimited},
                                                          {"none", MaterialStorage::none},
                                                          {"tanks", MaterialStorage::tanks},
                                                          {"UIS", MaterialStorage::unlimited},
                                                          {"NIS", MaterialStorage::none},
                                                          {"FIS", MaterialStorage::tanks},
                                                          {"CIS", MaterialStorage::tanks}}};

/// One number is both ends.
MinMax read_extent(const Value& value) {
  if (!value.is_map()) {
    const double number = value.number();
    return {number, number};
  }
  const Record record(value, {"min", "max"});
  MinMax extent;
  record.read("min", extent.min, &Value::number);
  if (const auto max = record.find("max"); max && !is_unlimited(*max)) extent.max = max->number();
  return extent;
}

void read_initial_stock(const Value& value, Material& material) {
  material.unlimited = is_unlimited(value) || lower_case(value.node().text) == "unlimited";
  if (material.unlimited) return;
  if (!parse_number(value.node().text)) return value.expected("an amount, or `unlimited`");
  material.initial = value.number();
}

void read_material_storage(const Value& value, Material& material) {
  if (is_unlimited(value)) return;
  if (parse_number(value.node().text)) {
    material.storage = MaterialStorage::own;
    material.capacity = value.number();
    return;
  }
  for (const auto& [word, meaning] : kMaterialStorages) {
    if (lower_case(word) != lower_case(value.node().text)) continue;
    material.storage = meaning;
    return;
  }
  value.expected("a capacity, `unlimited`, `none` or `tanks`");
}

MaterialDelivery read_delivery(const Value& value) {
  const Record record(value, {"at", "amount"});
  MaterialDelivery delivery;
  record.require("at", delivery.at, &Value::future_instant);
  record.require("amount", delivery.amount, &Value::number);
  return delivery;
}

DatedDemand read_dated_demand(const Value& value) {
  const Record record(value, {"id", "due", "amount", "lateness_price"});
  DatedDemand order;
  record.require("id", order.id, &Value::text, "Each order needs its own, to name its shipment.");
  record.require("due", order.due, &Value::future_instant);
  record.require("amount", order.amount, &Value::number);
  record.read("lateness_price", order.lateness_price, &Value::number);
  return order;
}

Material read_material(const Value& value) {
  const Record record(value, {"initial", "storage", "price", "demand", "deliveries", "orders"});
  Material material{value.key()};
  if (const auto initial = record.find("initial")) read_initial_stock(*initial, material);
  if (const auto storage = record.find("storage")) read_material_storage(*storage, material);
  record.read("price", material.price, &Value::number);
  record.read("demand", material.demand, read_extent);
  record.read("deliveries", material.deliveries, list_of(read_delivery));
  record.read("orders", material.orders, list_of(read_dated_demand));
  return material;
}

MaterialShare read_share(const Value& value) {
  if (!value.is_map()) return {value.key(), value.number()};
  const Record record(value, {"share", "after"});
  MaterialShare share{value.key()};
  record.require("share", share.share, &Value::number);
  record.read("after", share.after, &Value::duration);
  return share;
}

RunCharge read_charge(const Value& value) {
  if (!value.is_map()) return {value.number()};
  const Record record(value, {"per_run", "per_amount"});
  RunCharge charge;
  record.read("per_run", charge.per_run, &Value::number);
  record.read("per_amount", charge.per_amount, &Value::number);
  return charge;
}

BatchMode read_batch_mode(const Record& record) {
  if (const auto stray = record.find("min_time")) {
    stray->error("`min_time` is for a continuous mode, and this has no `rate`", "A batch has a `size` and a `time`.");
  }
  MinMax size;
  record.read("size", size, read_extent);
  BatchMode batch{size.min.value_or(0), size.max};
  record.read("time", batch.time, &Value::duration);
  record.read("time_per_amount", batch.time_per_amount, &Value::duration);
  return batch;
}

ContinuousMode read_continuous_mode(const Record& record, const Value& rate) {
  for (const std::string_view key : {"size", "time", "time_per_amount"}) {
    if (const auto stray = record.find(key)) {
      stray->error(fmt::format("`{}` is for a batch, and this mode has a `rate`", key),
                   "A continuous mode has a `rate`, and may have a `min_time`.");
    }
  }
  const auto [min, max] = read_extent(rate);
  if (!max) rate.error("the rate has no `max`", "Write the most that the unit can do in one unit of time.");
  ContinuousMode flow{min.value_or(0), max.value_or(0)};
  record.read("min_time", flow.min_time, &Value::duration);
  return flow;
}

TaskMode read_task_mode(const Value& value) {
  TaskMode mode{value.key()};
  if (!value.is_map()) {
    value.expected("a mode", "Write `{size: {max: 100}, time: 2}` for batches, or `{rate: {max: 10}}`.");
    return mode;
  }
  const Record record(value, {"size", "time", "time_per_amount", "rate", "min_time", "cost", "impact"});
  if (const auto rate = record.find("rate")) {
    mode.way = read_continuous_mode(record, *rate);
  } else {
    mode.way = read_batch_mode(record);
  }
  record.read("cost", mode.cost, read_charge);
  record.read("impact", mode.impact, read_charge);
  return mode;
}

std::optional<int> read_most_runs(const Value& value) {
  if (!value.is_map()) {
    value.expected("a map", "Write the most, as in `runs: {max: 2}`.");
    return std::nullopt;
  }
  const auto max = Record(value, {"max"}).find("max");
  return max && !is_unlimited(*max) ? std::optional(max->count()) : std::nullopt;
}

NetworkTask read_network_task(const Value& value) {
  const Record record(value, {"uses", "makes", "units", "runs", "cost", "impact", "needs"});
  NetworkTask task{value.key()};
  record.read("uses", task.uses, named(read_share));
  record.read("makes", task.makes, named(read_share));
  record.read("units", task.modes, named(read_task_mode));
  record.read("runs", task.max_runs, read_most_runs);
  record.read("cost", task.cost, read_charge);
  record.read("impact", task.impact, read_charge);
  record.read("needs", task.needs, map_of(read_charge));
  return task;
}

RateStep read_rate_step(const Value& value) {
  const Record record(value);
  RateStep step;
  record.require("from", step.from, &Value::instant);
  record.require("to", step.to, &Value::instant);
  record.require("rate", step.rate, &Value::number);
  return step;
}

TaskRun read_task_run(const Value& value) {
  const Record record(value);
  TaskRun run;
  record.require("task", run.task, &Value::text);
  record.require("unit", run.unit, &Value::text);
  record.require("start", run.start, &Value::instant);
  record.require("end", run.end, &Value::instant);
  record.require("amount", run.amount, &Value::number);
  record.read("rates", run.rates, list_of(read_rate_step));
  return run;
}

TankHold read_tank_hold(const Value& value) {
  const Record record(value);
  TankHold hold;
  record.require("tank", hold.tank, &Value::text);
  record.require("material", hold.material, &Value::text);
  record.require("start", hold.start, &Value::instant);
  record.require("end", hold.end, &Value::instant);
  return hold;
}

Shipment read_shipment(const Value& value) {
  const Record record(value);
  Shipment shipment;
  record.require("order", shipment.order, &Value::text);
  record.require("at", shipment.at, &Value::instant);
  return shipment;
}

}  // namespace

void read_network(const Record& top, Plant& plant) {
  top.read("materials", plant.materials, named(read_material));
  top.read("tasks", plant.tasks, named(read_network_task));
}

void read_runs(const Record& top, Schedule& schedule) {
  top.read("runs", schedule.runs, list_of(read_task_run));
  top.read("holds", schedule.holds, list_of(read_tank_hold));
  top.read("shipments", schedule.shipments, list_of(read_shipment));
}

}  // namespace batchwright::io
