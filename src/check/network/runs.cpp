// The rules that a run, a hold or a shipment can break by itself.

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "check/network/network_review.hpp"
#include "plant/network.hpp"

namespace batchwright::checking {
namespace {

/// A size that was rounded moves the end of its batch, so a duration gets more slack than an instant.
constexpr double kDurationTolerance = 1e-4;

bool lies_within(double value, double min, double max) {
  const double slack = 1e-4 + 1e-9 * std::abs(value);
  return value >= min - slack && value <= max + slack;
}

std::string range_text(double min, double max) {
  if (min == max) return figure(min);
  return std::isinf(max) ? "at least " + figure(min) : fmt::format("from {} to {}", figure(min), figure(max));
}

bool is_past_horizon(const Plant& plant, double instant) { return plant.horizon && before(*plant.horizon, instant); }

class RunReview {
 public:
  RunReview(NetworkReview& review, const ReadRun& read)
      : review_(review), words_(review.vessels), read_(read), run_(*read.run) {}

  void check_all() const {
    if (read_.mode == nullptr) {
      flag("unit", "is on a unit that cannot run that task");
    } else {
      std::visit([&](const auto& way) { check_way(way); }, read_.mode->way);
    }
    check_calendar();
    check_horizon();
  }

 private:
  void flag(const char* rule, const std::string& cause) const {
    const std::string& name = review_.run_names[read_.number];
    review_.flag(rule, name, run_.unit,
                 fmt::format("{}, on {} at {}, {}", name, run_.unit, words_.at(run_.start), cause));
  }

  void check_way(const BatchMode& batch) const {
    if (!read_.rates_fit) flag("rates", "has rates, but is a batch");
    const double most = batch.max_size.value_or(std::numeric_limits<double>::infinity());
    if (!lies_within(run_.amount, batch.min_size, most)) {
      flag("size",
           fmt::format("has the size {}, but it must be {}", figure(run_.amount), range_text(batch.min_size, most)));
    }
    const double time = batch.time + batch.time_per_amount * run_.amount;
    if (std::abs(run_.end - run_.start - time) > kDurationTolerance) {
      flag("processing_time", fmt::format("lasts {}, but a batch of {} takes {}", words_.length(run_.end - run_.start),
                                          figure(run_.amount), words_.length(time)));
    }
  }

  void check_way(const ContinuousMode& flow) const {
    if (before(run_.end - run_.start, flow.min_time)) {
      flag("min_time", fmt::format("lasts {}, but its min_time is {}", words_.length(run_.end - run_.start),
                                   words_.length(flow.min_time)));
    }
    if (!read_.rates_fit) return flag("rates", "is continuous, but its rates do not run from its start to its end");
    const auto stray = std::ranges::find_if(
        run_.rates, [&](const RateStep& step) { return !lies_within(step.rate, flow.min_rate, flow.max_rate); });
    if (stray != run_.rates.end()) {
      flag("rate", fmt::format("has the rate {} from {}, but it must be {}", figure(stray->rate),
                               words_.at(stray->from), range_text(flow.min_rate, flow.max_rate)));
    }
    double amount = 0;
    for (const RateStep& step : run_.rates) amount += step.rate * (step.to - step.from);
    if (std::abs(amount - run_.amount) > 1e-3 + 1e-7 * std::abs(amount) + kTolerance * flow.max_rate) {
      flag("amount", fmt::format("has the amount {}, but its rates give {}", figure(run_.amount), figure(amount)));
    }
  }

  void check_calendar() const {
    const Vessel& unit = *words_.logs[words_.catalogue.vessels[run_.unit]].vessel;
    if (!unit.calendar) return;
    if (const auto closed = words_.hours(unit.calendar)->first_closed({run_.start, run_.end})) {
      flag("calendar",
           fmt::format("is under way at {}, while the calendar {} is closed", words_.at(*closed), *unit.calendar));
    }
  }

  void check_horizon() const {
    const Plant& plant = review_.plant;
    if (!plant.horizon) return;
    const auto flag_late = [&](const std::string& event, double instant) {
      flag("horizon",
           fmt::format("{} at {}, after the horizon at {}", event, words_.at(instant), words_.at(*plant.horizon)));
    };
    if (is_past_horizon(plant, run_.end)) return flag_late("ends", run_.end);
    for (const MaterialShare& output : plant.tasks[read_.task].makes) {
      const double arrival = run_.start + output.after.value_or(0);
      if (is_past_horizon(plant, arrival)) return flag_late("gives its " + output.material, arrival);
    }
  }

  NetworkReview& review_;
  const Review& words_;
  const ReadRun& read_;
  const TaskRun& run_;
};

}  // namespace

void check_runs(NetworkReview& review) {
  for (const ReadRun& read : review.runs) RunReview(review, read).check_all();
  for (std::size_t number = 0; number < review.plant.tasks.size(); ++number) {
    const NetworkTask& task = review.plant.tasks[number];
    const int count = review.history.tasks[number].count;
    if (!task.max_runs || count <= *task.max_runs) continue;
    review.flag(
        "runs", "", task.name,
        fmt::format("{} has {} run{}, but the most is {}", task.name, count, count == 1 ? "" : "s", *task.max_runs));
  }
}

void check_holds(NetworkReview& review) {
  const Plant& plant = review.plant;
  for (const ReadHold& read : review.holds) {
    const Tank& tank = plant.tanks[read.tank];
    const Material& material = plant.materials[read.material];
    const auto flag = [&](const char* rule, const std::string& cause) {
      review.flag(rule, read.name, tank.name,
                  fmt::format("{}, in {} at {}, {}", read.name, tank.name, review.vessels.at(read.hold->start), cause));
    };
    if (material.storage != MaterialStorage::tanks) {
      flag("tank", "is of a material whose storage is not `tanks`");
    } else if (!tank_takes(plant, tank, material)) {
      flag("tank", "is of a material that the tank's `holds`, `from` or `to` keeps out");
    }
    if (plant.horizon && is_past_horizon(plant, read.hold->end)) {
      flag("horizon", fmt::format("ends at {}, after the horizon at {}", review.vessels.at(read.hold->end),
                                  review.vessels.at(*plant.horizon)));
    }
  }
}

void check_shipments(NetworkReview& review) {
  const Review& words = review.vessels;
  const std::optional<double>& horizon = review.plant.horizon;
  for (const ShippedOrder& shipped : review.orders) {
    const DatedDemand& order = *shipped.order;
    const auto flag = [&](const char* rule, const std::string& cause) {
      review.flag(rule, "", order.id, fmt::format("Order {} leaves at {}, {}", order.id, words.at(shipped.at), cause));
    };
    if (before(shipped.at, order.due)) {
      flag("order", fmt::format("before it is due at {}", words.at(order.due)));
    } else if (!order.lateness_price && before(order.due, shipped.at)) {
      flag("deadline", fmt::format("but it is due at {} and has no lateness_price", words.at(order.due)));
    } else if (horizon && before(*horizon, shipped.at)) {
      flag("horizon", fmt::format("after the horizon at {}", words.at(*horizon)));
    }
  }
}

}  // namespace batchwright::checking
