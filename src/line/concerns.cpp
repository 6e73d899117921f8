#include "line/concerns.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright::line {
namespace {

/// The greatest power of ten that keeps every sum well within the whole numbers of a double.
std::optional<double> quanta_of(const Problem& problem, int entry) {
  double largest = 0;
  for (const Burden& burden : problem.cleaning_burdens) largest = std::max(largest, std::abs(burden[entry]));
  if (largest == 0) return 1;
  const auto most_cleanings = static_cast<double>(problem.tasks.size() + problem.vessels.size());
  const double quanta = std::pow(10, std::floor(std::log10(1e15 / (largest * most_cleanings))));
  for (const Burden& burden : problem.cleaning_burdens) {
    const double scaled = burden[entry] * quanta;
    if (!(std::abs(scaled - std::round(scaled)) <= 1e-9 * std::abs(scaled))) return std::nullopt;
  }
  return quanta;
}

}  // namespace

std::optional<Concerns> concerns_of(const Problem& problem, const Goal& goal) {
  std::vector<Term> terms = goal.terms;
  for (const Limit& limit : goal.limits) terms.insert(terms.end(), limit.terms.begin(), limit.terms.end());

  Concerns concerns;
  concerns.time = problem.horizon != kNever ||
                  std::ranges::any_of(problem.orders, [](const auto& order) { return order.deadline != kNever; });
  for (const Term& term : terms) {
    Form form;
    add(form, numerator_of(term.metric), term.weight);
    const double by_time = form.makespan - term.weight * denominator_of(term.metric).makespan;
    if (form.earliness != 0 || form.tardiness < 0 || by_time < 0) return std::nullopt;
    concerns.tardiness |= form.tardiness > 0;
    concerns.time |= by_time > 0 || concerns.tardiness;
    concerns.profitability |= term.metric.kind == Metric::profitability;
    for (int entry = 0; entry < Burden::kSize; ++entry) {
      const double weight = form.burden[entry];
      const auto is_same = [&](const Tally& tally) { return tally.entry == entry && tally.quanta * weight > 0; };
      if (weight == 0 || std::ranges::any_of(concerns.tallies, is_same)) continue;
      const std::optional<double> quanta = quanta_of(problem, entry);
      if (!quanta) return std::nullopt;
      concerns.tallies.push_back({entry, std::copysign(*quanta, weight)});
    }
  }
  return concerns;
}

double dot(const Form& form, const Totals& totals) {
  double sum = form.makespan * totals.makespan + form.tardiness * totals.tardiness + form.amount * totals.amount +
               form.revenue * totals.revenue;
  for (int entry = 0; entry < Burden::kSize; ++entry) sum += form.burden[entry] * totals.burden[entry];
  return sum;
}

void add(Form& sum, const Form& form, double factor) {
  sum.makespan += factor * form.makespan;
  sum.tardiness += factor * form.tardiness;
  sum.earliness += factor * form.earliness;
  sum.amount += factor * form.amount;
  sum.revenue += factor * form.revenue;
  for (int entry = 0; entry < Burden::kSize; ++entry) sum.burden[entry] += factor * form.burden[entry];
}

Form numerator_of(Metric metric) {
  Form form;
  switch (metric.kind) {
    case Metric::makespan:
      form.makespan = 1;
      break;
    case Metric::tardiness:
      form.tardiness = 1;
      break;
    case Metric::earliness:
      form.earliness = 1;
      break;
    case Metric::burden:
      form.burden[metric.entry] = 1;
      break;
    case Metric::profit:
    case Metric::profitability:
      form.revenue = 1;
      form.burden[Burden::kCost] = -1;
      break;
    case Metric::relative_impact:
      form.burden[Burden::kImpact] = 1;
      break;
    case Metric::productivity:
    case Metric::amount:
      form.amount = 1;
      break;
  }
  return form;
}

Form denominator_of(Metric metric) {
  Form form;
  if (metric.is_ratio()) (metric.kind == Metric::relative_impact ? form.amount : form.makespan) = 1;
  return form;
}

std::optional<Ceiling> ceiling_of(const Limit& limit) {
  Ceiling ceiling{.most = limit.most};
  for (const Term& term : limit.terms) {
    add(ceiling.form, numerator_of(term.metric), term.weight);
    if (!term.metric.is_ratio()) continue;
    if (limit.terms.size() > 1) return std::nullopt;
    add(ceiling.form, denominator_of(term.metric), -limit.most);
    ceiling.most = 0;
  }
  if (ceiling.form.makespan < 0 || !std::isfinite(limit.most)) return std::nullopt;
  return ceiling;
}

double sum_at_best(const std::vector<Term>& terms, const Totals& totals) {
  double sum = 0;
  for (const Term& term : terms) {
    if (term.metric.kind != Metric::profitability) sum += term.weight * term.metric.of(totals);
  }
  return sum;
}

}  // namespace batchwright::line
