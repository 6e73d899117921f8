// Models, and each stage's use of one.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "plant/curve.hpp"
#include "plant/process.hpp"
#include "plant/spelling.hpp"
#include "plant/validate/parts.hpp"

namespace batchwright::validation {
namespace {

/// Each step of an integration factorises a dense matrix of the states.
constexpr std::size_t kMostStates = 200;
constexpr std::size_t kMostModelNames = 2000;

using Words = std::vector<std::string_view>;

template <class Things>
Words names_of(const Things& things) {
  Words names;
  for (const auto& thing : things) names.push_back(thing.name);
  return names;
}

Words joined(std::initializer_list<Words> lists) {
  Words all;
  for (const Words& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

bool among(const Words& words, std::string_view word) { return std::ranges::find(words, word) != words.end(); }

/// A model's names by kind.
struct Vocabulary {
  explicit Vocabulary(const ProcessModel& model)
      : states(names_of(model.states)),
        controls(names_of(model.controls)),
        decisions(names_of(model.decisions)),
        intermediates(names_of(model.intermediates)) {
    for (const auto& parameter : model.parameters) parameters.push_back(parameter.first);
  }

  [[nodiscard]] Words constants() const { return joined({parameters, decisions}); }
  [[nodiscard]] Words all() const { return joined({controls, intermediates, states, parameters, decisions}); }
  [[nodiscard]] bool too_large() const { return states.size() > kMostStates || all().size() > kMostModelNames; }

  Words parameters;
  Words states;
  Words controls;
  Words decisions;
  Words intermediates;
};

/// The names that one kind of expression may use, and what to say of the model's others.
struct Allowance {
  Words allowed;
  Words others;
  std::string_view rule;

  [[nodiscard]] std::string fix_for(std::string_view name) const {
    return among(others, name) ? std::string(rule) : suggestion(name, allowed);
  }
};

void validate_formula(const Place& place, std::string_view key, const std::string& text, const Allowance& allowance) {
  try {
    const Expression parsed(text, allowance.allowed);
    const auto is_name = [](const Expression::Step& step) { return step.operation == Expression::Operation::name; };
    if (std::ranges::none_of(parsed.steps(), is_name) && !std::isfinite(parsed.value({}))) {
      place.error(key, in_quotes(text) + " has no finite value");
    }
  } catch (const ExpressionError& fault) {
    const std::string& name = fault.unknown_name;
    std::string fix = "An expression has numbers with a decimal point, names, + - * / ^, brackets, exp, log and sqrt.";
    if (name == "t") {
      fix = "Only a stage's amount, cost and impact know `t`. For the time so far, add a state whose rate is 1.";
    } else if (!name.empty() && text.find(name + '(') == text.npos && !place.survey().errors.full()) {
      fix = allowance.fix_for(name);
    }
    place.error(key, fmt::format("in {}: {}", in_quotes(text), fault.what()), fix);
  }
}

void validate_ends(const Place& place, const MinMax& range) {
  if (!range.min && !range.max) place.warn("", "has no effect without a `min` or a `max`");
  if (place.number("min", range.min) && place.number("max", range.max) && range.min && range.max &&
      *range.min > *range.max) {
    place.error("", fmt::format("min {} is more than max {}", *range.min, *range.max));
  }
}

void validate_limits(const Place& place, const std::map<std::string, MinMax>& limits, const Allowance& allowance) {
  for (const auto& [name, range] : limits) {
    if (!among(allowance.allowed, name)) {
      place.error(name, in_quotes(name) + " cannot be limited here", allowance.fix_for(name));
    }
    validate_ends(place.at(name), range);
  }
}

Allowance along_the_way(const Vocabulary& words) {
  return {joined({words.states, words.intermediates}), words.all(),
          "Limits are on states and intermediates. A control or a decision has its own min and max."};
}

void validate_model_names(const Place& place, const Vocabulary& words) {
  Words seen;
  for (const auto& [key, names] : {std::pair{"parameters", &words.parameters},
                                   {"states", &words.states},
                                   {"controls", &words.controls},
                                   {"decisions", &words.decisions},
                                   {"intermediates", &words.intermediates}}) {
    for (const std::string_view name : *names) {
      if (!is_expression_name(name) || name == "t") {
        place.at(key).error(
            name, in_quotes(name) + " cannot be a name in an expression",
            "Use the letters A to Z, digits and _, with no digit first; t, exp, log and sqrt are taken.");
      } else if (among(seen, name)) {
        place.at(key).error(name, "the model has something else called " + in_quotes(name), "Give each its own name.");
      }
      seen.push_back(name);
    }
  }
}

void validate_model(const Place& place, const ProcessModel& model) {
  const Vocabulary words(model);
  if (model.states.empty()) place.error("states", "the model has no states", "Write, for example, {a: 1, b: 0}.");
  if (words.too_large()) {
    return place.error("", "the model is too large",
                       fmt::format("The most is {} states, and {} names in all.", kMostStates, kMostModelNames));
  }
  validate_model_names(place, words);
  for (const auto& [name, value] : model.parameters) place.at("parameters").number(name, value);
  for (const auto& [name, min, max] : model.controls) validate_ends(place.at("controls").at(name), {min, max});
  for (const auto& [name, min, max] : model.decisions) validate_ends(place.at("decisions").at(name), {min, max});

  Allowance running{joined({words.states, words.controls, words.constants()}), words.all(),
                    "An intermediate may use only those listed before it."};
  for (const auto& [name, expression] : model.intermediates) {
    validate_formula(place.at("intermediates"), name, expression, running);
    running.allowed.push_back(name);
  }
  const Allowance initial{words.constants(), words.all(), "An initial value may use only parameters and decisions."};
  for (const ProcessState& state : model.states) {
    validate_formula(place.at("states"), state.name, state.initial, initial);
    validate_formula(place.at("rates"), state.name, state.rate, running);
  }
  validate_limits(place.at("limits"), model.limits, along_the_way(words));
}

/// Those that depend on no control, and so have a value at the end.
Words settled_intermediates(const ProcessModel& model, const Vocabulary& words) {
  const Words all = words.all();
  Words settled;
  for (const auto& [name, text] : model.intermediates) {
    const auto unsettles = [&](const Expression::Step& step) {
      return step.operation == Expression::Operation::name &&
             step.name < words.controls.size() + words.intermediates.size() && !among(settled, all[step.name]);
    };
    try {
      if (std::ranges::none_of(Expression(text, all).steps(), unsettles)) settled.push_back(name);
    } catch (const ExpressionError&) {
      settled.push_back(name);  // The model's own validation reports it.
    }
  }
  return settled;
}

void validate_initial(const Place& place, const Dynamics& dynamics, const Vocabulary& words,
                      const ProcessModel* feeder) {
  const Allowance initial{joined({feeder != nullptr ? names_of(feeder->states) : Words{}, words.constants()}),
                          words.all(),
                          "It may use parameters, decisions, and the states of the recipe's previous dynamic stage."};
  for (const auto& [state, text] : dynamics.initial) {
    if (!among(words.states, state)) {
      place.error(state, "unknown state " + in_quotes(state), suggestion(state, words.states));
    }
    validate_formula(place, state, text, initial);
  }
}

void validate_outcome(const Place& place, const Dynamics& dynamics, const ProcessModel& model) {
  const Vocabulary words(model);
  const Words at_end = joined({words.states, settled_intermediates(model, words)});
  const Allowance outcome{joined({at_end, words.constants(), {"t"}}), words.all(),
                          "It depends on a control, which has no final value. Add a state that sums it."};
  if (dynamics.amount) validate_formula(place, "amount", *dynamics.amount, outcome);
  validate_formula(place, "cost", dynamics.cost, outcome);
  validate_formula(place, "impact", dynamics.impact, outcome);
  validate_limits(place.at("final"), dynamics.final,
                  {at_end, words.all(), "`final` is for states, and intermediates that depend on no control."});
}

void require_overlap(const Place& place, const std::map<std::string, MinMax>& ranges,
                     const std::map<std::string, MinMax>& limits, std::string_view whose) {
  for (const auto& [name, range] : ranges) {
    const auto limit = limits.find(name);
    if (limit == limits.end()) continue;
    if (range.min.value_or(-HUGE_VAL) > limit->second.max.value_or(HUGE_VAL) ||
        range.max.value_or(HUGE_VAL) < limit->second.min.value_or(-HUGE_VAL)) {
      place.error(name, fmt::format("no value of {} is within both this and the {} `limits`", name, whose));
    }
  }
}

}  // namespace

void validate_models(const Place& top) {
  const Plant& plant = top.plant();
  const Names names("model", plant.models, &ProcessModel::name);
  Names used("model");
  for (const Product& product : plant.products) {
    for (const Stage& stage : product.recipe) {
      if (stage.dynamics) used.add(stage.dynamics->model);
    }
  }
  for (std::size_t i = 0; i < plant.models.size(); ++i) {
    const Place place = top.at("models").at(plant.models[i].name);
    place.own_name("", i, names);
    validate_model(place, plant.models[i]);
    if (!used.find(plant.models[i].name))
      place.warn("", "no stage uses this model", "Name it in a stage's `dynamics`.");
  }
}

void validate_dynamics(const Place& place, const Dynamics& dynamics, const Product& product, std::size_t stage) {
  const Plant& plant = place.plant();
  const ProcessModel* model = find_model(plant, dynamics.model);
  if (model == nullptr) {
    place.known("model", dynamics.model, Names("model", plant.models, &ProcessModel::name));
    return;
  }
  const Vocabulary words(*model);
  if (model->states.empty() || words.too_large()) return;
  for (const auto& [name, value] : dynamics.parameters) {
    place.at("parameters").number(name, value);
    if (model->parameters.contains(name)) continue;
    place.at("parameters")
        .error(name, "unknown parameter " + in_quotes(name),
               words.parameters.empty() ? "Declare it in the model." : suggestion(name, words.parameters));
  }
  const ProcessModel* feeder = nullptr;
  for (std::size_t earlier = 0; earlier < stage; ++earlier) {
    if (const auto& other = product.recipe[earlier].dynamics) feeder = find_model(plant, other->model);
  }
  validate_initial(place.at("initial"), dynamics, words, feeder);
  validate_outcome(place, dynamics, *model);
  validate_limits(place.at("limits"), dynamics.limits, along_the_way(words));
  require_overlap(place.at("limits"), dynamics.limits, model->limits, "model's");
  require_overlap(place.at("final"), dynamics.final, model->limits, "model's");
  require_overlap(place.at("final"), dynamics.final, dynamics.limits, "stage's");
  if (dynamics.amount && sizing_stage(product) != stage) {
    place.warn("amount", "has no effect, as a later stage gives the batch its amount");
  }
}

}  // namespace batchwright::validation
