// How the search reads a goal: which totals matter, and how much.

#include <algorithm>
#include <cmath>

#include "problem/each_total.hpp"
#include "search/judge.hpp"

namespace batchwright::search {
namespace {

Totals slopes_of(const std::vector<Term>& terms, Totals at) {
  Totals slopes;
  const double level = sum_of(terms, at);
  for_each_total(at, slopes, [&](double& total, double& slope) {
    const double was = total;
    const double step = 1e-3 * std::max(1.0, std::abs(was));
    total += step;
    slope = (sum_of(terms, at) - level) / step;
    total = was;
  });
  return slopes;
}

Totals typical_spread(const Layout& layout) {
  const Problem& problem = layout.problem;
  Totals spread;
  double weights = 0;
  for (const ProblemOrder& order : problem.orders) weights += order.weight;
  spread.makespan = layout.typical_time * problem.clock.time(1);
  spread.tardiness = spread.earliness = spread.makespan * weights / std::max<double>(1, std::ssize(problem.orders));

  const double tasks = std::max<double>(1, std::ssize(problem.tasks));
  for (const ProblemProduct& product : problem.products) {
    // A batch more or less is a far larger step than the others, so it counts for a part.
    const double optional = 0.1 * (product.most - product.fewest) / std::max<double>(1, layout.batches());
    spread.amount += optional * product.batch_size;
    spread.revenue += optional * (std::abs(product.revenue) + product.shortfall_penalty * product.batch_size);
    for (int entry = 0; entry < Burden::kSize; ++entry) {
      spread.burden[entry] += optional * std::abs(product.burden[entry]);
      for (const ProblemStage& stage : product.stages) {
        const auto [least, most] =
            std::minmax_element(stage.modes.begin(), stage.modes.end(),
                                [entry](const Mode& a, const Mode& b) { return a.burden[entry] < b.burden[entry]; });
        spread.burden[entry] += product.most * (most->burden[entry] - least->burden[entry]) / tasks;
      }
    }
  }
  const double cleanings = std::max<double>(1, std::ssize(problem.cleaning_burdens) - 1);
  for (const Burden& burden : problem.cleaning_burdens) {
    for (int entry = 0; entry < Burden::kSize; ++entry) spread.burden[entry] += std::abs(burden[entry]) / cleanings;
  }
  return spread;
}

/// Totals of about the right size, for the slopes of ratios before there is a schedule.
Totals rough_totals(const Layout& layout) {
  const Problem& problem = layout.problem;
  Totals totals;
  for (const ProblemBatch& batch : problem.batches) {
    totals.amount += problem.products[batch.product].batch_size;
    totals.revenue += problem.products[batch.product].revenue;
    totals.burden += problem.products[batch.product].burden;
  }
  totals.makespan = layout.typical_time * problem.clock.time(1) * (1 + layout.batches());
  return totals;
}

}  // namespace

Judge::Judge(const Layout& layout, Goal goal)
    : layout_(layout), problem_(layout.problem), timing_(layout), slack_(layout), spread_(typical_spread(layout)) {
  aim_at(std::move(goal));
}

void Judge::aim_at(Goal goal) {
  goal_ = std::move(goal);
  earliness_ = goal_.involves(Metric::earliness);
  tardiness_ = goal_.involves(Metric::tardiness);
  const auto by_length = [](const Term& term) {
    return term.metric.kind == Metric::makespan || term.metric.kind == Metric::profitability ||
           term.metric.kind == Metric::productivity;
  };
  length_counts_ = std::any_of(goal_.terms.begin(), goal_.terms.end(), by_length);
  end_limit_ = kNever;
  for (const Limit& limit : goal_.limits) {
    if (limit.terms.size() == 1 && limit.terms[0].metric.kind == Metric::makespan && limit.terms[0].weight > 0) {
      const double ticks = limit.most / limit.terms[0].weight / problem_.clock.time(1) + 1e-6;
      end_limit_ = static_cast<Tick>(std::clamp(ticks, 0.0, static_cast<double>(end_limit_)));
    } else {
      length_counts_ = length_counts_ || std::any_of(limit.terms.begin(), limit.terms.end(), by_length);
    }
  }
  burdens_ = everything_;
  for (const Metric::Kind kind : {Metric::burden, Metric::profit, Metric::profitability, Metric::productivity,
                                  Metric::relative_impact, Metric::amount}) {
    burdens_ = burdens_ || goal_.involves(kind);
  }
  hard_limits_ = problem_.horizon != kNever || end_limit_ != kNever || !layout_.capped.empty() ||
                 std::any_of(problem_.orders.begin(), problem_.orders.end(),
                             [](const ProblemOrder& order) { return order.deadline != kNever; });
  weigh(rough_totals(layout_), 1);
}

void Judge::stay_close_to(const Running& running) {
  running_ = &running;
  timing_.running = &running.plan;
}

double Judge::typical_change(const Totals& slopes) const {
  double change = 0;
  for_each_total(slopes, spread_, [&](double slope, double spread) { change += std::abs(slope) * spread; });
  return change > 0 ? change : 1;
}

void Judge::weigh(const Totals& totals, double limit_weight) {
  const Totals at = totals.makespan > 0 && totals.amount > 0 ? totals : rough_totals(layout_);
  weighed_at_ = at;
  Totals mixed;
  const auto mix_in = [&](const std::vector<Term>& terms, double weight) {
    const Totals slopes = slopes_of(terms, at);
    const double gain = typical_change(slopes);
    for_each_total(mixed, slopes, [&](double& sum, double slope) { sum += weight * slope / gain; });
    return gain;
  };
  gain_ = mix_in(goal_.terms, 1);
  limit_gains_.clear();
  for (const Limit& limit : goal_.limits) limit_gains_.push_back(mix_in(limit.terms, limit_weight));

  const double tick = problem_.clock.time(1);
  urgency_ = {std::max(0.0, mixed.makespan) * tick, mixed.tardiness * tick, mixed.earliness * tick,
              2 / layout_.typical_time};
  prices.burden = mixed.burden;
  prices.burdens_matter = mixed.burden != Burden{};
}

SlackLimits Judge::slack_limits(const Draft& draft) const {
  return {length_counts_ ? std::min(end_limit_, makespan_of(draft) + draft.stretch) : end_limit_, tardiness_};
}

}  // namespace batchwright::search
