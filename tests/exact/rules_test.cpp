// One plant for each rule, with its optimum worked out by hand, solved by CP-SAT alone.

#include <gtest/gtest.h>

#include <string>

#include "batchwright/files.hpp"
#include "batchwright/solve.hpp"

namespace batchwright {
namespace {

Schedule solved(const std::string& text, const std::vector<MetricLimit>& limits = {}) {
  return solve(parse_plant("format: 1\n" + text),
               {.effort = {.time_limit = 600, .threads = 1}, .limits = limits, .engine = Engine::cpsat})
      .schedule;
}

double optimum(const std::string& text, const std::vector<MetricLimit>& limits = {}) {
  const Schedule schedule = solved(text, limits);
  EXPECT_EQ(schedule.status, Status::optimal);
  return schedule.objective.value_or(ObjectiveValue{}).value.value_or(-1);
}

const std::string kCrossing = R"(
units: [U1, U2]
products:
  A: {batches: 1, recipe: [{units: {U1: 3}}, {units: {U2: 3}}]}
  B: {batches: 1, recipe: [{units: {U2: 2}}, {units: {U1: 4}}]}
)";

const std::string kDayShift = R"(
start: 2026-01-09 08:00
calendars: {days: {open: [{days: [Mon, Tue, Wed, Thu, Fri], from: "08:00", to: "16:00"}]}}
)";

TEST(ExactRules, UnitsDoNotSwapUnlessSomethingBreaksTheRing) {
  EXPECT_EQ(optimum("storage: none" + kCrossing), 12);
  EXPECT_EQ(optimum("storage: none\nswaps: allowed" + kCrossing), 7);
  EXPECT_EQ(optimum("storage: tanks\ntanks: {T: {}}" + kCrossing), 7);
  // A tank that is down at the only instant of the swap delays it to 5.
  EXPECT_EQ(optimum("storage: tanks\ntanks: {T: {downtime: [[1, 5]]}}" + kCrossing), 9);
}

TEST(ExactRules, SameSequenceBindsEachPair) {
  EXPECT_EQ(optimum(kCrossing), 7);
  EXPECT_EQ(optimum("sequence: same" + kCrossing), 12);
}

TEST(ExactRules, StagesOnOneUnitAreOneStayWithNoCleaning) {
  // The second stage prepares during the first: 1 + 2 + 3, not 1 + 2 + 5 of cleaning + 1 + 3.
  EXPECT_EQ(optimum(R"(
units: [U]
products: {A: {batches: 1, recipe: [{units: {U: 2}, prepare: 1}, {units: {U: 3}, prepare: 1}]}}
changeovers: [{time: {A: {A: 5}}}]
)"),
            6);
}

TEST(ExactRules, AStageInLineRunsWithTheOneBefore) {
  // The filter needs 1 to prepare, and then both run from 1; the pump outlasts it. Two batches take 1 + 4 + 4.
  EXPECT_EQ(optimum(R"(
units: [Pump, Filter]
products: {A: {batches: 2, recipe: [{units: {Pump: 4}}, {units: {Filter: 2}, prepare: 1, sync: load}]}}
)"),
            9);
}

TEST(ExactRules, FeedsAndShelfLifeLimitTransfers) {
  // U1 must run at 0 and U3 is busy until 6, so only the slow U2 is in time.
  const std::string plant = R"(
products: {A: {batches: 1, recipe: [{units: {U1: 1}, max_wait: 2}, {units: {U2: 9, U3: 1, U4: 1}}]}}
units: {U1: {feeds: [U2, U3]}, U2: {}, U3: {available_from: 6}, U4: {}}
)";
  EXPECT_EQ(optimum(plant), 7);
  EXPECT_EQ(optimum(plant + "pins: [{batch: A-1, stage: 1, start: 0}]"), 10);
}

TEST(ExactRules, OneMethodServesAllCleaningsAheadOfABatch) {
  // Each method is cheap on one unit only.
  const std::string plant = R"(
objective: cost
units: {U1: {last_product: B}, U2: {last_product: B}}
products:
  A: {batches: 1, recipe: [{units: {U1: 1}}, {units: {U2: 1}}]}
  B: {recipe: [{units: {U1: 1}}]}
changeovers:
- {units: [U1], method: steam, time: 1, cost: 1}
- {units: [U2], method: steam, time: 1, cost: 10}
- {units: [U1], method: water, time: 1, cost: 20}
- {units: [U2], method: water, time: 1, cost: 2}
)";
  EXPECT_EQ(optimum(plant), 3);
  EXPECT_EQ(optimum(plant + "cleaning: per_batch"), 11);
}

TEST(ExactRules, AnOptionalBatchCanBridgeAForbiddenSuccession) {
  EXPECT_EQ(optimum(R"(
units: [U]
products:
  A: {batches: 1, recipe: [{units: {U: 1}}]}
  B: {batches: 1, recipe: [{units: {U: 1}}]}
  Flush: {batches: {min: 0, max: 2}, recipe: [{units: {U: 5}}]}
changeovers: [{time: {A: {B: forbidden}, B: {A: forbidden}}}]
)"),
            7);
}

TEST(ExactRules, CleansAfterSoManyBatches) {
  // Seven batches in runs of at most three need two cleanings.
  EXPECT_EQ(optimum(R"(
units: [U]
products: {A: {batches: 7, recipe: [{units: {U: 1}}]}}
changeovers: [{time: 2, every: 3}]
)"),
            11);
}

