#pragma once

// Nonlinear programs as plain data. CasADi differentiates their formulas, and Ipopt finds a local optimum.

#include <functional>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

namespace batchwright::nonlinear {

inline constexpr double kNoBound = std::numeric_limits<double>::infinity();

/// Arithmetic on numbered values: the inputs first, then one for each node. A node uses only values before its own.
struct Graph {
  enum class Operation { number, add, subtract, multiply, divide, power, negate, exp, log, sqrt };
  struct Node {
    Operation operation = Operation::number;
    int left = 0;
    int right = 0;
    double number = 0;
  };

  int inputs = 0;
  std::vector<Node> nodes;
  std::vector<int> outputs;

  int add(const Node& node) {
    nodes.push_back(node);
    return inputs + static_cast<int>(nodes.size()) - 1;
  }
  int number(double value) { return add({.number = value}); }
};

/// A graph with its exact first and second derivatives. One thread at a time may use it.
class Formula {
 public:
  virtual ~Formula() = default;
  virtual void values(const double* inputs, double* outputs) const = 0;
  /// In the order of `first`.
  virtual void slopes(const double* inputs, double* entries) const = 0;
  /// Of the weighted sum of the outputs, in the order of `second`.
  virtual void curvatures(const double* inputs, const double* weights, double* entries) const = 0;

  std::vector<std::pair<int, int>> first;   ///< (output, input) for each slope that may not be zero.
  std::vector<std::pair<int, int>> second;  ///< (input, input) likewise, each pair once.
};

/// Throws MissingLibrary.
std::unique_ptr<const Formula> differentiate(const Graph& graph);

/// A variable of a program, or a constant in its place.
struct Term {
  int variable = -1;
  double constant = 0;
  static Term of(double value) { return {.constant = value}; }
};

/// Minimise the variables' costs, with each row's sum between its bounds. A row sums linear entries and the outputs of
/// formulas, so one small formula serves for thousands of rows, and a program costs next to nothing to set up.
struct Program {
  struct Variable {
    double start = 0;
    double lower = -kNoBound;
    double upper = kNoBound;
    double scale = 1;  ///< Its usual size.
    double cost = 0;
  };
  struct Row {
    double lower = 0;
    double upper = 0;
    double scale = 1;
  };
  struct Entry {
    int row = 0;
    int variable = 0;
    double factor = 0;
  };
  struct Call {
    const Formula* formula = nullptr;
    std::vector<Term> inputs;  ///< No variable twice.
    std::vector<int> rows;     ///< One for each output.
    double factor = 1;
  };

  std::vector<Variable> variables;
  std::vector<Row> rows;
  std::vector<Entry> entries;
  std::vector<Call> calls;
  double cost_scale = 1;

  Term variable(const Variable& added) {
    variables.push_back(added);
    return {.variable = static_cast<int>(variables.size()) - 1};
  }
  int row(const Row& added) {
    rows.push_back(added);
    return static_cast<int>(rows.size()) - 1;
  }
  void add(int row, Term term, double factor) {
    if (term.variable >= 0) {
      entries.push_back({row, term.variable, factor});
    } else {
      rows[row].lower -= factor * term.constant;
      rows[row].upper -= factor * term.constant;
    }
  }
};

struct Settings {
  bool warm = false;  ///< The start is near an optimum.
  double tolerance = 1e-8;
  int most_iterations = 300;
  std::function<bool()> should_stop;  ///< Asked at each iteration, on the caller's thread.
};

struct Solution {
  bool converged = false;  ///< A failure proves nothing: the search is local.
  double cost = 0;
  std::vector<double> values;
  std::vector<double> prices;  ///< By row: how fast the cost grows as the row's bounds are raised.

  [[nodiscard]] double at(Term term) const { return term.variable >= 0 ? values[term.variable] : term.constant; }
};

/// Prints nothing, and reads no options file. Throws MissingLibrary.
Solution minimise(const Program& program, const Settings& settings);

// What the module exports.
extern "C" {
[[gnu::visibility("default")]] const Formula* batchwright_differentiate(const Graph& graph);
[[gnu::visibility("default")]] void batchwright_minimise(const Program& program, const Settings& settings,
                                                         Solution& solution);
}

}  // namespace batchwright::nonlinear
