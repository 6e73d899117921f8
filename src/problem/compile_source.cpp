#include <algorithm>
#include <cmath>
#include <numeric>

#include "plant/defaults.hpp"
#include "problem/compile_steps.hpp"

namespace batchwright {
namespace {

template <class Item>
void add_names(NameIndex& index, const std::vector<Item>& items, const std::string Item::*name) {
  for (const Item& item : items) index.emplace(item.*name, static_cast<int>(index.size()));
}

std::vector<double> greatest_common_amounts(const Plant& plant, const NameIndex& resources) {
  constexpr double kFinest = 1e-6;
  std::vector<std::int64_t> steps(plant.resources.size());
  const auto count = [&](const std::string& resource, double amount) {
    std::int64_t& step = steps[resources.at(resource)];
    step = std::gcd(step, static_cast<std::int64_t>(std::llround(amount / kFinest)));
  };
  for (const Resource& resource : plant.resources) {
    for (const Capacity& part : resource.capacity) count(resource.name, part.amount);
  }
  for (const Product& product : plant.products) {
    for (const Stage& stage : product.recipe) {
      for (const auto& [resource, amount] : stage.needs) count(resource, amount);
    }
  }
  for (const Changeover& changeover : plant.changeovers) {
    for (const auto& [resource, amount] : changeover.needs) count(resource, amount);
  }
  std::vector<double> amounts;
  amounts.reserve(steps.size());
  for (const std::int64_t step : steps)
    amounts.push_back(static_cast<double>(std::max<std::int64_t>(step, 1)) * kFinest);
  return amounts;
}

}  // namespace

Source::Source(const Plant& whole, const std::vector<std::string>& metrics) : plant(whole) {
  add_names<Unit>(vessels, plant.units, &Unit::name);
  add_names<Tank>(vessels, plant.tanks, &Tank::name);
  add_names(products, plant.products, &Product::name);
  products.emplace(kIdle, static_cast<int>(plant.products.size()));
  add_names(orders, plant.orders, &Order::id);
  add_names(calendars, plant.calendars, &Calendar::name);
  add_names(resources, plant.resources, &Resource::name);
  resource_steps = greatest_common_amounts(plant, resources);

  for (const ImpactCategory& category : plant.categories) {
    if (std::find(metrics.begin(), metrics.end(), category.name) != metrics.end()) categories.push_back(category.name);
  }
  if (categories.size() > Burden::kSize - Burden::kFirstCategory) {
    throw InputError({Diagnostic{.cause = "one run can optimise or limit at most four impact categories",
                                 .fix = "Give the others a weight, and limit 'impact'"}});
  }
  for (const Flow& flow : plant.flows) {
    Burden& each = flows[flow.name];
    each[Burden::kCost] = flow.price;
    for (const ImpactCategory& category : plant.categories) {
      const auto factor = flow.factors.find(category.name);
      if (factor == flow.factors.end()) continue;
      each[Burden::kImpact] += category.weight * factor->second;
      const auto counted = std::find(categories.begin(), categories.end(), category.name);
      if (counted != categories.end()) {
        each[Burden::kFirstCategory + static_cast<int>(counted - categories.begin())] = factor->second;
      }
    }
  }
}

Burden Source::burden(double cost, double impact, const FlowUses& uses, double time) const {
  Burden total{{cost, impact}};
  for (const auto& [flow, use] : uses) {
    const double amount = use.amount + use.per_hour * time * hours_per(plant.time_unit);
    const Burden& each = flows.at(flow);
    for (int entry = 0; entry < Burden::kSize; ++entry) total[entry] += amount * each[entry];
  }
  return total;
}

std::vector<Need> Source::needs(const Needs& named) const {
  std::vector<Need> compiled;
  for (const auto& [name, amount] : named) {
    const int resource = resources.at(name);
    // Rounded down, so that three needs of 2/3 fit a capacity of 2. The error is within the checker's tolerance.
    const auto whole = static_cast<std::int64_t>(amount / resource_steps[resource] * (1 + 1e-12) + 1e-6);
    if (whole > 0) compiled.push_back({resource, whole});
  }
  return compiled;
}

}  // namespace batchwright
