#include "check/ledger.hpp"

#include <algorithm>
#include <limits>

#include "check/reading.hpp"
#include "plant/curve.hpp"
#include "plant/defaults.hpp"

namespace batchwright::checking {
namespace {

/// The sums of one activity.
struct Account {
  double cost = 0;
  double impact = 0;
  std::vector<double> flows;
};

void draw(Account& account, const Reading& reading, const FlowUses& uses, double count, double time) {
  const double hours = time * hours_per(reading.plant.time_unit);
  for (const auto& [flow, use] : uses) {
    account.flows[reading.catalogue.flows[flow]] += use.amount * count + use.per_hour * hours;
  }
}

void charge(Account& account, const Reading& reading, const Stage& stage, double time, double count) {
  account.cost += count * evaluate(stage.cost, time);
  account.impact += count * evaluate(stage.impact, time);
  draw(account, reading, stage.uses, count, count * time);
}

std::vector<int> batches_by_product(const Reading& reading) {
  std::vector<int> made(reading.plant.products.size());
  for (const ReadBatch& batch : reading.batches) {
    if (batch.product != kUnknown) ++made[batch.product];
  }
  return made;
}

/// Each task of a stage with a range has a time of its own, and each of a dynamic stage an outcome.
void charge_operations(Account& account, const Reading& reading) {
  for (int batch = 0; batch < std::ssize(reading.batches); ++batch) {
    if (!reading.batches[batch].legible()) continue;
    const std::vector<Stage>& recipe = reading.product_of(batch).recipe;
    for (int stage = 0; stage < std::ssize(recipe); ++stage) {
      const Operation& operation = reading.operation(batch, stage);
      if (has_time_range(recipe[stage])) charge(account, reading, recipe[stage], operation.time, 1);
      const Simulation* run = operation.simulation.get();
      if (run == nullptr || run->divergence || !std::isfinite(run->cost + run->impact)) continue;
      account.cost += run->cost;
      account.impact += run->impact;
    }
  }
}

Account production_account(const Reading& reading) {
  const std::vector<Product>& products = reading.plant.products;
  Account account{.flows = std::vector<double>(reading.plant.flows.size())};
  // Tasks are counted by mode first, so that each expression is evaluated once.
  std::vector<int> first_mode{0};
  for (const Product& product : products) {
    first_mode.push_back(first_mode.back());
    for (const Stage& stage : product.recipe) first_mode.back() += static_cast<int>(stage.units.size());
  }
  std::vector<int> runs(first_mode.back());
  for (const ReadBatch& batch : reading.batches) {
    if (!batch.legible()) continue;
    int mode = first_mode[batch.product];
    int task = batch.first_task;
    for (const Stage& stage : products[batch.product].recipe) {
      // A task on a unit that cannot run it is charged as on the stage's first.
      ++runs[mode + std::max(0, reading.tasks[task++].mode)];
      mode += static_cast<int>(stage.units.size());
    }
  }
  const std::vector<int> made = batches_by_product(reading);
  auto count = runs.begin();
  for (std::size_t number = 0; number < products.size(); ++number) {
    const Product& product = products[number];
    account.cost += made[number] * product.cost;
    account.impact += made[number] * product.impact;
    draw(account, reading, product.uses, made[number], 0);
    for (const Stage& stage : product.recipe) {
      const bool fixed = !has_time_range(stage);
      for (const UnitTime& mode : stage.units) {
        if (const int tasks = *count++; fixed && tasks > 0) charge(account, reading, stage, mode.time, tasks);
      }
    }
  }
  if (!reading.operations.empty()) charge_operations(account, reading);
  return account;
}

Account cleaning_account(const Reading& reading) {
  Account account{.flows = std::vector<double>(reading.plant.flows.size())};
  for (const VesselLog& log : reading.logs) {
    for (const Wash& wash : log.washes) {
      if (wash.entry == nullptr) continue;
      account.cost += wash.cost;
      account.impact += wash.impact;
      draw(account, reading, wash.entry->uses, 1, wash.time);
    }
  }
  return account;
}

Account shortfall_account(const Reading& reading) {
  const std::vector<double> made = amounts_by_product(reading);
  std::vector<bool> ordered(made.size());
  for (const Order& order : reading.plant.orders) ordered[reading.catalogue.products[order.product]] = true;
  Account account;
  for (std::size_t number = 0; number < made.size(); ++number) {
    const Product& product = reading.plant.products[number];
    if (ordered[number] || !product.demand || !product.shortfall_penalty) continue;
    account.cost += *product.shortfall_penalty * std::max(0.0, product.demand->min - made[number]);
  }
  return account;
}

void itemise(const Plant& plant, Activity activity, const Account& account, std::vector<LedgerLine>& lines) {
  const std::vector<double> nothing(plant.categories.size());
  if (account.cost != 0 || account.impact != 0)
    lines.push_back({activity, "", 0, account.cost, account.impact, nothing});
  for (std::size_t number = 0; number < account.flows.size(); ++number) {
    const Flow& flow = plant.flows[number];
    const double amount = account.flows[number];
    if (amount == 0) continue;
    LedgerLine line{activity, flow.name, amount, amount * flow.price, 0, nothing};
    for (std::size_t category = 0; category < plant.categories.size(); ++category) {
      const auto factor = flow.factors.find(plant.categories[category].name);
      if (factor == flow.factors.end()) continue;
      line.categories[category] = amount * factor->second;
      line.impact += plant.categories[category].weight * line.categories[category];
    }
    lines.push_back(std::move(line));
  }
}

void add_lateness(const Reading& reading, Metrics& metrics) {
  constexpr double kNotMade = -std::numeric_limits<double>::infinity();
  std::vector<double> completion(reading.plant.orders.size(), kNotMade);
  for (std::size_t number = 0; number < reading.batches.size(); ++number) {
    const ReadBatch& batch = reading.batches[number];
    if (!batch.legible() || batch.order == kUnknown) continue;
    completion[batch.order] = std::max(completion[batch.order], reading.schedule.batches[number].tasks.back().end);
  }
  double& tardiness = metrics["tardiness"];
  double& earliness = metrics["earliness"];
  for (std::size_t number = 0; number < completion.size(); ++number) {
    const Order& order = reading.plant.orders[number];
    if (!order.due || completion[number] == kNotMade) continue;
    tardiness += order.weight * std::max(0.0, completion[number] - *order.due);
    earliness += order.weight * std::max(0.0, *order.due - completion[number]);
  }
}

double ratio(double top, double bottom) { return bottom == 0 ? 0 : top / bottom; }

}  // namespace

std::vector<double> amounts_by_product(const Reading& reading) {
  std::vector<double> amounts(reading.plant.products.size());
  for (const ReadBatch& batch : reading.batches) {
    if (batch.product != kUnknown) amounts[batch.product] += batch.amount;
  }
  // Equal batches are multiplied out, which is exact where a long sum is not.
  const std::vector<int> made = batches_by_product(reading);
  for (std::size_t number = 0; number < made.size(); ++number) {
    const Product& product = reading.plant.products[number];
    if (!sizing_stage(product)) amounts[number] = made[number] * product.batch_size;
  }
  return amounts;
}

std::vector<LedgerLine> ledger_of(const Reading& reading) {
  std::vector<LedgerLine> lines;
  itemise(reading.plant, Activity::production, production_account(reading), lines);
  itemise(reading.plant, Activity::cleaning, cleaning_account(reading), lines);
  itemise(reading.plant, Activity::shortfall, shortfall_account(reading), lines);
  return lines;
}

Metrics metrics_of(const Reading& reading) {
  const Plant& plant = reading.plant;
  Metrics metrics;
  double& amount = metrics["amount"];
  double& revenue = metrics["revenue"];
  const std::vector<double> made = amounts_by_product(reading);
  for (std::size_t number = 0; number < made.size(); ++number) {
    amount += made[number];
    revenue += made[number] * plant.products[number].price;
  }
  double& cost = metrics["cost"];
  double& impact = metrics["impact"];
  const std::vector<LedgerLine> lines = ledger_of(reading);
  for (const LedgerLine& line : lines) {
    cost += line.cost;
    impact += line.impact;
  }
  for (std::size_t category = 0; category < plant.categories.size(); ++category) {
    double& sum = metrics[plant.categories[category].name];
    for (const LedgerLine& line : lines) sum += line.categories[category];
  }
  add_lateness(reading, metrics);
  metrics["makespan"] = reading.makespan;
  metrics["profit"] = revenue - cost;
  metrics["profitability"] = ratio(revenue - cost, reading.makespan);
  metrics["productivity"] = ratio(amount, reading.makespan);
  metrics["relative_impact"] = ratio(impact, amount);
  return metrics;
}

}  // namespace batchwright::checking

namespace batchwright {

std::vector<LedgerLine> ledger_of(const Plant& plant, const Schedule& schedule) {
  return checking::ledger_of(checking::Reading(plant, schedule));
}

}  // namespace batchwright
