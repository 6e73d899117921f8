// Models, a stage's use of one, and profiles.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/notation.hpp"
#include "io/process_files.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io {
namespace {

/// A number is kept in its shortest form, so that a plant that is written reads back the same.
std::string read_formula(const Value& value) {
  if (!value.is_scalar()) {
    value.expected("a number or an expression");
    return "0";
  }
  if (!parse_number(value.node().text)) return value.text();
  std::string text;
  append_exact(text, value.number());
  return text;
}

/// One number is both ends.
MinMax read_min_max(const Value& value) {
  if (value.is_list() || value.is_null()) {
    value.expected("a number, or {min: ..., max: ...}");
    return {0, 0};
  }
  if (value.is_scalar()) {
    const double number = value.number();
    return {number, number};
  }
  const Record record(value, {"min", "max"});
  MinMax range;
  if (const auto min = record.find("min"); min && parse_number(min->node().text) != -HUGE_VAL)
    range.min = min->number();
  if (const auto max = record.find("max"); max && parse_number(max->node().text) != HUGE_VAL) range.max = max->number();
  return range;
}

ProcessChoice read_choice(const Value& value) {
  const MinMax range = read_min_max(value);
  if (!range.min || !range.max) value.error("needs both a `min` and a `max`", "Give the range that the plant allows.");
  return {value.key(), range.min.value_or(0), range.max.value_or(0)};
}

ProcessState read_state(const Value& value) { return {value.key(), read_formula(value)}; }
NamedExpression read_intermediate(const Value& value) { return {value.key(), read_formula(value)}; }

void read_rates(const Value& rates, std::vector<ProcessState>& states) {
  std::vector<std::string_view> lacking;
  for (const ProcessState& state : states) {
    if (rates.node().child(state.name) == nullptr) lacking.push_back(state.name);
  }
  for (const Value& entry : rates.entries()) {
    if (const auto state = std::ranges::find(states, entry.key(), &ProcessState::name); state != states.end()) {
      state->rate = read_formula(entry);
    } else if (const auto meant = nearest_word(entry.node().key, lacking)) {
      entry.error("unknown state " + in_quotes(entry.node().key), suggestion(entry.node().key, lacking));
      std::erase(lacking, *meant);
    } else {
      entry.error("unknown state " + in_quotes(entry.node().key), "List it under `states`, with its initial value.");
    }
  }
  if (!rates.is_map()) return;
  for (const std::string_view name : lacking) {
    rates.reading().missing(rates.node(), name, "Each state needs a rate; write 0 for one that stays as it is.");
  }
}

NamedSeries read_series(const Value& value) { return {value.key(), read_each(value.items(), &Value::number)}; }

}  // namespace

ProcessModel read_model(const Value& value) {
  const Record record(
      value, {"parameters", "states", "controls", "decisions", "intermediates", "rates", "limits", "collocation"});
  ProcessModel model{value.key()};
  record.read("parameters", model.parameters, map_of(&Value::number));
  record.require("states", model.states, named(read_state), "Give each its initial value, as in {a: 1, b: 0}.");
  record.read("controls", model.controls, named(read_choice));
  record.read("decisions", model.decisions, named(read_choice));
  record.read("intermediates", model.intermediates, named(read_intermediate));
  if (const auto rates = record.need("rates", "Give each state its rate of change, as in {a: -k*a, b: k*a}.")) {
    if (!model.states.empty()) read_rates(*rates, model.states);
  }
  record.read("limits", model.limits, map_of(read_min_max));
  record.read("collocation", model.collocation, keyword(kCollocations));
  return model;
}

Dynamics read_dynamics(const Value& value) {
  const Record record(value, {"model", "parameters", "initial", "amount", "cost", "impact", "final", "limits"});
  Dynamics dynamics;
  record.require("model", dynamics.model, &Value::text, "Name one of the plant's `models`.");
  record.read("parameters", dynamics.parameters, map_of(&Value::number));
  record.read("initial", dynamics.initial, map_of(read_formula));
  record.read("amount", dynamics.amount, read_formula);
  record.read("cost", dynamics.cost, read_formula);
  record.read("impact", dynamics.impact, read_formula);
  record.read("final", dynamics.final, map_of(read_min_max));
  record.read("limits", dynamics.limits, map_of(read_min_max));
  return dynamics;
}

std::vector<NamedValue> read_named_values(const Value& value) {
  return read_each(value.entries(), [](const Value& entry) { return NamedValue{entry.key(), entry.number()}; });
}

Profile read_profile(const Value& value) {
  const Record record(value);
  Profile profile;
  record.read("time", profile.time, list_of(&Value::duration));
  record.read("controls", profile.controls, named(read_series));
  record.read("states", profile.states, named(read_series));
  record.read("decisions", profile.decisions, read_named_values);
  return profile;
}

}  // namespace batchwright::io
