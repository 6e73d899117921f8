// What a network's schedule earns and costs.

#include <algorithm>

#include "check/network/network_review.hpp"
#include "plant/network.hpp"

namespace batchwright {

double ShippedOrder::lateness() const { return std::max(0.0, at - order->due); }

namespace checking {
namespace {

std::vector<ActivityTotals> task_totals(const NetworkReading& reading) {
  std::vector<ActivityTotals> tasks(reading.plant.tasks.size());
  for (const ReadRun& read : reading.runs) {
    const NetworkTask& task = reading.plant.tasks[read.task];
    const auto charged = [&](const RunCharge& charge) { return charge.per_run + charge.per_amount * read.run->amount; };
    ActivityTotals& totals = tasks[read.task];
    ++totals.count;
    totals.amount += read.run->amount;
    totals.cost += charged(task.cost) + (read.mode ? charged(read.mode->cost) : 0);
    totals.impact += charged(task.impact) + (read.mode ? charged(read.mode->impact) : 0);
  }
  return tasks;
}

ActivityTotals cleaning_totals(const Review& vessels) {
  ActivityTotals totals;
  for (const VesselLog& log : vessels.logs) {
    for (const Wash& wash : log.washes) {
      ++totals.count;
      totals.cost += wash.cost;
      totals.impact += wash.impact;
    }
  }
  return totals;
}

Metrics network_metrics(const Plant& plant, const NetworkHistory& history, double makespan) {
  double cost = history.cleanings.cost;
  double impact = history.cleanings.impact;
  for (const ActivityTotals& task : history.tasks) {
    cost += task.cost;
    impact += task.impact;
  }
  double tardiness = 0;
  for (const ShippedOrder& order : history.orders) {
    tardiness += order.lateness();
    cost += order.cost();
  }
  double revenue = 0;
  double amount = 0;
  for (std::size_t number = 0; number < plant.materials.size(); ++number) {
    const double gain = history.stocks[number].made - history.stocks[number].used;
    revenue += plant.materials[number].price * gain;
    if (is_product(plant, plant.materials[number])) amount += gain;
  }
  const auto over = [](double top, double bottom) { return bottom == 0 ? 0 : top / bottom; };
  return {{"makespan", makespan},
          {"tardiness", tardiness},
          {"earliness", 0},
          {"cost", cost},
          {"impact", impact},
          {"revenue", revenue},
          {"amount", amount},
          {"profit", revenue - cost},
          {"profitability", over(revenue - cost, makespan)},
          {"productivity", over(amount, makespan)},
          {"relative_impact", over(impact, amount)}};
}

}  // namespace

void settle_accounts(const NetworkReview& review, NetworkHistory& history) {
  history.tasks = task_totals(review);
  history.cleanings = cleaning_totals(review.vessels);
  history.metrics = network_metrics(review.plant, history, review.vessels.makespan);
}

}  // namespace checking
}  // namespace batchwright
