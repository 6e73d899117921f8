#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <optional>

#include "exact/model/model.hpp"

namespace batchwright::exact {
namespace {

/// The most that a scaled sum may reach: well inside 64 bits, and exact as a double.
constexpr double kMostActivity = 0x1p53;
constexpr int kMostDecimals = 9;

/// A sum of variables with real coefficients.
struct RealSum {
  std::map<int, double> terms;
  double constant = 0;

  void add(const Sum& sum, double weight) {
    if (weight == 0) return;
    for (const auto& [variable, coefficient] : sum.terms) terms[variable] += weight * static_cast<double>(coefficient);
    constant += weight * static_cast<double>(sum.constant);
  }
};

/// Whole but for the round-off of doubles.
bool is_whole(double number) {
  return std::abs(number - std::round(number)) <= std::min(1e-4, 1e-13 * std::abs(number));
}

std::int64_t whole(double number) { return static_cast<std::int64_t>(std::clamp(number, -0x1p61, 0x1p61)); }

/// What the round-off of doubles may have done to an offset.
double round_off(const Objective& scaled) { return 1e-6 + 1e-12 * std::abs(scaled.offset); }

/// Builds the metrics that the question needs, each once.
class GoalBuilder {
 public:
  explicit GoalBuilder(Model& model)
      : model_(model), problem_(model.problem), sat_(model.sat), lateness_(problem_.orders.size()) {}

  void add_limit(const Inequality& limit) {
    const Objective scaled = scale(weigh(limit), 1);
    // No more lenient than Limit::excess, so that a limit just under a value shuts that value out.
    const double slack = scaled.error + 1e-12 * (scaled.scale + std::abs(scaled.offset));
    require(limit, scaled.sum, whole(std::floor(slack - scaled.offset)), limit.level >= 0);
  }

  Objective add_objective(const Totals* best) {
    const Inequality& form = model_.question.objective;
    double divisor = 1;
    if (best != nullptr && form.divisor != Divisor::none) {
      divisor = form.divisor == Divisor::makespan ? best->makespan : best->amount;
    }
    Objective objective = scale(weigh(form), divisor > 0 ? divisor : 1);
    objective.cutoff = whole(std::ceil(-objective.offset - objective.error - round_off(objective))) - 1;
    const std::int64_t most = objective.cutoff + (model_.question.may_equal ? 1 : 0);
    if (model_.question.must_beat) require(form, objective.sum, most, form.level > 0);
    objective.least_divisor = least_divisor(form.divisor);
    objective.divisor_may_vanish = form.level > 0 && is_positive(form.divisor) != kTrue;
    sat_.minimise(objective.sum);
    return objective;
  }

 private:
  void require(const Inequality& inequality, const Sum& sum, std::int64_t most, bool zero_will_do) {
    const Literal positive = is_positive(inequality.divisor);
    sat_.at_most(sum, most, {positive});
    if (!zero_will_do && inequality.divisor != Divisor::none) sat_.any_of({positive});
  }

  [[nodiscard]] double least_divisor(Divisor divisor) const {
    if (divisor == Divisor::none) return 1;
    double amount = 0;
    double smallest = std::numeric_limits<double>::max();
    Tick makespan = 1;
    for (const ProblemBatch& batch : problem_.batches) {
      const double size = problem_.products[batch.product].batch_size;
      smallest = std::min(smallest, size);
      if (!batch.required) continue;
      amount += size;
      makespan = std::max(makespan, model_.tasks[batch.first_task].earliest + model_.tasks[batch.first_task].to_go);
    }
    return divisor == Divisor::amount ? std::max(amount, smallest) : problem_.clock.time(makespan);
  }

  Literal is_positive(Divisor divisor) {
    if (divisor == Divisor::none) return kTrue;
    Sum quantity;
    if (divisor == Divisor::makespan) quantity = makespan();
    if (divisor == Divisor::amount) {
      for (const BatchChoice& batch : model_.batches) quantity += batch.made;
    }
    if (sat_.range(quantity).low > 0) return kTrue;
    const Literal positive = sat_.boolean();
    sat_.at_most(1, quantity, {positive});
    sat_.at_most(quantity, 0, {!positive});
    return positive;
  }

  const Sum& makespan() {
    if (!makespan_) {
      std::vector<Sum> ends = model_.ends;
      ends.emplace_back(0);
      makespan_ = sat_.maximum(ends);
      for (const Sum& workload : model_.workloads) sat_.at_most(workload, *makespan_);
    }
    return *makespan_;
  }

  /// The order's completion less its due date.
  const Sum& lateness(int index) {
    std::optional<Sum>& known = lateness_[index];
    if (!known) {
      const ProblemOrder& order = problem_.orders[index];
      std::vector<Sum> ends;
      for (int batch = order.first_batch; batch < order.first_batch + order.batches; ++batch) {
        const ProblemBatch& own = problem_.batches[batch];
        const std::vector<ProblemStage>& stages = problem_.products[own.product].stages;
        const Sum end = model_.tasks[own.first_task + stages.size() - 1].unload + stages.back().unload;
        ends.push_back(sat_.choose(model_.batches[batch].made, end, order.due));
      }
      known = sat_.maximum(ends) - order.due;
    }
    return *known;
  }

