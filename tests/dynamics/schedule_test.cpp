// Dynamics together with the schedule. In most of these a batch of amount a in time t costs a^2 / t.

#include <fmt/core.h>

#include <cmath>

#include "batchwright/reschedule.hpp"
#include "solved.hpp"

namespace batchwright::dynamics {
namespace {

using testing::Contains;
using testing::HasSubstr;

/// A batch takes 1 to prepare and from 0.5 to 3 to fill.
Plant filler(const std::string& plant_keys, const std::string& product_keys,
             const std::string& stage_keys = "time: {min: 0.5, max: 3}") {
  return plant_from(kFilling +
                    fmt::format("units: [R]\n{}\nproducts: {{P: {{{}, recipe: [{{units: [R], prepare: 1, {}, dynamics: "
                                "{{model: filling, amount: x, cost: effort, impact: effort + 4}}}}]}}}}",
                                plant_keys, product_keys, stage_keys));
}

// n batches fill for min(10 - n, 3 n) in all, which is longest for n = 3.
TEST(DynamicSchedule, ChoosesHowManyBatchesMeetADemand) {
  const Result result = solved(filler("objective: cost\nhorizon: 10", "demand: {min: 6}"));
  EXPECT_NEAR(value_of(result), 36.0 / 7, 1e-5);
  EXPECT_EQ(result.schedule.batches.size(), 3);
}

// One more unit of amount costs 2 a / 3, which reaches the penalty at a = 1.5.
TEST(DynamicSchedule, FallsShortWhereThePenaltyIsCheaper) {
  const Result result = solved(filler("objective: cost", "batches: 1, demand: {min: 5}, shortfall_penalty: 1"));
  EXPECT_NEAR(value_of(result), 0.75 + 3.5, 1e-5);
}

TEST(DynamicSchedule, StopsAtTheMostThatCanBeSold) {
  const Result result = solved(filler("objective: profit", "batches: 2, price: 3, demand: {max: 6}"));
  EXPECT_NEAR(value_of(result), 18 - 6, 1e-5);
}

TEST(DynamicSchedule, MeetsADemandOfOneNumberExactly) {
  const Result result = solved(filler("objective: profit\nhorizon: 8", "price: 3, demand: 6"));
  EXPECT_NEAR(result.schedule.metrics.at("amount"), 6, 1e-6);
  EXPECT_NEAR(value_of(result), 12, 1e-5);
}

// At the full rate, 10 takes 5 to fill, in two batches.
TEST(DynamicSchedule, MeetsADemandSoonest) {
  EXPECT_NEAR(value_of(solved(filler("objective: makespan", "demand: {min: 10}"))), 7, 1e-5);
}

TEST(DynamicSchedule, TakesEachRatio) {
  const Plant plant = filler("", "batches: 2, price: 2");
  // A batch earns t at best, in t + 1. It makes 2 t at most. Its (a^2 / 3 + 4) / a is least at a = sqrt(12).
  EXPECT_NEAR(value_of(solved(plant, {.objective = "profitability"})), 0.75, 1e-5);
  EXPECT_NEAR(value_of(solved(plant, {.objective = "productivity"})), 1.5, 1e-5);
  EXPECT_NEAR(value_of(solved(plant, {.objective = "relative_impact"})), 8 / std::sqrt(12.0), 1e-5);
}

// Two batches that make 6 by the time m cost 36 / (m - 2).
TEST(DynamicSchedule, KeepsLimitsOnOtherMetrics) {
  const Plant plant = filler("", "batches: 2, demand: {min: 6}");
  EXPECT_NEAR(value_of(solved(plant, {.objective = "cost", .limits = {{"makespan", {}, 6}}})), 9, 1e-4);
  EXPECT_NEAR(value_of(solved(plant, {.objective = "makespan", .limits = {{"cost", {}, 9}}})), 6, 1e-4);
  EXPECT_NEAR(value_of(solved(plant, {.objective = "makespan", .limits = {{"impact", {}, 17}}})), 6, 1e-4);
}

const std::string kTwoOrders = kFilling + R"(
units: [R]
products:
  P: {recipe: [{units: [R], time: {min: 0.5, max: 4}, dynamics: {model: filling, cost: effort, final: {x: {min: 3}}}}]}
)";

// A batch needs 1.5 at least.
TEST(DynamicSchedule, IsNoLaterOrEarlierThanItMustBe) {
  const Plant plant =
      plant_from(kTwoOrders + "orders: [{id: A, product: P, due: 1}, {id: B, product: P, due: 2, weight: 2}]");
  EXPECT_NEAR(value_of(solved(plant, {.objective = "tardiness"})), 2, 1e-5);
  const Plant roomy =
      plant_from(kTwoOrders + "horizon: 9\norders: [{id: A, product: P, due: 9}, {id: B, product: P, due: 9}]");
  EXPECT_NEAR(value_of(solved(roomy, {.objective = "earliness"})), 1.5, 1e-5);
}

TEST(DynamicSchedule, GivesEachBatchItsOwnTime) {
  const Result result =
      solved(plant_from(kTwoOrders + "orders: [{id: A, product: P, deadline: 2}, {id: B, product: P, deadline: 5}]"),
             {.objective = "cost"});
  EXPECT_NEAR(value_of(result), 9.0 / 2 + 9.0 / 3, 1e-5);
}

// 9/t + 4/s with t + s = 5 is least at t = 3. The unit with the fixed time is too quick to be of use.
TEST(DynamicSchedule, SharesTimeWithAFlexibleStage) {
  const Result result = solved(plant_from(kFilling + R"(
objective: cost
horizon: 5
units: [Quick, R, D]
products:
  P:
    batches: 1
    recipe:
    - {units: {Quick: 1, R: {min: 1, max: 4}}, dynamics: {model: filling, cost: effort, final: {x: {min: 3}}}}
    - {units: [D], time: {min: 1, max: 4}, cost: 4/t}
)"));
  EXPECT_NEAR(value_of(result), 5, 1e-5);
}

// The table charges 1 for each hour beyond 1.6, and the steam 1.25 for every hour: 9/t + 2.25 t is least at 2.
TEST(DynamicSchedule, CountsTheStagesOwnCostsAndFlows) {
  const std::string keys = "objective: cost\nflows: {steam: {price: 0.25}}";
  const Plant plant =
      filler(keys, "batches: 1, demand: {min: 3}",
             "time: {min: 0.5, max: 3}, cost: [[0.5, 0], [1.6, 0], [3, 1.4]], uses: {steam: {per_hour: 5}}");
  EXPECT_NEAR(value_of(solved(plant)), 4.5 + 0.4 + 2.5, 1e-5);
}

// The batch must wait in the tank, which takes 2 where it would rather be 3.
TEST(DynamicSchedule, KeepsAnAmountWithinItsTank) {
  const Result result = solved(plant_from(kFilling + R"(
objective: profit
horizon: 6
storage: tanks
units: {R: {downtime: [[2, 6]]}, D: {available_from: 4}}
tanks: {T: {capacity: 2}}
products:
  P:
    batches: 1
    price: 3
    recipe: [{units: {R: 2}, dynamics: {model: filling, amount: x, cost: effort}}, {units: {D: 1}}]
)"));
  EXPECT_NEAR(value_of(result), 6 - 2, 1e-5);
}

TEST(DynamicSchedule, ComparesWithTheNominalTimes) {
  const Result result =
      solved(filler("objective: cost", "batches: 2, demand: {min: 6}", "time: {min: 0.5, max: 3, nominal: 2}"));
  EXPECT_NEAR(value_of(result), 6, 1e-5);
  EXPECT_NEAR(result.nominal.value().at("cost"), 9, 1e-5);
}

TEST(DynamicSchedule, ProvesInfeasibleOnlyWhatTheTimesRuleOut) {
  const Result crowded = solve(filler("horizon: 2", "batches: 2"), {.effort = short_effort()});
  EXPECT_EQ(crowded.schedule.status, Status::infeasible);
  const Result wanting = solve(filler("objective: cost", "batches: 1, demand: {min: 7}"), {.effort = short_effort()});
  EXPECT_EQ(wanting.schedule.status, Status::unknown);
  EXPECT_THAT(wanting.notes, Contains(HasSubstr("demand for 'P': the nearest schedule makes 6")));
}

TEST(DynamicSchedule, RepeatsUnderAWorkLimit) {
  const Plant plant = filler("objective: profit\nhorizon: 10", "price: 1, demand: {min: 6}");
  EXPECT_EQ(solved(plant).schedule, solved(plant).schedule);
}

TEST(DynamicSchedule, KeepsItsStartWhenStoppedAtOnce) {
  const Plant plant = filler("objective: cost\nhorizon: 10", "demand: {min: 6}");
  const Result first = solved(plant);
  const Result again =
      solve(plant, {.effort = {.on_update = [](const Update&) { return false; }}, .start_from = first.schedule});
  EXPECT_EQ(again.schedule.batches, first.schedule.batches);
}

// The first batch is under way with 3 of the 6. After the breakdown the second has 2 to fill in, not 3.
TEST(DynamicSchedule, ReplansAroundAStartedBatch) {
  const Plant plant = filler("objective: cost\nhorizon: 8", "batches: 2, demand: {min: 6}");
  const Schedule running = solved(plant).schedule;
  const Replan replan =
      reschedule(plant, running, {.now = 2, .downtime = {{"R", {{4, 5}}}}}, {.effort = short_effort()});
  const Schedule& schedule = replan.result.schedule;
  EXPECT_NEAR(value_of(replan.result), 3 + 4.5, 1e-4);
  EXPECT_EQ(schedule.batches.at(0).tasks.at(0).profile, running.batches.at(0).tasks.at(0).profile);
  EXPECT_NEAR(time_of(schedule.batches.at(1).tasks.at(0)), 2, 1e-5);
  EXPECT_TRUE(check(replan.plant, schedule).violations.empty());
  EXPECT_TRUE(replan.broken.empty());
}

TEST(DynamicSchedule, ReplansNothingWithoutCause) {
  const Plant plant = filler("objective: cost\nhorizon: 10", "demand: {min: 6}");
  const Schedule running = solved(plant).schedule;
  EXPECT_EQ(reschedule(plant, running, {.now = 2}, {.effort = short_effort()}).result.schedule.batches,
            running.batches);
}

// Bonmin finds 21.98799 for the same plant as one MINLP.
TEST(DynamicSchedule, SolvesTheReactorOfTheThesis) {
  EXPECT_NEAR(value_of(solved(read_plant("examples/dynamic-reactor.yaml"))), 21.988, 1e-3);
}

TEST(DynamicSchedule, ChoosesTheChargesOfTheCopolymerisation) {
  const Result result = solved(read_plant("examples/dynamic-fibre.yaml"));
  EXPECT_GT(value_of(result), result.nominal.value().at("profit"));
  EXPECT_EQ(result.schedule.batches.at(0).tasks.at(0).profile.value().decisions.size(), 2);
}

}  // namespace
}  // namespace batchwright::dynamics
