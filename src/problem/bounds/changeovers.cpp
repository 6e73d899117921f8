#include "problem/bounds/changeovers.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace batchwright::bounds {
namespace {

constexpr double kBanned = std::numeric_limits<double>::infinity();

double finite_or(double value, double otherwise) { return std::isfinite(value) ? value : otherwise; }

double cheapest_option(Succession succession, const std::vector<double>& prices) {
  const auto first = prices.begin() + succession.first;
  return succession.count == 0 ? kBanned : *std::min_element(first, first + succession.count);
}

double least_price(Succession succession, const std::vector<double>& prices) {
  if (succession.forbidden) return kBanned;
  return succession.skippable ? 0 : finite_or(cheapest_option(succession, prices), 0);
}

/// Up to two products of each class: enough to stand for every succession.
struct Kind {
  int id = 0;
  int product = 0;
  int other = kNone;
};

std::vector<Kind> kinds_of(const ChangeoverTable& table, const std::vector<int>& products) {
  std::vector<Kind> kinds;
  std::vector<int> place(table.classes, kNone);
  for (const int product : products) {
    const int id = table.class_of[product];
    if (place[id] == kNone) {
      place[id] = static_cast<int>(kinds.size());
      kinds.push_back({id, product});
    } else {
      kinds[place[id]].other = product;
    }
  }
  return kinds;
}

}  // namespace

ChangeoverFloor::ChangeoverFloor(const Problem& problem, const std::vector<double>& prices)
    : problem_(problem), units_(problem.units) {
  if (std::ranges::all_of(prices, [](double price) { return price == 0; })) return;
  std::vector<std::vector<int>> users(problem.units);
  for (int product = 0; product < problem.idle(); ++product) {
    if (problem.products[product].most == 0 && !problem.counts_assumed) continue;
    for (const ProblemStage& stage : problem.products[product].stages) {
      for (const Mode& mode : stage.modes) {
        if (users[mode.unit].empty() || users[mode.unit].back() != product) users[mode.unit].push_back(product);
      }
    }
  }
  for (int unit = 0; unit < problem.units; ++unit) {
    if (problem.vessels[unit].changeovers != kNone) units_[unit] = reduce(unit, users[unit], prices);
  }
}

ChangeoverFloor::UnitFloor ChangeoverFloor::reduce(int unit, const std::vector<int>& products,
                                                   const std::vector<double>& prices) const {
  const ProblemVessel& vessel = problem_.vessels[unit];
  const ChangeoverTable& table = problem_.tables[vessel.changeovers];
  const std::vector<Kind> kinds = kinds_of(table, products);
  const auto price = [&](int from, int to) { return least_price(problem_.succession(unit, from, to), prices); };
  const auto between = [&](const Kind& from, const Kind& to) {
    if (from.id == to.id && from.other == kNone) return Succession{.forbidden = true};
    return table.between[from.id * table.classes + to.id];
  };

  UnitFloor floor{std::vector<Charge>(table.classes), 0, kBanned};
  double first = kBanned;
  double last = kBanned;
  for (const Kind& to : kinds) {
    Charge& charge = floor.by_class[to.id];
    charge.repeat = price(to.product, to.product);
    charge.opening = price(vessel.last_product, to.product);
    if (to.other != kNone) charge.opening = std::min(charge.opening, price(vessel.last_product, to.other));
    if (vessel.last_product != problem_.idle() && table.class_of[vessel.last_product] == to.id) {
      charge.opening = std::min(charge.opening, to.other == kNone ? kBanned : charge.repeat);
    }
    charge.closing = price(to.product, problem_.idle());
    charge.enter = kBanned;
    floor.cheapest = std::min(floor.cheapest, cheapest_option(table.repeat[to.id], prices));
    for (const Kind& from : kinds) {
      charge.enter = std::min(charge.enter, least_price(between(from, to), prices));
      floor.cheapest = std::min(floor.cheapest, cheapest_option(between(from, to), prices));
    }
    // Any charge is true of a product that can follow no other; this one lets its repeats count in full.
    charge.enter = finite_or(charge.enter, finite_or(charge.repeat, 0));
    first = std::min(first, charge.opening);
    last = std::min(last, charge.closing);
  }

  double first_extra = kBanned;
  double last_extra = kBanned;
  for (const Kind& from : kinds) {
    Charge& charge = floor.by_class[from.id];
    double leave = kBanned;
    for (const Kind& to : kinds) {
      leave = std::min(leave, least_price(between(from, to), prices) - floor.by_class[to.id].enter);
    }
    charge.leave = finite_or(leave, 0);
    first_extra = std::min(first_extra, charge.opening - charge.enter);
    last_extra = std::min(last_extra, charge.closing - charge.leave);
    charge.opening = finite_or(std::min(charge.opening, first + charge.enter), 0);
    charge.closing = finite_or(std::min(charge.closing, last + charge.leave), 0);
  }
  floor.ends = finite_or(first_extra + last_extra, 0);
  floor.cheapest = finite_or(floor.cheapest, 0);
  return floor;
}

Charge ChangeoverFloor::on(int unit, int product) const {
  if (units_[unit].by_class.empty()) return {};
  return units_[unit].by_class[problem_.tables[problem_.vessels[unit].changeovers].class_of[product]];
}

Charge ChangeoverFloor::on(const ProblemStage& stage, int product) const {
  if (stage.modes.empty()) return {};
  Charge least = on(stage.modes.front().unit, product);
  for (const Mode& mode : stage.modes) {
    const Charge charge = on(mode.unit, product);
    least = {std::min(least.enter, charge.enter), std::min(least.leave, charge.leave),
             std::min(least.repeat, charge.repeat), std::min(least.opening, charge.opening),
             std::min(least.closing, charge.closing)};
  }
  return least;
}

}  // namespace batchwright::bounds