TEST(ExactRules, HoldTimesTieACleaningToBothItsTasks) {
  // B loads at 10 at the soonest, and A must end by 4. Dirty for 1, cleaned for 1 and clean for 2 do not span that.
  const std::string plant = R"(
units: {U: {max_dirty_hold: 1, max_clean_hold: 2}}
products: {A: {recipe: [{units: {U: 2}}]}, B: {recipe: [{units: {U: 2}}]}}
changeovers: [{time: 1}]
orders:
- {id: late, product: B, release: 10}
- {id: early, product: A, deadline: )";
  EXPECT_EQ(solved(plant + "5.5}").status, Status::infeasible);
  EXPECT_EQ(optimum(plant + "6}"), 12);
}

TEST(ExactRules, WorkPausesOverTheWeekendAndFreesItsCrew) {
  // Eight hours on Friday and two on Monday, from 72. B takes the only crew in between.
  EXPECT_EQ(optimum(kDayShift + R"(
resources: {crew: {capacity: 1}}
units: {U1: {calendar: days}, U2: {}}
products:
  A: {batches: 1, recipe: [{units: {U1: 10}, pausable: true, needs: {crew: 1}}]}
  B: {batches: 1, recipe: [{units: {U2: 60}, needs: {crew: 1}}]}
)"),
            74);
}

TEST(ExactRules, ACrewOnShiftsLimitsCleaning) {
  // Friday's shift ends at 8, before the first batch does, so the cleaning is on Monday from 72.
  EXPECT_EQ(optimum(kDayShift + R"(
resources: {crew: {capacity: [{calendar: days, amount: 1}]}}
units: [U]
products: {A: {batches: 1, recipe: [{units: {U: 9}}]}, B: {batches: 1, recipe: [{units: {U: 9}}]}}
changeovers: [{time: 1, needs: {crew: 1}}]
)"),
            82);
}

TEST(ExactRules, ShortfallIsWeighedAgainstCost) {
  // Batches of 4 against a demand of 9: the third would save 5 and cost 6. So 2 x 6 + 5.
  EXPECT_EQ(optimum(R"(
objective: cost
units: [U]
products: {A: {batch_size: 4, demand: 9, shortfall_penalty: 5, cost: 6, recipe: [{units: {U: 1}}]}}
)"),
            17);
}

const std::string kOptionalBatches = R"(
units: [U1, U2]
products:
  A: {batches: {min: 0, max: 3}, price: 10, impact: 3, recipe: [{units: {U1: 1}}, {units: {U2: 2}}]}
  B: {batches: {min: 0, max: 1}, price: 1, impact: 1, recipe: [{units: {U2: 3}}]}
)";

TEST(ExactRatios, FindsTheBestCountsForARatio) {
  // Three of A earn 30 in 1 + 3 x 2.
  EXPECT_DOUBLE_EQ(optimum("objective: profitability" + kOptionalBatches), 30.0 / 7);
  EXPECT_DOUBLE_EQ(optimum("objective: productivity" + kOptionalBatches), 4.0 / 9);
}

TEST(ExactRatios, ARatioToNothingIsZero) {
  EXPECT_EQ(optimum("objective: relative_impact" + kOptionalBatches), 0);
  // Two batches at least: one of each is (3 + 1) / 2.
  EXPECT_EQ(optimum("objective: relative_impact" + kOptionalBatches, {{.metric = "amount", .min = 2}}), 2);
  // Making nothing takes no time, but has no productivity. One of A has 1 / 3, and two have 2 / 5.
  EXPECT_EQ(optimum(kOptionalBatches, {{.metric = "productivity", .min = 0.35}}), 5);
}

TEST(ExactRatios, ALossIsSpreadOverTheWholeHorizon) {
  EXPECT_DOUBLE_EQ(optimum(R"(
objective: profitability
horizon: 20
units: [U]
products: {A: {batches: 1, cost: 10, recipe: [{units: {U: 2}}]}}
)"),
                   -0.5);
}

TEST(ExactClaims, NothingIsOptimalThatAnInstantBetweenTicksWouldBeat) {
  const std::string plant = R"(
objective: earliness
units: [U]
products: {A: {recipe: [{units: {U: 1}}]}}
orders: [{id: O, product: A, due: 10}]
)";
  // Ending at 4.5 is 5.5 early, but the ticks are whole hours.
  const Schedule between = solved(plant, {{.metric = "makespan", .max = 4.5}});
  const ObjectiveValue found = between.objective.value_or(ObjectiveValue{});
  EXPECT_TRUE(between.status != Status::optimal || found.value == 5.5);
  EXPECT_LE(found.bound.value_or(0), 5.5);
  EXPECT_EQ(optimum(plant, {{.metric = "makespan", .max = 4}}), 6);
}

TEST(ExactClaims, AStartWindowThatIsOpenAtItsEndGivesOnlyABound) {
  // A must make way for B, which must start before 3. Any instant before 3 is beaten by a later one.
  const Schedule schedule = solved(R"(
objective: earliness
calendars: {early: {closed: [[3, 100]]}}
units: [U]
horizon: 50
products: {A: {recipe: [{units: {U: 1}}]}, B: {batches: 1, recipe: [{units: {U: 20}, start_in: early}]}}
orders: [{id: O, product: A, due: 10, deadline: 10}]
)");
  EXPECT_EQ(schedule.status, Status::feasible);
  EXPECT_EQ(schedule.objective.value_or(ObjectiveValue{}).bound, 7);
}

}  // namespace
}  // namespace batchwright
