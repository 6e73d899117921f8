#pragma once

// Goals and limits as linear inequalities over a schedule's totals.

#include <optional>
#include <vector>

#include "problem/goal.hpp"

namespace batchwright::exact {

/// What a ratio is divided by.
enum class Divisor { none, makespan, amount };

/// "A sum of terms is at most `level`", as: the weighted totals plus `constant` are at most 0. A ratio N / D has the
/// form N - level * D, which says the same while D is positive; at D = 0 the ratio is 0.
struct Inequality {
  Totals weights;
  double constant = 0;
  double level = 0;
  Divisor divisor = Divisor::none;

  [[nodiscard]] double weigh(const Burden& burden) const;
  /// What making one batch adds, without its stages and cleanings.
  [[nodiscard]] double weigh(const ProblemProduct& product) const;
  /// Whether something happening sooner, or later, can help to keep it.
  [[nodiscard]] bool gains_by_haste() const;
  [[nodiscard]] bool gains_by_delay() const;
  /// Whether delay can help however late it already is.
  [[nodiscard]] bool gains_without_end() const { return weights.makespan < 0 || weights.tardiness < 0; }
};

/// Nothing if the terms have no linear form: a ratio beside terms that are not ratios to the same divisor.
std::optional<Inequality> at_most(const std::vector<Term>& terms, double level);

}  // namespace batchwright::exact
