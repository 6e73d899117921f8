#include "check/network/network_review.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace batchwright::checking {
namespace {

constexpr double kLargestAmount = 1e18;
constexpr auto kAbsurd = "has a time or an amount that is not a number, or is too large to be meant";

template <class Thing>
Names numbered(const std::vector<Thing>& things) {
  Names names;
  for (const Thing& thing : things) names.add(thing.name);
  return names;
}

Plant sequential_form(const Plant& network) {
  Plant plant{.time_unit = network.time_unit,
              .start = network.start,
              .horizon = network.horizon,
              .units = network.units,
              .calendars = network.calendars,
              .resources = network.resources,
              .changeovers = network.changeovers};
  for (Changeover& entry : plant.changeovers) {
    if (entry.units) continue;
    entry.units.emplace();
    for (const Unit& unit : network.units) entry.units->push_back(unit.name);
  }
  for (const Vessel& tank : network.tanks) plant.units.push_back({tank});
  std::set<std::string> contents;
  for (const NetworkTask& task : network.tasks) contents.insert(task.name);
  for (const Material& material : network.materials) contents.insert(material.name);
  for (const std::string& name : contents) plant.products.push_back({name, {Stage{}}});
  return plant;
}

Batch one_stage_batch(const std::string& id, const std::string& contents, const std::string& vessel, Interval span) {
  const double end = std::max(span.from, span.to);
  return {.id = id, .product = contents, .tasks = {{vessel, span.from, span.from, span.from, end, end, end}}};
}

bool has_sane_numbers(const TaskRun& run, double furthest) {
  const auto is_sane = [&](double from, double to, double amount) {
    return std::abs(from) <= furthest && std::abs(to) <= furthest && std::abs(amount) <= kLargestAmount;
  };
  return is_sane(run.start, run.end, run.amount) &&
         std::ranges::all_of(run.rates, [&](const RateStep& step) { return is_sane(step.from, step.to, step.rate); });
}

bool rates_span(const TaskRun& run) {
  double reached = run.start;
  for (const RateStep& step : run.rates) {
    if (!same_time(step.from, reached) || before(step.to, step.from)) return false;
    reached = step.to;
  }
  return !run.rates.empty() && same_time(reached, run.end);
}

ReadRun interpret_run(const NetworkReading& reading, int number, int task) {
  const TaskRun& run = reading.schedule.runs[number];
  const std::vector<TaskMode>& modes = reading.plant.tasks[task].modes;
  const auto mode = std::ranges::find(modes, run.unit, &TaskMode::unit);
  ReadRun read{&run, number, task, mode == modes.end() ? nullptr : &*mode};
  const bool flows = read.mode ? std::holds_alternative<ContinuousMode>(mode->way) : !run.rates.empty();
  read.rates_fit = flows ? rates_span(run) : run.rates.empty();
  if (flows && read.rates_fit) {
    read.rates = run.rates;
  } else if (flows && before(run.start, run.end)) {
    read.rates = {{run.start, run.end, run.amount / (run.end - run.start)}};
  }
  return read;
}

void look_up_runs(NetworkReading& reading, double furthest) {
  const Names tasks = numbered(reading.plant.tasks);
  const Names units = numbered(reading.plant.units);
  std::map<std::string_view, int> counts;
  for (int number = 0; number < std::ssize(reading.schedule.runs); ++number) {
    const TaskRun& run = reading.schedule.runs[number];
    const std::string& name = reading.run_names.emplace_back(fmt::format("{} run {}", run.task, ++counts[run.task]));
    const auto leave_out = [&](const char* rule, const std::string& subject, const std::string& cause) {
      reading.left_out.push_back({rule, name, 0, subject, fmt::format("{} {}", name, cause)});
    };
    if (tasks[run.task] == kUnknown) {
      leave_out("name", run.task, fmt::format("is of '{}', which is not a task of the plant", run.task));
    } else if (units[run.unit] == kUnknown) {
      leave_out("name", run.unit, fmt::format("is on '{}', which is not a unit of the plant", run.unit));
    } else if (!has_sane_numbers(run, furthest)) {
      leave_out("time", run.unit, kAbsurd);
    } else if (before(run.end, run.start)) {
      leave_out("time", run.unit, "ends before it starts");
    } else {
      reading.runs.push_back(interpret_run(reading, number, tasks[run.task]));
      reading.as_batches.batches.push_back(one_stage_batch(name, run.task, run.unit, {run.start, run.end}));
    }
  }
}

void look_up_holds(NetworkReading& reading, double furthest) {
  const Names tanks = numbered(reading.plant.tanks);
  std::map<std::string_view, int> counts;
  for (const TankHold& hold : reading.schedule.holds) {
    const std::string name = fmt::format("{} hold {}", hold.material, ++counts[hold.material]);
    const auto leave_out = [&](const char* rule, const std::string& subject, const std::string& cause) {
      reading.left_out.push_back({rule, name, 0, subject, fmt::format("{} {}", name, cause)});
    };
    if (reading.materials[hold.material] == kUnknown) {
      leave_out("name", hold.material, fmt::format("is of '{}', which is not a material of the plant", hold.material));
    } else if (tanks[hold.tank] == kUnknown) {
      leave_out("name", hold.tank, fmt::format("is in '{}', which is not a tank of the plant", hold.tank));
    } else if (!(std::abs(hold.start) <= furthest && std::abs(hold.end) <= furthest)) {
      leave_out("time", hold.tank, kAbsurd);
    } else if (before(hold.end, hold.start)) {
      leave_out("time", hold.tank, "ends before it starts");
    } else {
      reading.holds.push_back({&hold, name, tanks[hold.tank], reading.materials[hold.material]});
      reading.as_batches.batches.push_back(one_stage_batch(name, hold.material, hold.tank, {hold.start, hold.end}));
    }
  }
}

void look_up_shipments(NetworkReading& reading, double furthest) {
  Names ids;
  for (const Material& material : reading.plant.materials) {
    for (const DatedDemand& order : material.orders) {
      ids.add(order.id);
      reading.orders.push_back({&material, &order, order.due});
    }
  }
  std::set<std::string_view> shipped;
  for (const auto& [id, at] : reading.schedule.shipments) {
    if (ids[id] == kUnknown) {
      reading.left_out.push_back(
          {"name", "", 0, id, fmt::format("'{}' is shipped, but is not an order of the plant", id)});
    } else if (!shipped.insert(id).second) {
      reading.left_out.push_back({"order", "", 0, id, fmt::format("Order {} is shipped twice", id)});
    } else if (!(std::abs(at) <= furthest)) {
      reading.left_out.push_back({"time", "", 0, id, fmt::format("The shipment of order {} {}", id, kAbsurd)});
    } else {
      reading.orders[ids[id]].at = at;
    }
  }
}

}  // namespace