  void weigh_times(const Totals& weights, RealSum& sum) {
    const double tick = problem_.clock.time(1);
    if (weights.makespan != 0) sum.add(makespan(), weights.makespan * tick);
    for (int index = 0; index < std::ssize(problem_.orders); ++index) {
      const ProblemOrder& order = problem_.orders[index];
      if (order.due == kNever || order.batches == 0 || order.weight == 0) continue;
      const double weight = order.weight * tick;
      if (weights.tardiness != 0) sum.add(sat_.maximum({lateness(index), 0}), weights.tardiness * weight);
      if (weights.earliness != 0) sum.add(sat_.maximum({lateness(index) * -1, 0}), weights.earliness * weight);
    }
  }

  /// A product's batches are made in order, so each takes a known part off its shortfall.
  void weigh_batches(const Inequality& inequality, RealSum& sum) const {
    const double per_cost = inequality.weights.burden[Burden::kCost];
    for (const ProblemProduct& product : problem_.products) {
      sum.constant += per_cost * product.shortfall_cost(0);
      for (int count = 0; count < product.most; ++count) {
        const double saved = product.shortfall_cost(count) - product.shortfall_cost(count + 1);
        sum.add(model_.batches[product.first_batch + count].made, inequality.weigh(product) - per_cost * saved);
      }
    }
  }

  RealSum weigh(const Inequality& inequality) {
    RealSum sum{.constant = inequality.constant};
    weigh_times(inequality.weights, sum);
    weigh_batches(inequality, sum);
    for (int task = 0; task < std::ssize(model_.tasks); ++task) {
      const std::vector<Mode>& modes = problem_.stage_of(task).modes;
      for (std::size_t mode = 0; mode < modes.size(); ++mode) {
        sum.add(model_.tasks[task].on[mode], inequality.weigh(modes[mode].burden));
      }
    }
    for (const auto& [count, burden] : model_.surcharges) sum.add(count, inequality.weigh(burden));
    for (const CleaningChoice& cleaning : model_.cleanings) {
      sum.add(cleaning.taken,
              inequality.weigh(problem_.cleaning_burdens[problem_.cleaning_options[cleaning.option].burden]));
    }
    return sum;
  }

  [[nodiscard]] double reach_of(int variable) const {
    Sum alone;
    alone.terms.emplace_back(variable, 1);
    const sat::Range range = sat_.range(alone);
    return static_cast<double>(std::max(-range.low, range.high));
  }

  /// Decimal coefficients become whole at a power of ten, times the clock's denominator if there are thirds and the
  /// like. Those of a ratio do so after multiplying by `divisor`, the best schedule's. Any others are rounded finely.
  [[nodiscard]] Objective scale(const RealSum& real, double divisor) const {
    double activity = 0;
    for (const auto& [variable, weight] : real.terms) activity += std::abs(weight) * reach_of(variable);
    if (activity == 0) return rounded(real, 1, true);
    for (const double unit : {divisor, divisor * static_cast<double>(problem_.clock.denominator)}) {
      for (int decimals = 0; decimals <= kMostDecimals; ++decimals) {
        const double factor = unit * std::pow(10.0, decimals);
        const auto fits = [&](const auto& term) { return is_whole(term.second * factor); };
        if (activity * factor <= kMostActivity && std::ranges::all_of(real.terms, fits))
          return rounded(real, factor, true);
      }
    }
    // The variable with the widest range would bring the greatest error, so its coefficient is made whole.
    const auto widest =
        std::ranges::max_element(real.terms, {}, [&](const auto& term) { return reach_of(term.first); });
    const double whole_weight = std::floor(std::abs(widest->second) * kMostActivity / activity);
    return rounded(real, whole_weight > 0 ? whole_weight / std::abs(widest->second) : kMostActivity / activity, false);
  }

  [[nodiscard]] Objective rounded(const RealSum& real, double factor, bool is_exact) const {
    Objective scaled;
    std::int64_t common = 0;
    for (const auto& [variable, weight] : real.terms) {
      scaled.sum.terms.emplace_back(variable, std::llround(weight * factor));
      common = std::gcd(common, scaled.sum.terms.back().second);
      // For the rounding, and for the round-off of doubles.
      const double off = std::abs(weight * factor - std::round(weight * factor)) + 1e-15 * std::abs(weight * factor);
      if (!is_exact) scaled.error += reach_of(variable) * off;
    }
    if (!is_exact || common == 0) common = 1;
    for (auto& term : scaled.sum.terms) term.second /= common;
    scaled.scale = factor / static_cast<double>(common);
    scaled.offset = real.constant * scaled.scale;
    return scaled;
  }

  Model& model_;
  const Problem& problem_;
  sat::Model& sat_;
  std::optional<Sum> makespan_;
  std::vector<std::optional<Sum>> lateness_;
};

}  // namespace

Objective add_goal(Model& model, const Totals* best) {
  GoalBuilder builder(model);
  for (const Inequality& limit : model.question.limits) builder.add_limit(limit);
  return builder.add_objective(best);
}

}  // namespace batchwright::exact
