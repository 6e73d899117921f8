#include "problem/bounds.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "batchwright/files.hpp"
#include "support/enumerate.hpp"
#include "support/random_plant.hpp"

namespace batchwright {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// In the objective's own sense: from above if it is maximised.
double bound_of(const Plant& plant) {
  const Problem problem = compile(plant, {plant.objective});
  const Goal goal = Goal::best(metric_named(problem, plant.objective));
  return cheap_bound(problem, goal) * goal.terms.front().weight;
}

double bound_of(const std::string& text) { return bound_of(parse_plant("format: 1\n" + text)); }

TEST(Makespan, AddsHeadAndTailToTheWorkload) {
  // 1 ahead of U2, 3 x 4 on it, 2 after it.
  EXPECT_EQ(bound_of(R"(
units: [U1, U2, U3]
products: {A: {batches: 3, recipe: [{units: {U1: 1}}, {units: {U2: 4}}, {units: {U3: 2}}]}})"),
            15);
}

TEST(Makespan, CountsTheWorkReleasedLate) {
  // The two orders released at 10 take 3 each.
  EXPECT_EQ(bound_of(R"(
units: [U]
products: {A: {recipe: [{units: {U: 3}}]}}
orders: [{id: a, product: A}, {id: b, product: A, release: 10}, {id: c, product: A, release: 10}])"),
            16);
}

TEST(Makespan, SharesWorkAmongUnequalUnits) {
  // In 30 h, Fast makes 30 batches and Slow 10.
  EXPECT_EQ(bound_of(R"(
units: [Fast, Slow]
products: {A: {batches: 40, recipe: [{units: {Fast: 1, Slow: 3}}]}})"),
            30);
}

TEST(Makespan, CountsChangeoversAndTheFirstAndFinalCleaning) {
  // 1 + 2 x 2 + 3 + 2 x 2 + 1, in either order.
  EXPECT_EQ(bound_of(R"(
units: [U]
products: {A: {batches: 2, recipe: [{units: {U: 2}}]}, B: {batches: 2, recipe: [{units: {U: 2}}]}}
changeovers: [{time: {idle: {A: 1, B: 1}, A: {B: 3, idle: 1}, B: {A: 3, idle: 1}}}])"),
            13);
}

TEST(Makespan, CountsPeriodicCleaning) {
  // Seven batches, at most three in a row: two cleanings of 2.
  EXPECT_EQ(bound_of(R"(
units: [U]
products: {A: {batches: 7, recipe: [{units: {U: 1}}]}}
changeovers: [{time: 2, every: 3}])"),
            11);
}

TEST(Makespan, LetsThePhasesOfOneStayOverlap) {
  // The batch stays in U: the first stage's unloading is the second's loading, so 1 + 2 + 1 and not 1 + 2 + 2 + 1.
  EXPECT_EQ(bound_of(R"(
units: [U]
products: {A: {batches: 1, recipe: [{units: {U: 1}, unload: 2}, {units: {U: 1}}]}})"),
            4);
}

TEST(Makespan, WaitsForShiftsAndDowntime) {
  // Monday's 8 h and Tuesday's less 2 h of downtime hold 14 batches; the last ends on Wednesday at 9.
  EXPECT_EQ(bound_of(R"(
start: 2026-03-02 00:00
calendars: {day: {open: [{from: "08:00", to: "16:00"}]}}
units: {U: {calendar: day, downtime: [[32, 34]]}}
products: {A: {batches: 15, recipe: [{units: {U: 1}}]}})"),
            57);
}

TEST(Makespan, CountsTheCrew) {
  // Three operators can run only one task that needs two.
  EXPECT_EQ(bound_of(R"(
units: [U1, U2]
resources: {crew: {capacity: 3}}
products: {A: {batches: 4, recipe: [{units: {U1: 2, U2: 2}, needs: {crew: 2}}]}})"),
            8);
}

TEST(Infeasible, WorkloadBeyondTheHorizon) {
  const std::string plant = "units: [U]\nproducts: {A: {batches: 3, recipe: [{units: {U: 2}}]}}\nhorizon: ";
  EXPECT_EQ(bound_of(plant + "6"), 6);
  EXPECT_EQ(bound_of(plant + "5.9"), kInfinity);
}

TEST(Infeasible, TwoDeadlinesOnOneUnit) {
  const std::string plant = R"(
units: [U]
products: {A: {recipe: [{units: {U: 2}}]}}
orders: [{id: a, product: A, deadline: 3}, {id: b, product: A, deadline: )";
  EXPECT_EQ(bound_of(plant + "4}]"), 4);
  EXPECT_EQ(bound_of(plant + "3}]"), kInfinity);
}

TEST(Infeasible, AStageThatFitsNoShift) {
  const std::string plant = R"(
start: 2026-03-02 00:00
calendars: {day: {open: [{from: "08:00", to: "16:00"}]}}
units: {U: {calendar: day}}
products: {A: {batches: 1, recipe: [{units: {U: 9}, pausable: )";
  EXPECT_EQ(bound_of(plant + "true}]}}"), 33);
  EXPECT_EQ(bound_of(plant + "false}]}}"), kInfinity);
}

TEST(Tardiness, QueuesOrdersOnAUnit) {
  // They end at 2, 4 and 6, and the heavy one goes first: 0 + 2 + 4.
  EXPECT_EQ(bound_of(R"(
objective: tardiness
units: [U]
products: {A: {recipe: [{units: {U: 2}}]}}
orders: [{id: a, product: A, due: 2}, {id: b, product: A, due: 2}, {id: c, product: A, due: 2, weight: 5}])"),
            6);
}

const char* const kTwoProducts = R"(
horizon: 10
units: [U]
products:
  A: {batches: {max: 3}, price: 10, impact: 4, recipe: [{units: {U: 2}}]}
  B: {batches: {min: 1, max: 9}, price: 3, impact: 7, recipe: [{units: {U: 1}}]}
objective: )";

TEST(Counts, FillTheHorizonWithTheBestProducts) {
  EXPECT_DOUBLE_EQ(bound_of(kTwoProducts + std::string("profit")), 3 * 10 + 4 * 3);
  EXPECT_DOUBLE_EQ(bound_of(kTwoProducts + std::string("impact")), 7);
}

TEST(Counts, BoundRatios) {
  EXPECT_NEAR(bound_of(kTwoProducts + std::string("profitability")), (3 * 10 + 3) / 7.0, 1e-9);
  EXPECT_NEAR(bound_of(kTwoProducts + std::string("productivity")), 1, 1e-9);
  EXPECT_NEAR(bound_of(kTwoProducts + std::string("relative_impact")), (3 * 4 + 7) / 4.0, 1e-9);
}

TEST(Counts, WeighAShortfallAgainstWholeBatches) {
  // Two batches and 1 short cost 2 x 5 + 4; three would cost 15.
  EXPECT_DOUBLE_EQ(bound_of(R"(
objective: cost
units: [U]
products: {A: {batch_size: 2, demand: 5, shortfall_penalty: 4, cost: 5, recipe: [{units: {U: 1}}]}})"),
                   14);
}

TEST(Loosening, HoldsForARoundedClock) {
  const double third = 1 / 3.0;
  const double root = std::sqrt(2.0);
  const Plant plant = parse_plant(fmt::format(
      "format: 1\nunits: [U]\nproducts: {{A: {{batches: 9, recipe: [{{units: {{U: {}}}}}]}}, B: {{batches: 9, recipe: "
      "[{{units: {{U: {}}}}}]}}}}",
      third, root));
  ASSERT_TRUE(compile(plant, {"makespan"}).clock.rounded);
  EXPECT_LE(bound_of(plant), 9 * (third + root));
  EXPECT_NEAR(bound_of(plant), 9 * (third + root), 0.01);
}

TEST(Loosening, TakesABatchUnderWayAsItIs) {
  // It overran until 7 and has 2 h to go; its deadline is no proof of anything, since it may be waived.
  Plant plant = parse_plant(R"(
format: 1
units: [U1, U2]
products: {A: {recipe: [{units: {U1: 3}}, {units: {U2: 2}}]}}
orders: [{id: a, product: A, deadline: 6}])");
  plant.progress = Progress{4, {{"a-1", "A", "a", {{1, {"U1", 0, 7}}}}}};
  EXPECT_EQ(bound_of(plant), 9);
}

TEST(Scale, TakesThirtyThousandOrders) {
  // Order n is released at n and is due at n + 1; each takes 2, so the last ends at 60,000 and order n is n + 1 late.
  Plant plant = parse_plant("format: 1\nunits: [U]\nproducts: {A: {batches: 1, recipe: [{units: {U: 2}}]}}");
  plant.products.front().batches.reset();
  constexpr int kOrders = 30'000;
  for (int n = 0; n < kOrders; ++n) {
    plant.orders.push_back({.id = std::to_string(n), .product = "A", .release = n + 0.0, .due = n + 1.0});
  }
  EXPECT_EQ(bound_of(plant), 2 * kOrders);
  plant.objective = "tardiness";
  EXPECT_EQ(bound_of(plant), kOrders * (kOrders + 1.0) / 2);
}

TEST(RandomPlants, NeverPassTheEnumeratedOptimum) {
  const char* wanted = std::getenv("BATCHWRIGHT_PLANTS");
  const int plants = wanted != nullptr ? std::stoi(wanted) : 400;
  int met = 0;
  for (int seed = 0; seed < plants; ++seed) {
    const Plant plant = support::random_plant(seed, support::Size::tiny);
    const std::optional<Schedule> best = support::enumerate_best(plant);
    if (!best) continue;
    const Problem problem = compile(plant, {plant.objective});
    const Goal goal = Goal::best(metric_named(problem, plant.objective));
    const double value = best->metrics.at(plant.objective) * goal.terms.front().weight;
    const double bound = cheap_bound(problem, goal);
    const double tolerance = 1e-9 * (1 + std::abs(value));
    EXPECT_LE(bound, value + tolerance) << "seed " << seed << "\n" << to_yaml(plant);
    met += bound >= value - tolerance;
  }
  EXPECT_GT(met, plants / 5);
}

}  // namespace
}  // namespace batchwright
