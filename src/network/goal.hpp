#pragma once

// What a run minimises and the limits that it keeps, for a checked schedule and for a linear model.

#include <string>
#include <vector>

#include "backends/highs_model.hpp"
#include "batchwright/solve.hpp"
#include "network/network.hpp"

namespace batchwright::network {

/// The sums that every metric is made of, in a model's columns. A model sets `makespan` itself, to a column that no
/// run, hold or cleaning ends after (needed only if Goal::involves_makespan), and adds the rest through the functions.
struct Totals {
  linear::Sum makespan;
  linear::Sum tardiness;
  linear::Sum amount;
  linear::Sum revenue;
  linear::Sum cost;
  linear::Sum impact;

  /// So many runs of the mode, which take so much in all.
  void add_runs(const Network& network, const Mode& mode, const linear::Sum& count, const linear::Sum& taken);
  void add_cleanings(const Method& method, const linear::Sum& count);
  void add_lateness(const Order& order, const linear::Sum& lateness);
};

/// A makespan or an amount below this is nothing, and a ratio to it is 0.
inline constexpr double kLeastDivisor = 1e-4;

/// A metric with the sign that makes less better: `top`, or for a ratio `top` / `bottom`.
struct Fraction {
  linear::Sum top;
  linear::Sum bottom = 1;
};

class Goal {
 public:
  /// Throws InputError for a name that is no objective or metric of a network, or a limit on a metric's good side.
  Goal(std::string objective, std::vector<MetricLimit> limits);

  [[nodiscard]] const std::string& objective() const { return objective_; }
  [[nodiscard]] const std::vector<MetricLimit>& limits() const { return limits_; }
  /// From the objective's metric to the value that is minimised, and back.
  [[nodiscard]] double sign() const;
  [[nodiscard]] bool is_ratio() const;
  [[nodiscard]] bool involves_makespan() const;

  [[nodiscard]] double value(const Metrics& metrics) const { return sign() * metrics.at(objective_); }
  /// The metric of the first limit that is not kept, to the solver's tolerance; empty if all are.
  [[nodiscard]] std::string broken_limit(const Metrics& metrics) const;

  [[nodiscard]] Fraction minimised(const Totals& totals) const;
  /// Adds a row for each limit.
  void impose_limits(linear::Model& model, const Totals& totals) const;

 private:
  std::string objective_;
  std::vector<MetricLimit> limits_;
};

}  // namespace batchwright::network
