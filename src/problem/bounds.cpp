#include "problem/bounds.hpp"

#include <algorithm>
#include <cmath>

#include "problem/bounds/counts.hpp"
#include "problem/bounds/times.hpp"

namespace batchwright {
namespace {

using namespace bounds;

/// When the resources can have supplied every task and the least cleaning that the plant can do with.
Tick cleaning_crews_done(const Paths& paths) {
  const Problem& problem = paths.problem;
  Tick done = 0;
  if (problem.history || problem.clock.rounded) return done;
  for (int resource = 0; resource < std::ssize(problem.capacities); ++resource) {
    const auto amount = [&](const std::vector<Need>& needs) {
      const auto need = std::ranges::find(needs, resource, &Need::resource);
      return need == needs.end() ? 0 : static_cast<double>(need->amount);
    };
    std::vector<double> prices;
    prices.reserve(problem.cleaning_options.size());
    for (const CleaningOption& option : problem.cleaning_options) {
      prices.push_back(amount(problem.cleaning_needs[option.rule]) * static_cast<double>(option.time));
    }
    double work = least_cleaning(paths, prices);
    if (work == 0) continue;
    for (const Step& step : paths.steps) {
      const Tick time = std::ranges::min_element(step.stage->modes, {}, &Mode::time)->time;
      work += amount(step.stage->needs) * static_cast<double>(time) * problem.products[step.product].fewest;
    }
    constexpr double kRoundOff = 1e-12;
    done = std::max(done, crew_supply(paths, resource, 1).when(static_cast<Work>(std::round(work * (1 - kRoundOff)))));
  }
  return done;
}

/// Adds a term that is a plain sum over batches and cleanings. Returns false for any other.
bool add_to(Prices& prices, const Term& term) {
  switch (term.metric.kind) {
    case Metric::burden:
      prices.burden[term.metric.entry] += term.weight;
      return true;
    case Metric::profit:
      prices.revenue += term.weight;
      prices.burden[Burden::kCost] -= term.weight;
      return true;
    case Metric::amount:
      prices.amount += term.weight;
      return true;
    default:
      return false;
  }
}

/// Of a time or a ratio, times its weight.
double least_term(const Paths& paths, const std::vector<Pool>& pools, Tick makespan, const Term& term) {
  const Metric::Kind kind = term.metric.kind;
  if (kind == Metric::profitability || kind == Metric::productivity) {
    Prices prices;
    add_to(prices, {{kind == Metric::profitability ? Metric::profit : Metric::amount}, term.weight});
    return least_per_time(paths, pools, prices, makespan);
  }
  if (term.weight < 0) return -kInfinity;
  if (kind == Metric::relative_impact) return term.weight * least_impact_per_amount(paths);
  if (kind == Metric::tardiness) return term.weight * least_tardiness(paths, pools);
  if (kind == Metric::earliness) return term.weight * least_earliness(paths);
  return term.weight * paths.problem.clock.time(std::max<Tick>(0, makespan - paths.slack));
}

}  // namespace

double cheap_bound(const Problem& problem, const Goal& goal) {
  const Paths paths(problem);
  // A running plant is never infeasible: what it cannot keep is waived.
  const double impossible = problem.history ? -kInfinity : kInfinity;
  if (paths.makespan >= kNever) return impossible;
  const std::vector<Pool> pools = pools_of(paths);
  const Tick makespan = std::max(least_makespan(paths, pools), cleaning_crews_done(paths));
  if (makespan >= kNever || makespan > paths.horizon || deadline_out_of_reach(paths, pools)) return impossible;

  double bound = 0;
  Prices prices;
  bool priced = false;
  for (const Term& term : goal.terms) {
    if (term.weight == 0) continue;
    if (add_to(prices, term)) {
      priced = true;
    } else {
      bound += least_term(paths, pools, makespan, term);
    }
  }
  return priced ? bound + least_sum(paths, pools, prices) : bound;
}

}  // namespace batchwright
