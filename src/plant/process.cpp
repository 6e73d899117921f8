#include "plant/process.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright {
namespace {

/// The names that an expression may use, each with the slot or the number that it stands for.
class Scope {
 public:
  void add_slots(const std::vector<std::string>& names, std::size_t from, std::size_t to) {
    for (std::size_t slot = from; slot < to; ++slot) {
      names_.push_back(names[slot]);
      meanings_.push_back({Expression::Operation::name, 0, slot});
    }
  }

  /// The stage's come first, and so hide the model's.
  void add_parameters(const Dynamics& dynamics, const ProcessModel& model) {
    for (const auto* parameters : {&dynamics.parameters, &model.parameters}) {
      for (const auto& [name, value] : *parameters) {
        names_.push_back(name);
        meanings_.push_back({Expression::Operation::number, value});
      }
    }
  }

  [[nodiscard]] Expression parse(std::string_view text) const {
    Expression expression(text, names_);
    expression.substitute([&](std::size_t name) { return meanings_[name]; });
    return expression;
  }

 private:
  std::vector<std::string_view> names_;
  std::vector<Expression::Step> meanings_;
};

void tighten(std::vector<ProcessLimit>& limits, const std::map<std::string, MinMax>& stated,
             const std::vector<std::string>& names) {
  for (const auto& [name, range] : stated) {
    const std::size_t slot = std::ranges::find(names, name) - names.begin();
    auto limit = std::ranges::find(limits, slot, &ProcessLimit::slot);
    if (limit == limits.end()) limit = limits.insert(limit, {slot, -HUGE_VAL, HUGE_VAL});
    limit->min = std::max(limit->min, range.min.value_or(-HUGE_VAL));
    limit->max = std::min(limit->max, range.max.value_or(HUGE_VAL));
  }
}

std::vector<std::string> slot_names(const ProcessModel& model, const ProcessModel* feeder) {
  std::vector<std::string> names;
  const auto add = [&](const auto& things) {
    for (const auto& thing : things) names.push_back(thing.name);
  };
  add(model.states);
  add(model.controls);
  add(model.decisions);
  add(model.intermediates);
  names.emplace_back("t");
  if (feeder != nullptr) add(feeder->states);
  return names;
}

void parse_initial_states(Process& process, const Dynamics& dynamics, const ProcessModel& model) {
  Scope of_model;
  Scope of_stage;
  of_stage.add_slots(process.names, process.first_fed(), process.slots());
  for (Scope* scope : {&of_model, &of_stage}) {
    scope->add_slots(process.names, process.first_decision(), process.first_intermediate());
    scope->add_parameters(dynamics, model);
  }
  for (const ProcessState& state : model.states) {
    const auto stated = dynamics.initial.find(state.name);
    process.initial.push_back(stated == dynamics.initial.end() ? of_model.parse(state.initial)
                                                               : of_stage.parse(stated->second));
  }
}

bool reads_fed_states(const Process& process) {
  for (std::size_t slot = process.first_fed(); slot < process.slots(); ++slot) {
    if (std::ranges::any_of(process.initial, [&](const Expression& value) { return value.uses(slot); })) return true;
  }
  return false;
}

const Dynamics& dynamics_of(const Product& product, std::size_t stage) {
  const std::optional<Dynamics>& dynamics = product.recipe[stage].dynamics;
  if (!dynamics) throw std::logic_error("the stage has no dynamics");
  return *dynamics;
}

}  // namespace

Process::Process(const Plant& plant, const Product& product, std::size_t stage)
    : fed_by(previous_dynamic_stage(product, stage)) {
  const Dynamics& dynamics = dynamics_of(product, stage);
  const ProcessModel& model = *find_model(plant, dynamics.model);
  names = slot_names(model, fed_by ? find_model(plant, dynamics_of(product, *fed_by).model) : nullptr);
  controls = model.controls;
  decisions = model.decisions;
  collocation = model.collocation;

  Scope scope;
  scope.add_slots(names, 0, model.states.size() + controls.size() + decisions.size() + model.intermediates.size() + 1);
  scope.add_parameters(dynamics, model);
  for (const ProcessState& state : model.states) rates.push_back(scope.parse(state.rate));
  for (const NamedExpression& named : model.intermediates) intermediates.push_back(scope.parse(named.expression));
  if (dynamics.amount) amount = scope.parse(*dynamics.amount);
  cost = scope.parse(dynamics.cost);
  impact = scope.parse(dynamics.impact);
  tighten(final, dynamics.final, names);
  tighten(limits, model.limits, names);
  tighten(limits, dynamics.limits, names);

  parse_initial_states(*this, dynamics, model);
  if (reads_fed_states(*this)) return;
  fed_by.reset();
  names.resize(first_fed());
}

const ProcessModel* find_model(const Plant& plant, const std::string& name) {
  const auto model = std::ranges::find(plant.models, name, &ProcessModel::name);
  return model == plant.models.end() ? nullptr : &*model;
}

std::optional<std::size_t> previous_dynamic_stage(const Product& product, std::size_t stage) {
  while (stage-- > 0) {
    if (product.recipe[stage].dynamics) return stage;
  }
  return std::nullopt;
}

}  // namespace batchwright
