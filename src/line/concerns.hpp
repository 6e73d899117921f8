#pragma once

// What the objectives and limits of a run care about, and the same as linear inequalities.

#include <optional>
#include <vector>

#include "problem/goal.hpp"

namespace batchwright::line {

/// A burden of the cleanings so far, of which less is better. It is held in whole quanta, so that equal sums of
/// decimals compare equal whatever their order.
struct Tally {
  int entry = 0;
  double quanta = 1;  ///< To one unit of the burden; negative if more of the burden is better.
};

struct Concerns {
  std::vector<Tally> tallies;  ///< A burden that can be too high and too low has two.
  bool time = false;
  bool tardiness = false;
  bool profitability = false;
};

/// Nothing if waiting could pay (earliness, a lower limit on the makespan), or the burdens differ too much in size.
/// Waiting also pays for the profitability of a schedule that makes a loss, which is left to the caller.
std::optional<Concerns> concerns_of(const Problem& problem, const Goal& goal);

/// A weight for each of the totals.
using Form = Totals;

double dot(const Form& form, const Totals& totals);
void add(Form& sum, const Form& form, double factor);

/// dot(form, totals) <= most.
struct Ceiling {
  Form form;
  double most = 0;
};

/// A ratio's numerator, or the whole of any other metric.
Form numerator_of(Metric metric);
/// What a metric is divided by; nothing but zeros if it is no ratio.
Form denominator_of(Metric metric);

/// The limit for schedules that make something. Nothing if it mixes a ratio with other terms, or rewards waiting.
std::optional<Ceiling> ceiling_of(const Limit& limit);

/// The sum with profitability taken as 0: the best that a schedule with a loss could approach by waiting.
double sum_at_best(const std::vector<Term>& terms, const Totals& totals);

}  // namespace batchwright::line
