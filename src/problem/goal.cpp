#include "problem/goal.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "plant/spelling.hpp"

namespace batchwright {
namespace {

double ratio(double top, double bottom) { return bottom == 0 ? 0 : top / bottom; }

}  // namespace

Totals totals_of(const Problem& problem, const Plan& plan) {
  Totals totals;
  Tick makespan = 0;
  std::vector<Tick> completion(problem.orders.size());
  for (const ProblemProduct& product : problem.products) {
    int made = 0;
    for (const ProblemBatch& batch : std::span(problem.batches).subspan(product.first_batch, product.most)) {
      if (!plan.makes(batch)) continue;
      ++made;
      totals.burden += product.burden;
      Tick end = 0;
      for (int task = batch.first_task; const ProblemStage& stage : product.stages) {
        const PlannedTask& planned = plan.tasks[task++];
        totals.burden += stage.mode_on(planned.unit)->burden;
        end = planned.unload + stage.unload;
        makespan = std::max(makespan, end);
      }
      if (batch.order != kNone) completion[batch.order] = std::max(completion[batch.order], end);
    }
    totals.amount += made * product.batch_size;
    totals.revenue += made * product.revenue;
    totals.burden[Burden::kCost] += product.shortfall_cost(made);
  }
  for (const PlannedCleaning& cleaning : plan.cleanings) {
    const CleaningOption& option = problem.cleaning_options[cleaning.option];
    totals.burden += problem.cleaning_burdens[option.burden];
    makespan = std::max(makespan, cleaning.start + option.time);
  }
  if (problem.history) {
    for (const History::Cleaned& cleaning : problem.history->cleanings) {
      if (cleaning.option != kNone)
        totals.burden += problem.cleaning_burdens[problem.cleaning_options[cleaning.option].burden];
      makespan = std::max(makespan, cleaning.end);
    }
  }
  for (std::size_t index = 0; const ProblemOrder& order : problem.orders) {
    const Tick end = completion[index++];
    if (order.due == kNever || order.batches == 0) continue;
    (end > order.due ? totals.tardiness : totals.earliness) +=
        order.weight * problem.clock.time(std::abs(end - order.due));
  }
  totals.makespan = problem.clock.time(makespan);
  return totals;
}

double Metric::of(const Totals& totals) const {
  switch (kind) {
    case makespan:
      return totals.makespan;
    case tardiness:
      return totals.tardiness;
    case earliness:
      return totals.earliness;
    case burden:
      return totals.burden[entry];
    case profit:
      return totals.revenue - totals.burden[Burden::kCost];
    case profitability:
      return ratio(totals.revenue - totals.burden[Burden::kCost], totals.makespan);
    case productivity:
      return ratio(totals.amount, totals.makespan);
    case relative_impact:
      return ratio(totals.burden[Burden::kImpact], totals.amount);
    case amount:
      break;
  }
  return totals.amount;
}

Metric metric_named(const Problem& problem, const std::string& name) {
  std::map<std::string, Metric> known{{"makespan", {Metric::makespan}},
                                      {"tardiness", {Metric::tardiness}},
                                      {"earliness", {Metric::earliness}},
                                      {"cost", {Metric::burden, Burden::kCost}},
                                      {"profit", {Metric::profit}},
                                      {"impact", {Metric::burden, Burden::kImpact}},
                                      {"profitability", {Metric::profitability}},
                                      {"productivity", {Metric::productivity}},
                                      {"relative_impact", {Metric::relative_impact}},
                                      {"amount", {Metric::amount}}};
  for (int entry = Burden::kFirstCategory; const std::string& category : problem.categories) {
    known.emplace(category, Metric{Metric::burden, entry++});
  }
  if (const auto found = known.find(name); found != known.end()) return found->second;
  std::vector<std::string_view> names;
  names.reserve(known.size());
  for (const auto& [each, metric] : known) names.push_back(each);
  throw InputError({Diagnostic{.cause = "there is no metric " + in_quotes(name), .fix = suggestion(name, names)}});
}

double sum_of(const std::vector<Term>& terms, const Totals& totals) {
  double sum = 0;
  for (const Term& term : terms) sum += term.weight * term.metric.of(totals);
  return sum;
}

double Limit::excess(const Totals& totals) const {
  const double over = sum_of(terms, totals) - most;
  return over > 1e-9 * std::abs(most) + 1e-12 ? over : 0;
}

bool Goal::allows(const Totals& totals) const {
  return std::all_of(limits.begin(), limits.end(), [&](const Limit& limit) { return limit.excess(totals) == 0; });
}

bool Goal::involves(Metric::Kind kind) const {
  const auto has = [kind](const std::vector<Term>& some) {
    return std::any_of(some.begin(), some.end(), [kind](const Term& term) { return term.metric.kind == kind; });
  };
  return has(terms) || std::any_of(limits.begin(), limits.end(), [&](const Limit& limit) { return has(limit.terms); });
}

}  // namespace batchwright