NetworkReading::NetworkReading(const Plant& plant_to_read, const Schedule& schedule_to_read)
    : plant(plant_to_read),
      schedule(schedule_to_read),
      materials(numbered(plant.materials)),
      as_sequential(sequential_form(plant)),
      as_batches{.status = schedule.status,
                 .objective = schedule.objective,
                 .metrics = schedule.metrics,
                 .cleanings = schedule.cleanings} {
  if (!schedule.batches.empty()) {
    left_out.push_back({"kind", "", 0, "", "The schedule has batches, but the plant is a network, which has runs"});
  }
  const double furthest = furthest_time(plant);
  look_up_runs(*this, furthest);
  look_up_holds(*this, furthest);
  look_up_shipments(*this, furthest);
}

NetworkReview::NetworkReview(const Plant& plant_to_read, const Schedule& schedule_to_read)
    : NetworkReading(plant_to_read, schedule_to_read), vessels(as_sequential, as_batches) {
  vessels.illegible.insert(vessels.illegible.begin(), left_out.begin(), left_out.end());
  vessels.violations = vessels.illegible;
  for (Doubts& doubts : vessels.doubts) doubts.incomplete = doubts.incomplete || !left_out.empty();
  history.orders = orders;
  history.stocks = follow_stocks(*this);
  history.loads = follow_loads(*this);
  settle_accounts(*this, history);
}

void check_network(NetworkReview& review) {
  check_runs(review);
  check_holds(review);
  check_shipments(review);
  check_vessels(review.vessels);
  check_cleanings(review.vessels);
  check_loads(review);
  if (review.left_out.empty()) check_stocks(review);
  for (Violation& violation : review.vessels.violations) violation.stage = 0;
}

}  // namespace batchwright::checking

namespace batchwright {

NetworkHistory history_of(const Plant& plant, const Schedule& schedule) {
  return checking::NetworkReview(plant, schedule).history;
}

}  // namespace batchwright
