#include "network/goal.hpp"

#include <algorithm>
#include <cmath>

#include "plant/objectives.hpp"
#include "plant/spelling.hpp"
#include "solve/optimise.hpp"

namespace batchwright::network {
namespace {

using linear::Sum;

bool more_is_better(const std::string& metric) { return is_maximised(metric) || metric == "amount"; }
bool is_per_time(const std::string& metric) { return metric == "profitability" || metric == "productivity"; }
bool is_a_ratio(const std::string& metric) { return is_per_time(metric) || metric == "relative_impact"; }

void require_metric(const std::string& key, const std::string& name) {
  if (name == "earliness") {
    throw InputError({{.key = key,
                       .cause = "'earliness' does not apply to a network, whose orders never leave before they are due",
                       .fix = "Use tardiness, or cost with a lateness_price"}});
  }
  std::vector<std::string_view> known(kObjectives.begin(), kObjectives.end());
  known.emplace_back("amount");
  if (std::ranges::find(known, name) == known.end()) {
    throw InputError({{.cause = "there is no metric " + in_quotes(name), .fix = suggestion(name, known)}});
  }
}

Fraction fraction_of(const std::string& metric, const Totals& totals) {
  if (metric == "makespan") return {totals.makespan};
  if (metric == "tardiness") return {totals.tardiness};
  if (metric == "cost") return {totals.cost};
  if (metric == "impact") return {totals.impact};
  if (metric == "profit") return {totals.cost - totals.revenue};
  if (metric == "profitability") return {totals.cost - totals.revenue, totals.makespan};
  if (metric == "productivity") return {totals.amount * -1, totals.makespan};
  if (metric == "relative_impact") return {totals.impact, totals.amount};
  return {totals.amount * -1};
}

}  // namespace

void Totals::add_runs(const Network& network, const Mode& mode, const Sum& count, const Sum& taken) {
  double worth = 0;
  double made = 0;
  const auto add = [&](const Share& share, double sign) {
    const Material& material = network.materials[share.material];
    worth += sign * share.share * material.price;
    if (material.product) made += sign * share.share;
  };
  for (const Share& share : network.tasks[mode.task].uses) add(share, -1);
  for (const Share& share : network.tasks[mode.task].makes) add(share, 1);
  revenue += taken * worth;
  amount += taken * made;
  cost += count * mode.cost.per_run + taken * mode.cost.per_amount;
  impact += count * mode.impact.per_run + taken * mode.impact.per_amount;
}

void Totals::add_cleanings(const Method& method, const Sum& count) {
  cost += count * method.cost;
  impact += count * method.impact;
}

void Totals::add_lateness(const Order& order, const Sum& lateness) {
  tardiness += lateness;
  cost += lateness * order.lateness_price.value_or(0);
}

Goal::Goal(std::string objective, std::vector<MetricLimit> limits)
    : objective_(std::move(objective)), limits_(std::move(limits)) {
  require_metric("objective", objective_);
  if (objective_ == "amount") {
    throw InputError(
        {{.key = "objective", .cause = "'amount' is not an objective", .fix = "Use productivity or profit"}});
  }
  for (const MetricLimit& limit : limits_) {
    require_metric("limits." + limit.metric, limit.metric);
    level_of(limit, more_is_better(limit.metric));
  }
}

double Goal::sign() const { return is_maximised(objective_) ? -1 : 1; }

bool Goal::is_ratio() const { return is_a_ratio(objective_); }

bool Goal::involves_makespan() const {
  const auto timed = [](const std::string& metric) { return metric == "makespan" || is_per_time(metric); };
  return timed(objective_) || std::ranges::any_of(limits_, timed, &MetricLimit::metric);
}

std::string Goal::broken_limit(const Metrics& metrics) const {
  for (const MetricLimit& limit : limits_) {
    const double value = metrics.at(limit.metric);
    const double slack = 1e-8 * std::abs(value) + 2e-6;
    if (value < limit.min.value_or(value) - slack || value > limit.max.value_or(value) + slack) return limit.metric;
  }
  return "";
}

Fraction Goal::minimised(const Totals& totals) const {
  Fraction fraction = fraction_of(objective_, totals);
  fraction.top.collect();
  fraction.bottom.collect();
  return fraction;
}

void Goal::impose_limits(linear::Model& model, const Totals& totals) const {
  for (const MetricLimit& limit : limits_) {
    const auto [top, bottom] = fraction_of(limit.metric, totals);
    const double level = limit.min ? -*limit.min : *limit.max;
    const std::string name = "limit." + limit.metric;
    // A ratio to nothing is 0: that breaks a level below 0, and keeps any other.
    if (is_a_ratio(limit.metric) && level < 0) model.at_least(name + ".something", bottom, kLeastDivisor);
    if (limit.metric == "relative_impact" && level >= 0 &&
        std::isfinite(model.least(bottom * level - top) + model.least(bottom * -1))) {
      const Sum nothing = model.binary(name + ".nothing");
      model.at_least_if(name + ".none_made", 0, bottom, {nothing});
      model.at_least_if(name, bottom * level, top, {1 - nothing});
    } else {
      model.at_most(name, top, bottom * level);
    }
  }
}

}  // namespace batchwright::network
