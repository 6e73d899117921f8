#pragma once

// A dynamic stage with its model looked up, its parameters put in and its expressions parsed.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "batchwright/plant.hpp"
#include "plant/expression.hpp"

namespace batchwright {

/// What a state or an intermediate must stay within. An open end is infinite.
struct ProcessLimit {
  std::size_t slot = 0;
  double min = 0;
  double max = 0;
};

/// Every expression reads one row of values, by slot:
///
///     states | controls | decisions | intermediates | t | final states of the recipe's previous dynamic stage
struct Process {
  /// The stage, which counts from 0, must have `dynamics`, in a plant that `validate` accepts.
  Process(const Plant& plant, const Product& product, std::size_t stage);

  std::vector<std::string> names;  ///< By slot.
  std::vector<ProcessChoice> controls;
  std::vector<ProcessChoice> decisions;
  std::vector<Expression> initial;        ///< By state. They read the decisions and the previous stage's states.
  std::vector<Expression> intermediates;  ///< Each reads states, controls, decisions and those before it.
  std::vector<Expression> rates;          ///< By state. They read what an intermediate may.
  /// These three are taken at the end. They read `t`, states, decisions, and intermediates that read no control.
  std::optional<Expression> amount;
  Expression cost;
  Expression impact;
  std::vector<ProcessLimit> final;
  std::vector<ProcessLimit> limits;  ///< At every instant: the model's and the stage's together, one for a slot.
  Collocation collocation = Collocation::radau;
  std::optional<std::size_t> fed_by;  ///< The previous dynamic stage, if `initial` reads its states.

  [[nodiscard]] std::size_t states() const { return rates.size(); }
  [[nodiscard]] std::size_t first_control() const { return states(); }
  [[nodiscard]] std::size_t first_decision() const { return first_control() + controls.size(); }
  [[nodiscard]] std::size_t first_intermediate() const { return first_decision() + decisions.size(); }
  [[nodiscard]] std::size_t time_slot() const { return first_intermediate() + intermediates.size(); }
  [[nodiscard]] std::size_t first_fed() const { return time_slot() + 1; }
  [[nodiscard]] std::size_t slots() const { return names.size(); }
};

/// Null if the plant has none of that name.
const ProcessModel* find_model(const Plant& plant, const std::string& name);

/// The last stage ahead of this one that has `dynamics`.
std::optional<std::size_t> previous_dynamic_stage(const Product& product, std::size_t stage);

}  // namespace batchwright
