#pragma once

// What a run minimises, and the limits that it keeps.

#include <string>
#include <vector>

#include "problem/plan.hpp"
#include "problem/problem.hpp"

namespace batchwright {

/// The sums that every metric is made of. Times are in the plant's unit.
struct Totals {
  double makespan = 0;
  double tardiness = 0;
  double earliness = 0;
  double amount = 0;
  double revenue = 0;
  Burden burden;  ///< Its cost includes shortfall penalties.
};

Totals totals_of(const Problem& problem, const Plan& plan);

struct Metric {
  enum Kind { makespan, tardiness, earliness, burden, profit, profitability, productivity, relative_impact, amount };
  Kind kind = makespan;
  int entry = 0;  ///< Of a burden: cost, impact or a category.

  /// A ratio to nothing is 0.
  [[nodiscard]] double of(const Totals& totals) const;
  [[nodiscard]] bool maximised() const {
    return kind == profit || kind == profitability || kind == productivity || kind == amount;
  }
  [[nodiscard]] bool is_ratio() const {
    return kind == profitability || kind == productivity || kind == relative_impact;
  }
  bool operator==(const Metric&) const = default;
};

/// An objective, `amount`, or one of Problem::categories. Throws InputError for any other name.
Metric metric_named(const Problem& problem, const std::string& name);

struct Term {
  Metric metric;
  double weight = 1;
};

double sum_of(const std::vector<Term>& terms, const Totals& totals);

struct Limit {
  std::vector<Term> terms;
  double most = 0;  ///< Of their sum.

  /// How far the sum is over; 0 if by no more than a relative 1e-9.
  [[nodiscard]] double excess(const Totals& totals) const;
};

/// Minimise the sum of the terms. A metric that is maximised has a negative weight.
struct Goal {
  std::vector<Term> terms;
  std::vector<Limit> limits;

  static Goal best(Metric metric) { return {{{metric, metric.maximised() ? -1.0 : 1.0}}, {}}; }

  [[nodiscard]] double value(const Totals& totals) const { return sum_of(terms, totals); }
  [[nodiscard]] bool allows(const Totals& totals) const;
  /// Whether a term or a limit has a metric of this kind.
  [[nodiscard]] bool involves(Metric::Kind kind) const;
};

}  // namespace batchwright
