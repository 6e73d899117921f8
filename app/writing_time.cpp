#include "writing_time.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <unordered_map>

namespace batchwright::app {
namespace {

// The times below are seconds for each task with its cleaning: a little over what one core was measured to take.
constexpr double kSecondsToSummarise = 3e-6;

double seconds_in_a_schedule(Format format) {
  if (format == Format::xlsx) return 1e-4;
  if (format == Format::xml) return 3e-5;
  return format == Format::html ? 7e-6 : format == Format::csv ? 5e-6 : 3e-6;
}

double seconds_in_a_front(Format format) {
  return format == Format::html ? 3e-6 : format == Format::json ? 0.75e-6 : 0;
}

/// How many batches the product's slowest stage could put through by the horizon.
double batches_that_fit(const Plant& plant, const Product& product) {
  double batches = HUGE_VAL;
  if (!plant.horizon) return batches;
  for (const Stage& stage : product.recipe) {
    double through = 0;
    for (const auto& [unit, time, range] : stage.units) {
      const double least = range ? range->min : time;
      through += least > 0 ? *plant.horizon / least : HUGE_VAL;
    }
    batches = std::min(batches, through);
  }
  return batches;
}

/// For a product without orders. Where the solver chooses the count, the most that is likely.
double likely_batches(const Plant& plant, const Product& product) {
  constexpr double kMostChosen = 1000;
  if (!product.batches && !product.demand) return 0;
  double needed = product.batches ? product.batches->min : 0;
  double allowed = batches_that_fit(plant, product);
  if (product.batches && product.batches->max) allowed = std::min<double>(allowed, *product.batches->max);
  if (const auto& demand = product.demand) {
    if (!product.shortfall_penalty) needed = std::max(needed, demand->min / product.batch_size);
    if (demand->max || demand->cover)
      allowed = std::min(allowed, demand->max.value_or(demand->min) / product.batch_size);
  }
  return std::isinf(allowed) ? needed : std::max(needed, std::min(allowed, kMostChosen));
}

/// A profile is long to write, and the reports integrate it.
double tasks_of_a_batch(const Product& product) {
  constexpr double kTasksInAProfile = 200;
  double tasks = 0;
  for (const Stage& stage : product.recipe) tasks += stage.dynamics ? kTasksInAProfile : 1;
  return tasks;
}

double likely_tasks(const Plant& plant) {
  struct Ordered {
    double batches = 0;
    double amount = 0;
  };
  std::unordered_map<std::string_view, Ordered> ordered;
  for (const Order& order : plant.orders) {
    ordered[order.product].batches += order.batches.value_or(1);
    ordered[order.product].amount += order.amount.value_or(0);
  }
  double tasks = 0;
  for (const Product& product : plant.products) {
    const auto [batches, amount] = ordered[product.name];
    tasks += (batches > 0 ? batches + amount / product.batch_size : likely_batches(plant, product)) *
             tasks_of_a_batch(product);
  }
  return tasks;
}

}  // namespace

double seconds_to_write_schedule(const Plant& plant, const std::vector<Format>& formats, bool with_summary) {
  double seconds = with_summary ? kSecondsToSummarise : 0;
  for (const Format format : formats) seconds += seconds_in_a_schedule(format);
  return seconds * likely_tasks(plant);
}

double seconds_to_write_point(const Plant& plant, const std::vector<Format>& formats) {
  double seconds = 0;
  for (const Format format : formats) seconds += seconds_in_a_front(format);
  // A network's runs and stocks, and the profiles of dynamic stages, count as so many tasks.
  constexpr double kTasksPerUnit = 50;
  constexpr double kTasksPerProfile = 40;
  if (!plant.tasks.empty()) return seconds * kTasksPerUnit * static_cast<double>(plant.units.size());
  return seconds * likely_tasks(plant) * (plant.models.empty() ? 1 : kTasksPerProfile);
}

}  // namespace batchwright::app
