#include "exact/linear.hpp"

#include <numeric>

namespace batchwright::exact {
namespace {

Divisor divisor_of(const Metric& metric) {
  if (!metric.is_ratio()) return Divisor::none;
  return metric.kind == Metric::relative_impact ? Divisor::amount : Divisor::makespan;
}

/// Adds the term, or the numerator of a ratio.
void add(Totals& weights, const Term& term) {
  switch (term.metric.kind) {
    case Metric::makespan:
      weights.makespan += term.weight;
      break;
    case Metric::tardiness:
      weights.tardiness += term.weight;
      break;
    case Metric::earliness:
      weights.earliness += term.weight;
      break;
    case Metric::burden:
      weights.burden[term.metric.entry] += term.weight;
      break;
    case Metric::profit:
    case Metric::profitability:
      weights.revenue += term.weight;
      weights.burden[Burden::kCost] -= term.weight;
      break;
    case Metric::amount:
    case Metric::productivity:
      weights.amount += term.weight;
      break;
    case Metric::relative_impact:
      weights.burden[Burden::kImpact] += term.weight;
      break;
  }
}

}  // namespace

double Inequality::weigh(const Burden& burden) const {
  return std::inner_product(burden.entries.begin(), burden.entries.end(), weights.burden.entries.begin(), 0.0);
}

double Inequality::weigh(const ProblemProduct& product) const {
  return weigh(product.burden) + weights.amount * product.batch_size + weights.revenue * product.revenue;
}

bool Inequality::gains_by_haste() const {
  return weights.makespan > 0 || weights.tardiness > 0 || weights.earliness < 0;
}

bool Inequality::gains_by_delay() const { return gains_without_end() || weights.earliness > 0; }

std::optional<Inequality> at_most(const std::vector<Term>& terms, double level) {
  Inequality inequality{.level = level};
  std::optional<Divisor> divisor;
  for (const Term& term : terms) {
    if (term.weight == 0) continue;
    if (divisor && *divisor != divisor_of(term.metric)) return std::nullopt;
    divisor = divisor_of(term.metric);
    add(inequality.weights, term);
  }
  inequality.divisor = divisor.value_or(Divisor::none);
  if (inequality.divisor == Divisor::none) inequality.constant = -level;
  if (inequality.divisor == Divisor::makespan) inequality.weights.makespan = -level;
  if (inequality.divisor == Divisor::amount) inequality.weights.amount = -level;
  return inequality;
}

}  // namespace batchwright::exact
