#include "report/timeline.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace batchwright::report {
namespace {

std::vector<std::vector<Holding>> loads_of(const Timeline& timeline) {
  std::vector<std::vector<Holding>> loads(timeline.plant.resources.size());
  const auto hold = [&](const Needs& needs, Interval during) {
    for (const auto& [name, amount] : needs) loads[timeline.site.resource_index(name)].push_back({during, amount});
  };
  for (int batch = 0; batch < std::ssize(timeline.products); ++batch) {
    const std::vector<Stage>& recipe = timeline.product_of(batch).recipe;
    for (int stage = 0; stage < std::ssize(recipe); ++stage) {
      if (recipe[stage].needs.empty()) continue;
      for (const Interval& run : timeline.running(batch, stage)) hold(recipe[stage].needs, run);
    }
  }
  for (const VesselLog& log : timeline.logs) {
    for (const Wash& wash : log.washes) {
      if (wash.entry != nullptr) hold(wash.entry->needs, {wash.start, wash.end});
    }
  }
  return loads;
}

std::vector<Delivery> deliveries_of(const Site& site, const Schedule& schedule) {
  std::vector<Delivery> deliveries(site.plant().orders.size());
  for (int index = 0; index < std::ssize(schedule.batches); ++index) {
    const Batch& batch = schedule.batches[index];
    const int order = batch.order ? site.order_index(*batch.order) : -1;
    if (order < 0) continue;
    Delivery& delivery = deliveries[order];
    ++delivery.batches;
    const double end = batch.tasks.back().end;
    if (end < delivery.complete) continue;
    const double over = end - site.plant().orders[order].due.value_or(end);
    delivery = {order, index, delivery.batches, end, over > kTolerance ? over : 0};
  }
  std::erase_if(deliveries, [](const Delivery& delivery) { return delivery.batches == 0; });
  return deliveries;
}

}  // namespace

std::vector<Level> levels_of(const std::vector<Holding>& loads, const std::vector<Holding>& capacity) {
  struct Step {
    double at, load, capacity;
  };
  std::vector<Step> steps;
  steps.reserve(2 * (loads.size() + capacity.size()));
  for (const auto& [during, amount] : loads)
    steps.insert(steps.end(), {{during.from, amount, 0}, {during.to, -amount, 0}});
  for (const auto& [during, amount] : capacity) {
    steps.insert(steps.end(), {{during.from, 0, amount}, {during.to, 0, -amount}});
  }
  std::sort(steps.begin(), steps.end(), [](const Step& a, const Step& b) { return a.at < b.at; });

  // Rounding keeps sums such as 0.1 + 0.2 - 0.1 - 0.2 from leaving a trace.
  const auto sum = [](double a, double b) { return std::round((a + b) * 1e9) / 1e9; };
  std::vector<Level> levels;
  Level level;
  for (const Step& step : steps) {
    if (step.at > level.during.from + kTolerance) {
      if (levels.empty() || levels.back().load != level.load || levels.back().capacity != level.capacity) {
        levels.push_back(level);
      }
      levels.back().during.to = step.at;
      level.during.from = step.at;
    }
    level.load = sum(level.load, step.load);
    level.capacity = sum(level.capacity, step.capacity);
  }
  return levels;
}

Timeline::Timeline(const Site& its_site, const Schedule& its_schedule)
    : site(its_site),
      plant(its_site.plant()),
      schedule(its_schedule),
      end(last_end(its_schedule)),
      logs(vessel_logs(plant, its_schedule)),
      breakdown(breakdown_of(plant, its_schedule)) {
  products.reserve(schedule.batches.size());
  for (const Batch& batch : schedule.batches) {
    const int product = site.product_index(batch.product);
    const auto on_site = [&](const Task& task) { return site.vessel_index(task.unit) >= 0; };
    if (product < 0 || batch.tasks.size() != plant.products[product].recipe.size() ||
        !std::all_of(batch.tasks.begin(), batch.tasks.end(), on_site)) {
      throw InputError({{.cause = "batch " + batch.id + " does not fit the plant, so it cannot be reported",
                         .fix = "Run `check` on the schedule"}});
    }
    products.push_back(product);
  }
  deliveries = deliveries_of(site, schedule);
  const auto loads = loads_of(*this);
  for (int resource = 0; resource < std::ssize(loads); ++resource) {
    levels.push_back(levels_of(loads[resource], site.capacity(resource)));
  }
}

Stretches Timeline::pauses(int batch, int stage) const {
  if (!product_of(batch).recipe[stage].pausable) return {};
  const Task& own = task(batch, stage);
  Stretches result;
  for (const Interval& closed :
       within(site.closed(site.vessel(site.vessel_index(own.unit)).calendar), {own.process, own.process_end})) {
    result.push_back({std::max(closed.from, own.process), std::min(closed.to, own.process_end)});
  }
  return result;
}

Stretches Timeline::running(int batch, int stage) const {
  const Task& own = task(batch, stage);
  Stretches result;
  double from = own.process;
  for (const Interval& pause : pauses(batch, stage)) {
    if (pause.from > from + kTolerance) result.push_back({from, pause.from});
    from = pause.to;
  }
  if (own.process_end > from + kTolerance) result.push_back({from, own.process_end});
  return result;
}

std::vector<Delivery> Timeline::late_deliveries() const {
  std::vector<Delivery> late;
  std::copy_if(deliveries.begin(), deliveries.end(), std::back_inserter(late),
               [](const Delivery& delivery) { return delivery.late_by > 0; });
  std::stable_sort(late.begin(), late.end(),
                   [](const Delivery& a, const Delivery& b) { return a.late_by > b.late_by; });
  return late;
}

}  // namespace batchwright::report
