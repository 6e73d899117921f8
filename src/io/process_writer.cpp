#include "io/notation.hpp"
#include "io/process_files.hpp"

namespace batchwright::io {
namespace {

void write_formula(Emitter& out, const std::string& text) {
  const auto number = parse_number(text);
  number ? out.value(*number) : out.value(text);
}

void write_min_max(Emitter& out, const MinMax& range) {
  out.map(Emitter::Shape::one_line, [&] {
    out.entry_if_set("min", range.min);
    out.entry_if_set("max", range.max);
  });
}

void write_number(Emitter& out, double number) { out.value(number); }

template <class Thing, class Write>
void write_map(Emitter& out, std::string_view key, const std::map<std::string, Thing>& things, Write write) {
  if (things.empty()) return;
  out.key(key).map(Emitter::Shape::one_line, [&] {
    for (const auto& [name, thing] : things) write(out.key(name), thing);
  });
}

template <class Thing>
void write_formulas(Emitter& out, Emitter::Shape shape, const std::vector<Thing>& things, std::string Thing::*text) {
  out.map(shape, [&] {
    for (const Thing& thing : things) write_formula(out.key(thing.name), thing.*text);
  });
}

void write_choices(Emitter& out, const std::vector<ProcessChoice>& choices) {
  out.map(Emitter::Shape::one_line, [&] {
    for (const auto& [name, min, max] : choices) write_min_max(out.key(name), {min, max});
  });
}

void write_tidied(Emitter& out, const std::vector<double>& values) {
  out.list(Emitter::Shape::one_line, values, [&](double value) { out.value(tidied(value)); });
}

void write_series(Emitter& out, const std::vector<NamedSeries>& all) {
  out.map(Emitter::Shape::one_line, [&] {
    for (const auto& [name, values] : all) write_tidied(out.key(name), values);
  });
}

}  // namespace

void write_model(Emitter& out, const ProcessModel& model) {
  using enum Emitter::Shape;
  out.map(lines, [&] {
    write_map(out, "parameters", model.parameters, write_number);
    write_formulas(out.key("states"), one_line, model.states, &ProcessState::initial);
    write_choices(out.key("controls"), model.controls);
    if (!model.decisions.empty()) write_choices(out.key("decisions"), model.decisions);
    if (!model.intermediates.empty()) {
      write_formulas(out.key("intermediates"), lines, model.intermediates, &NamedExpression::expression);
    }
    write_formulas(out.key("rates"), lines, model.states, &ProcessState::rate);
    write_map(out, "limits", model.limits, write_min_max);
    out.entry_unless("collocation", word_for(model.collocation, kCollocations), "radau");
  });
}

void write_dynamics(Emitter& out, const Dynamics& dynamics) {
  out.map(Emitter::Shape::lines, [&] {
    out.key("model").value(dynamics.model);
    write_map(out, "parameters", dynamics.parameters, write_number);
    write_map(out, "initial", dynamics.initial, write_formula);
    if (dynamics.amount) write_formula(out.key("amount"), *dynamics.amount);
    if (dynamics.cost != "0") write_formula(out.key("cost"), dynamics.cost);
    if (dynamics.impact != "0") write_formula(out.key("impact"), dynamics.impact);
    write_map(out, "final", dynamics.final, write_min_max);
    write_map(out, "limits", dynamics.limits, write_min_max);
  });
}

void write_profile(Emitter& out, const Profile& profile) {
  out.map(Emitter::Shape::one_line, [&] {
    write_tidied(out.key("time"), profile.time);
    write_series(out.key("controls"), profile.controls);
    write_series(out.key("states"), profile.states);
    if (!profile.decisions.empty()) write_named_values(out.key("decisions"), profile.decisions);
  });
}

void write_named_values(Emitter& out, const std::vector<NamedValue>& values) {
  out.map(Emitter::Shape::one_line, [&] {
    for (const auto& [name, value] : values) out.key(name).value(tidied(value));
  });
}

void write_unit_time(Emitter& out, const UnitTime& mode) {
  if (!mode.range) return out.value(mode.time);
  const TimeRange& range = *mode.range;
  out.map(Emitter::Shape::one_line, [&] {
    out.key("min").value(range.min);
    out.key("max").value(range.max);
    out.entry_if_set("nominal", range.nominal);
  });
}

}  // namespace batchwright::io
