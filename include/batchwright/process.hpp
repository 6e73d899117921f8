#pragma once

// What happens inside a stage: a model of the process, and the stage's use of it. docs/dynamics.md gives the meanings.

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace batchwright {

/// An absent end is no limit.
struct MinMax {
  std::optional<double> min;
  std::optional<double> max;
  bool operator==(const MinMax&) const = default;
};

struct ProcessState {
  std::string name;
  std::string initial = "0";  ///< A number, or an expression in the parameters and the decisions.
  std::string rate = "0";
  bool operator==(const ProcessState&) const = default;
};

/// Something that the solver chooses between two values.
struct ProcessChoice {
  std::string name;
  double min = 0;
  double max = 0;
  bool operator==(const ProcessChoice&) const = default;
};

struct NamedExpression {
  std::string name;
  std::string expression;
  bool operator==(const NamedExpression&) const = default;
};

enum class Collocation { radau, legendre };

struct ProcessModel {
  std::string name;
  std::map<std::string, double> parameters;
  std::vector<ProcessState> states;
  std::vector<ProcessChoice> controls;         ///< They may change all through the batch.
  std::vector<ProcessChoice> decisions;        ///< One value for each batch.
  std::vector<NamedExpression> intermediates;  ///< Each may use those before it.
  std::map<std::string, MinMax> limits;        ///< On states and intermediates, at every instant.
  Collocation collocation = Collocation::radau;
  bool operator==(const ProcessModel&) const = default;
};

struct Dynamics {
  std::string model;
  std::map<std::string, double> parameters;  ///< Overrides.
  /// State -> an expression in the final states of the recipe's previous dynamic stage. It overrides the model's.
  std::map<std::string, std::string> initial;
  std::optional<std::string> amount;  ///< Absent: the batch keeps its size.
  std::string cost = "0";
  std::string impact = "0";
  std::map<std::string, MinMax> final;
  std::map<std::string, MinMax> limits;  ///< They hold besides the model's.
  bool operator==(const Dynamics&) const = default;
};

}  // namespace batchwright
