// Which batches are made, for whom and by when.

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "check/review.hpp"
#include "plant/curve.hpp"
#include "plant/defaults.hpp"

namespace batchwright::checking {
namespace {

using Ids = std::unordered_map<std::string_view, int>;

std::string count_of_batches(int count) { return fmt::format("{} batch{}", count, count == 1 ? "" : "es"); }

Ids check_ids(Review& review) {
  Ids first(review.batches.size());
  std::set<std::string_view> repeated;
  for (int number = 0; number < std::ssize(review.batches); ++number) {
    const std::string& id = review.schedule.batches[number].id;
    if (!first.emplace(id, number).second && repeated.insert(id).second) {
      review.flag("id", {number}, "", fmt::format("More than one batch has the id '{}'", id));
    }
  }
  return first;
}

void check_amount(Review& review, int number) {
  const Batch& batch = review.schedule.batches[number];
  const double size = review.batches[number].amount;
  const bool by_profile = sizing_stage(review.product_of(number)).has_value();
  if (batch.amount && !(std::abs(*batch.amount - size) <= kTolerance * std::max(1.0, size))) {
    review.flag("amount", {number}, batch.product,
                fmt::format("{} has an amount of {}, but {} {}", batch.id, figure(*batch.amount),
                            by_profile ? "its profile gives" : "a batch of " + batch.product + " is", figure(size)));
  } else if (size < -kTolerance) {
    review.flag("amount", {number}, batch.product, fmt::format("{} has a negative amount, {}", batch.id, figure(size)));
  }
}

void check_dates(Review& review, int number) {
  const Batch& batch = review.schedule.batches[number];
  if (review.batches[number].order != kUnknown) {
    const Order& order = review.plant.orders[review.batches[number].order];
    if (order.release > 0 && before(batch.tasks.front().load, order.release)) {
      review.flag("release", {number, 0}, order.id,
                  fmt::format("{} starts loading at {}, but order {} is not released until {}", batch.id,
                              review.at(batch.tasks.front().load), order.id, review.at(order.release)));
    }
    if (order.deadline && before(*order.deadline, batch.tasks.back().end)) {
      review.flag("deadline", {number, static_cast<int>(batch.tasks.size()) - 1}, order.id,
                  fmt::format("{} ends at {}, after the deadline of order {} at {}", batch.id,
                              review.at(batch.tasks.back().end), order.id, review.at(*order.deadline)));
    }
  }
  const double end = std::ranges::max_element(batch.tasks, {}, &Task::end)->end;
  if (review.plant.horizon && before(*review.plant.horizon, end)) {
    review.flag("horizon", {number, static_cast<int>(batch.tasks.size()) - 1}, "",
                fmt::format("{} ends at {}, after the horizon at {}", batch.id, review.at(end),
                            review.at(*review.plant.horizon)));
  }
}

/// The batches of each product and order.
struct Tally {
  std::vector<bool> has_orders;  ///< By product.
  std::vector<int> made;         ///< By product.
  std::vector<int> under_way;    ///< By product: those of `made` that have started, and so cannot be too many.
  std::vector<int> strays;       ///< By product: batches reported for their order, any of which may be a missing one.
  std::vector<int> ordered;      ///< By order.
  int nameless = 0;              ///< Batches of no known product or order, likewise.
};

void count_batch(Review& review, int number, Tally& tally) {
  const Batch& batch = review.schedule.batches[number];
  const ReadBatch& read = review.batches[number];
  if (read.order != kUnknown) ++tally.ordered[read.order];
  if (read.product == kUnknown) {
    tally.nameless += read.order == kUnknown ? 1 : 0;
    return;
  }
  ++tally.made[read.product];
  if (read.started) ++tally.under_way[read.product];
  if (read.order != kUnknown) {
    const Order& order = review.plant.orders[read.order];
    if (order.product == batch.product) return;
    review.flag("order", {number}, order.id,
                fmt::format("{} is a batch of {}, but its order {} is for {}", batch.id, batch.product, order.id,
                            order.product));
    --tally.ordered[read.order];
    ++tally.strays[review.catalogue.products[order.product]];
    ++tally.strays[read.product];
    return;
  }
  // A batch under way is finished even if its order has been cancelled.
  if (read.started && read.started->order == batch.order) return;
  if (batch.order) {
    review.flag("name", {number}, *batch.order,
                fmt::format("{} is for '{}', which is not an order of the plant", batch.id, *batch.order));
  } else if (tally.has_orders[read.product]) {
    review.flag("order", {number}, batch.product,
                fmt::format("{} has no order, but {} is made for its orders alone", batch.id, batch.product));
  } else {
    return;
  }
  ++tally.strays[read.product];
}

void check_order_counts(Review& review, Tally& tally) {
  for (std::size_t number = 0; number < tally.ordered.size(); ++number) {
    const Order& order = review.plant.orders[number];
    const int product = review.catalogue.products[order.product];
    const int missing = batches_of(order, review.plant.products[product]) - tally.ordered[number];
    if (missing >= 0 && missing <= tally.strays[product] + tally.nameless) {
      tally.strays[product] -= missing;
      continue;
    }
    review.flag("batches", {}, order.id,
                fmt::format("Order {} takes {}, but the schedule has {}", order.id,
                            count_of_batches(tally.ordered[number] + missing), tally.ordered[number]));
  }
}

/// Where profiles size the batches, their number says nothing of the demand. Empty if the amount meets it.
std::string demand_missed(const Product& product, const Demand& demand, double amount, bool may_be_too_much) {
  if (!product.shortfall_penalty && amount < demand.min - kTolerance) {
    return fmt::format("its demand is at least {}", figure(demand.min));
  }
  const double most =
      demand.cover ? batches_covering(demand.min, product) * product.batch_size : demand.max.value_or(HUGE_VAL);
  return may_be_too_much && amount > most + kTolerance ? fmt::format("its demand is at most {}", figure(most)) : "";
}

void check_product_count(Review& review, int number, const Tally& tally, double amount) {
  const Product& product = review.plant.products[number];
  const int made = tally.made[number];
  const auto too_many = [&](double most) {
    return made - tally.strays[number] > most && made > tally.under_way[number];
  };
  const auto too_few = [&](int fewest) { return made + tally.nameless < fewest; };
  const auto flag = [&](const char* rule, const std::string& limit) {
    review.flag(rule, {}, product.name,
                fmt::format("The schedule makes {} of {}, an amount of {}, but {}", count_of_batches(made),
                            product.name, figure(amount), limit));
  };
  if (!product.batches && !product.demand && too_many(0)) flag("batches", "it has no orders, batches or demand");
  if (const auto& range = product.batches) {
    if (too_few(range->min)) return flag("batches", fmt::format("the plant asks for at least {}", range->min));
    if (range->max && too_many(*range->max)) return flag("batches", fmt::format("the most is {}", *range->max));
  }
  if (const auto& demand = product.demand; demand && sizing_stage(product)) {
    const std::string limit = demand_missed(product, *demand, amount, too_many(0));
    if (!limit.empty() && tally.nameless == 0) flag("demand", limit);
  } else if (demand) {
    const int covering = batches_covering(demand->min, product);
    if (!product.shortfall_penalty && too_few(covering)) {
      flag("demand", fmt::format("its demand is at least {}", figure(demand->min)));
    } else if (demand->cover && too_many(covering)) {
      flag("demand", fmt::format("its demand of {} takes only {}", figure(demand->min), count_of_batches(covering)));
    } else if (!demand->cover && demand->max && too_many(*demand->max / product.batch_size + 1e-9)) {
      flag("demand", fmt::format("its demand is at most {}", figure(*demand->max)));
    }
  }
}

void check_pin(Review& review, const Pin& pin, const Ids& ids) {
  const auto found = ids.find(pin.batch);
  if (found == ids.end()) {
    review.violations.push_back(
        {"pin", pin.batch, pin.stage, "", fmt::format("{} is pinned, but the schedule has no such batch", pin.batch)});
    return;
  }
  const Batch& batch = review.schedule.batches[found->second];
  const Culprit culprit{found->second, pin.stage - 1};
  if (!review.batches[culprit.batch].legible()) return;
  const std::string owner = pin.batch.substr(0, pin.batch.rfind('-'));
  const bool is_owned = owner == batch.order.value_or(batch.product) || review.batches[culprit.batch].started;
  if (!is_owned || pin.stage > std::ssize(batch.tasks)) {
    return review.flag("pin", culprit, "",
                       fmt::format("{} is pinned as a batch of {}, but the schedule gives that id to a batch of {}",
                                   pin.batch, owner, batch.order.value_or(batch.product)));
  }
  const Task& task = batch.tasks[culprit.stage];
  if (task.unit == pin.unit.value_or(task.unit) && same_time(task.start, pin.start.value_or(task.start))) return;
  review.flag("pin", culprit, "",
              fmt::format("{} starts on {} at {}, but is pinned{}{}", review.task_name(culprit), task.unit,
                          review.at(task.start), pin.unit ? " on " + *pin.unit : "",
                          pin.start ? " at " + review.at(*pin.start) : ""));
}

}  // namespace

void check_batches(Review& review) {
  const Ids ids = check_ids(review);
  const std::vector<int> zeros(review.plant.products.size());
  Tally tally{std::vector<bool>(zeros.size()), zeros, zeros, zeros, std::vector<int>(review.plant.orders.size())};
  for (const Order& order : review.plant.orders) tally.has_orders[review.catalogue.products[order.product]] = true;
  for (int number = 0; number < std::ssize(review.batches); ++number) {
    count_batch(review, number, tally);
    if (review.batches[number].product != kUnknown) check_amount(review, number);
    if (review.batches[number].legible()) check_dates(review, number);
  }
  check_order_counts(review, tally);
  const std::vector<double> amounts = amounts_by_product(review);
  for (int product = 0; product < std::ssize(zeros); ++product) {
    if (!tally.has_orders[product]) check_product_count(review, product, tally, amounts[product]);
  }
  for (const Pin& pin : review.plant.pins) check_pin(review, pin, ids);
}

}  // namespace batchwright::checking
