#include <fmt/core.h>

#include <set>

#include "batchwright/reschedule.hpp"
#include "io/sections.hpp"
#include "plant/network.hpp"
#include "plant/spelling.hpp"
#include "plant/validate/parts.hpp"

namespace batchwright {
namespace {

using namespace io;
using namespace validation;

Delay read_delay(const Value& value) {
  const Record record(value, {"batch", "stage", "process_end"});
  Delay delay;
  record.require("batch", delay.batch, &Value::text);
  record.require("stage", delay.stage, &Value::count, "Stages count from 1.");
  record.require("process_end", delay.process_end, &Value::future_instant, "Give the instant at which it now ends.");
  return delay;
}

void validate_orders(const Place& top, const Events& events) {
  const Names ids("order", events.orders, &Order::id);
  for (std::size_t i = 0; i < events.orders.size(); ++i) {
    const Place place = top.at("orders", i);
    place.own_name("id", i, ids);
    if (top.survey().orders.find(events.orders[i].id)) {
      place.error("id", "the plant already has an order " + in_quotes(events.orders[i].id),
                  "Give the new order its own id. If it came from an earlier replan, take it out of the events.");
    }
    validate_order(place, events.orders[i]);
  }
  top.all_known("cancel", events.cancel, top.survey().orders);
}

void validate_delays(const Place& top, const std::vector<Delay>& delays, const Schedule* running) {
  const Names batches = running != nullptr ? Names("batch", running->batches, &Batch::id) : Names("batch");
  std::set<std::pair<std::string_view, int>> seen;
  for (std::size_t i = 0; i < delays.size(); ++i) {
    const Delay& delay = delays[i];
    const Place place = top.at("delays", i);
    place.time("process_end", delay.process_end);
    if (!seen.emplace(delay.batch, delay.stage).second) {
      place.error("", fmt::format("stage {} of {} is delayed twice", delay.stage, delay.batch), "Keep one.");
    }
    if (!place.positive("stage", delay.stage) || running == nullptr) continue;
    place.known("batch", delay.batch, batches);
    const auto batch = batches.find(delay.batch);
    if (batch && delay.stage > std::ssize(running->batches[*batch].tasks)) {
      place.error("stage", fmt::format("{} has no stage {}", delay.batch, delay.stage),
                  fmt::format("Its stages count from 1 to {}.", running->batches[*batch].tasks.size()));
    }
  }
}

}  // namespace

Events io::read_events_document(Reading& reading, const Plant& plant, const Schedule* running) {
  refuse_network(plant, "`reschedule`",
                 "Bring its `initial` stocks and its `downtime` up to date, and solve it again.");
  reading.time_unit = plant.time_unit;
  reading.start = plant.start;
  const Record record(reading.top(), {"now", "downtime", "orders", "cancel", "delays", "format"});
  check_format(record);
  Events events;
  record.require("now", events.now, &Value::future_instant, "Give the instant from which to plan again.");
  record.read("downtime", events.downtime, map_of(&Value::intervals));
  record.read("orders", events.orders, list_of(read_order));
  record.read("cancel", events.cancel, &Value::names);
  record.read("delays", events.delays, list_of(read_delay));

  Survey survey(plant);
  const Place top(survey);
  top.time("now", events.now);
  for (const auto& [vessel, stretches] : events.downtime) {
    top.at("downtime").known(vessel, vessel, survey.vessels);
    top.at("downtime").intervals(vessel, stretches);
  }
  validate_orders(top, events);
  validate_delays(top, events.delays, running);
  reading.adopt(survey.errors, survey.warnings);
  reading.finish();
  return events;
}

}  // namespace batchwright
