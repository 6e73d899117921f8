#include "dynamics/works.hpp"

#include <algorithm>
#include <set>

#include "plant/defaults.hpp"
#include "plant/objectives.hpp"
#include "solve/optimise.hpp"

namespace batchwright::dynamics {
namespace {

constexpr int kAnyCount = 1'000'000;

/// The batches for stock that are pinned or under way.
int named_batches(const Plant& plant, const Product& product) {
  std::set<std::string_view> names;
  for (const Pin& pin : plant.pins) {
    if (pin.batch.substr(0, pin.batch.rfind('-')) == product.name) names.insert(pin.batch);
  }
  if (plant.progress) {
    for (const StartedBatch& batch : plant.progress->batches) {
      if (batch.product == product.name) names.insert(batch.id);
    }
  }
  return static_cast<int>(names.size());
}

Quota quota_of(const Plant& plant, const Product& product, const Purpose& purpose) {
  Quota quota;
  for (const Order& order : plant.orders) {
    if (order.product == product.name) quota.most = quota.fewest += batches_of(order, product);
  }
  if (quota.most > 0 || (!product.batches && !product.demand)) return quota;
  const BatchRange batches = product.batches.value_or(BatchRange());
  quota.fewest = std::max(batches.min, named_batches(plant, product));
  quota.most = std::max(quota.fewest, batches.max.value_or(kAnyCount));
  if (const std::optional<Demand>& demand = product.demand) {
    quota.penalty = product.shortfall_penalty;
    if (!quota.penalty || purpose.counts_cost()) quota.amount.from = demand->min;
    quota.amount.to =
        demand->cover ? batches_covering(demand->min, product) * product.batch_size : demand->max.value_or(HUGE_VAL);
  }
  return quota;
}

/// Where the objective has no use for a figure, a little profit settles how a batch is run.
Market market_for(const Purpose& purpose) {
  constexpr double kLittle = 1e-4;
  if (purpose.objective == "cost") return {.cost = 1};
  if (purpose.objective == "impact") return {.cost = kLittle, .impact = 1};
  if (purpose.objective == "productivity" || purpose.objective == "relative_impact")
    return {.amount = 1, .cost = kLittle};
  return {.revenue = 1, .cost = 1};
}

}  // namespace

double Purpose::sign() const { return is_maximised(objective) ? -1 : 1; }

bool Purpose::involves(std::initializer_list<std::string_view> metrics) const {
  return std::ranges::any_of(metrics, [&](std::string_view metric) {
    return objective == metric || std::ranges::find(limits, metric, &MetricLimit::metric) != limits.end();
  });
}

double Prices::*Purpose::currency() const {
  if (objective == "cost" || objective == "profit" || objective == "profitability") return &Prices::cost;
  return objective == "impact" || objective == "relative_impact" ? &Prices::impact : nullptr;
}

void require_known(const Plant& plant, const Purpose& purpose) {
  Problem names;
  for (const ImpactCategory& category : plant.categories) names.categories.push_back(category.name);
  metric_named(names, purpose.objective);
  limits_of(names, purpose.limits);
}

const Run& Maker::largest() {
  if (!largest_) {
    std::optional<Optimum> found = controller.improve(first, controller.aim_at({.amount = 1, .cost = 0}), false);
    largest_ = found && -found->value > figures_of(model(), first).amount ? std::move(found->run) : first;
  }
  return *largest_;
}

Works::Works(const Plant& whole, Purpose wanted, Budget& allowed)
    : plant(whole), purpose(std::move(wanted)), budget(allowed), first_market(market_for(purpose)) {
  first_market.premiums.resize(plant.products.size());
  for (const Product& product : plant.products) {
    quotas.push_back(quota_of(plant, product, purpose));
    const auto stages =
        std::ranges::count_if(product.recipe, [](const Stage& stage) { return stage.dynamics.has_value(); });
    first_market.time_prices.emplace_back(stages);
    std::unique_ptr<Maker>& maker = makers.emplace_back();
    if (stages == 0 || quotas.back().most == 0 || !ready) continue;
    maker = std::make_unique<Maker>(plant, product, budget);
    std::optional<Run> first = maker->controller.first_run(first_market.prices_for(product), notes);
    ready = first.has_value();
    if (first) maker->first = std::move(*first);
  }
}

std::size_t Works::product_named(const std::string& name) const {
  return std::ranges::find(plant.products, name, &Product::name) - plant.products.begin();
}

}  // namespace batchwright::dynamics
