#pragma once

// The dynamic stages of a recipe, with their expressions differentiated.

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "backends/nonlinear.hpp"
#include "batchwright/plant.hpp"
#include "dynamics/scheme.hpp"
#include "plant/process.hpp"

namespace batchwright::dynamics {

struct Figures {
  double amount = 0;
  double cost = 0;
  double impact = 0;
};

/// The usual magnitudes, all above zero, by which variables are scaled and errors are judged.
struct Sizes {
  std::vector<double> slots;  ///< Up to `t`.
  Figures figures;
};

struct StageModel {
  StageModel(const Plant& plant, const Product& product, std::size_t index);

  [[nodiscard]] const Scheme& scheme() const { return scheme_of(process.collocation); }
  [[nodiscard]] bool is_limited() const { return !process.final.empty() || !process.limits.empty(); }

  std::size_t stage;  ///< In the recipe.
  Process process;
  Interval times;     ///< Over all of its units.
  std::string key;    ///< Of its `dynamics` in the plant file.
  std::string label;  ///< For messages: "stage 1 ('react') of 'A'".
  Sizes usual;        ///< Empty until first guesses have been made.

  /// From the time, the decisions and the states that it is fed: the initial states.
  std::unique_ptr<const nonlinear::Formula> start;
  // These take the states, the controls at an element's start and at its end, the decisions, the stage's time, and the
  // place in the element from 0 to 1.
  std::unique_ptr<const nonlinear::Formula> rates;    ///< Each times the stage's time.
  std::unique_ptr<const nonlinear::Formula> watched;  ///< The intermediates among `limits`. Null if there are none.
  std::unique_ptr<const nonlinear::Formula> finish;   ///< Amount, cost, impact, and then the subjects of `final`.
};

struct RecipeModel {
  RecipeModel(const Plant& plant, const Product& made);

  [[nodiscard]] bool is_limited() const;

  const Product& product;
  std::vector<StageModel> stages;     ///< The dynamic ones. Each may be fed by the one before it.
  std::optional<std::size_t> sizing;  ///< The one among them that gives the batch its amount.
};

/// Adds the expression to the graph, and gives its value. `slots` holds the graph's value for each name.
int add_expression(nonlinear::Graph& graph, const Expression& expression, std::span<const int> slots);

}  // namespace batchwright::dynamics
