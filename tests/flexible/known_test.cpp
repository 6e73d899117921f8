// Plants whose best times can be worked out by hand.

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "batchwright/reschedule.hpp"
#include "flexible/timetable.hpp"

namespace batchwright {
namespace {

using testing::Contains;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;

const Effort kAmple{.work_limit = 40'000, .threads = 1};
const Effort kBrief{.work_limit = 200, .threads = 1};

Plant plant_of(const std::string& text) { return parse_plant("format: 1\n" + text); }

/// So many batches on one reactor.
Plant reactor(const std::string& head, int batches, const std::string& stage, const std::string& product = "") {
  return plant_of(head + "\nunits: [R]\nproducts:\n  A: {" + product + "batches: " + std::to_string(batches) +
                  ", recipe: [{units: [R], " + stage + "}]}\n");
}

/// Of the first stages, shortest first.
std::vector<double> times_in(const Schedule& schedule) {
  std::vector<double> times;
  times.reserve(schedule.batches.size());
  for (const Batch& batch : schedule.batches) times.push_back(batch.tasks[0].process_end - batch.tasks[0].process);
  std::ranges::sort(times);
  return times;
}

auto about(double time) { return DoubleNear(time, 1e-3); }

Result expect_proven(const Plant& plant, double value, std::vector<MetricLimit> limits = {}) {
  Result result = solve(plant, {.effort = kAmple, .limits = std::move(limits)});
  EXPECT_EQ(result.schedule.status, Status::optimal);
  EXPECT_NEAR(result.schedule.objective.value().value.value_or(NAN), value, 1e-6 * std::abs(value));
  EXPECT_TRUE(check(plant, result.schedule).violations.empty());
  return result;
}

const std::string kTwoReactions = R"(
objective: cost
horizon: 6
units: [R]
products:
  A: {batches: 1, recipe: [{units: [R], time: {min: 1, max: 5, nominal: 3}, cost: 4 / t, conditions: {heat: 400 - 10 * t}}]}
  B: {batches: 1, recipe: [{units: [R], time: {min: 1, max: 5, nominal: 3}, cost: 16 / t}]}
)";

TEST(Flexible, TimeGoesWhereItSavesMost) {
  // The slopes 4 / a² and 16 / b² are equal at b = 2a, so a = 2 and b = 4, for 2 + 4.
  const Result result = expect_proven(plant_of(kTwoReactions), 6);
  EXPECT_THAT(times_in(result.schedule), ElementsAre(about(2), about(4)));
  EXPECT_NEAR(result.nominal.value().at("cost"), 20.0 / 3, 1e-9);
  const auto first = std::ranges::find(result.schedule.batches, "A", &Batch::product);
  EXPECT_NEAR(first->tasks[0].conditions.at(0).value, 380, 0.01);
}

TEST(Flexible, ConcaveCostsGoToTheEnds) {
  // Of 7 h, 1 + 3 + 3 costs 9 + 1 + 1; an even split would cost 13.7.
  const Result result =
      expect_proven(reactor("objective: cost\nhorizon: 7", 3, "time: {min: 1, max: 3}, cost: 10 - t^2"), 11);
  EXPECT_THAT(times_in(result.schedule), ElementsAre(about(1), about(3), about(3)));
  EXPECT_FALSE(result.nominal);
}

TEST(Flexible, ATableNeedNotBeConvex) {
  // Of 5.5 h, 1.5 + 4 costs 6 + 0, while 2.75 each would cost 5.75 twice.
  const std::string stage = "time: {min: 1, max: 4}, cost: [[1, 10], [1.5, 6], [3, 5.7], [4, 0]]";
  const Result result = expect_proven(reactor("objective: cost\nhorizon: 5.5", 2, stage), 6);
  EXPECT_THAT(times_in(result.schedule), ElementsAre(about(1.5), about(4)));
}

TEST(Flexible, ANarrowDipIsFound) {
  // It lies between any even steps along the range.
  expect_proven(reactor("objective: cost", 1, "time: {min: 1, max: 9}, cost: 10 - 5 * exp(-((t - 3.3137) / 0.004)^2)"),
                5);
}

TEST(Flexible, ARatioHasItsOwnBestTime) {
  // (10 - 8 / t) / t is greatest at t = 1.6.
  const Plant plant = reactor("objective: profitability", 2, "time: {min: 1, max: 4}, cost: 8 / t", "price: 10, ");
  EXPECT_THAT(times_in(expect_proven(plant, 3.125).schedule), ElementsAre(about(1.6), about(1.6)));
}

TEST(Flexible, FlowsCountByTheHour) {
  // 18 / t + 2t is least at t = 3, and 18 / t + 0.5 * 9t at t = 2.
  const std::string head = "flows: {steam: {price: 2, impact: {carbon: 9}}}\ncategories: {carbon: {weight: 0.5}}";
  const std::string stage = "time: {min: 1, max: 5}, cost: 18 / t, impact: 18 / t, uses: {steam: {per_hour: 1}}";
  expect_proven(reactor("objective: cost\n" + head, 1, stage), 12);
  expect_proven(reactor("objective: impact\n" + head, 1, stage), 18);
  expect_proven(reactor("objective: carbon\n" + head, 1, stage), 9);
}

TEST(Flexible, ALimitOnCostSetsThePace) {
  // With b = 2a, the cost 12 / a is 8 at a = 1.5.
  Plant plant = plant_of(kTwoReactions);
  plant.objective = "makespan";
  expect_proven(plant, 4.5, {{.metric = "cost", .max = 8}});
}

TEST(Flexible, TwoLimitsHoldAtOnce) {
  // The cost wants t >= 2 of A, and the impact t >= 3 of B.
  const Plant plant = plant_of(R"(
units: [R]
products:
  A: {batches: 1, recipe: [{units: [R], time: {min: 1, max: 5}, cost: 10 - 2 * t}]}
  B: {batches: 1, recipe: [{units: [R], time: {min: 1, max: 5}, impact: 9 / t}]}
)");
  const Schedule found =
      solve(plant, {.effort = kBrief, .limits = {{.metric = "cost", .max = 6}, {.metric = "impact", .max = 3}}})
          .schedule;
  EXPECT_NEAR(found.metrics.at("makespan"), 5, 1e-5);
}

TEST(Flexible, TimeThatIsFreeIsSpentOnSaving) {
  const Plant plant = plant_of(R"(
units: [R, S]
products:
  A: {batches: 1, recipe: [{units: [R], time: {min: 1, max: 9}, cost: 10 - t}]}
  B: {batches: 1, recipe: [{units: {S: 4}}]}
)");
  EXPECT_NEAR(expect_proven(plant, 4).schedule.metrics.at("cost"), 6, 1e-6);
}

const std::string kPinnedApart = R"(
storage: zero_wait
units: [R, S]
products:
  A: {batches: 1, recipe: [{units: [R], time: {min: 1, max: 4, nominal: 2}}, {units: {S: 1}}]}
pins: [{batch: A-1, stage: 1, start: 0}, {batch: A-1, stage: 2, start: 3.5}]
)";

TEST(Flexible, ALongerTimeCanBeTheOnlyOneThatFits) {
  const Result result = expect_proven(plant_of(kPinnedApart), 4.5);
  EXPECT_THAT(result.notes, Contains(HasSubstr("nominal times, the plant has no schedule")));
}

TEST(Flexible, AConflictHoldsForEveryTimeInTheRange) {
  Plant plant = plant_of(kPinnedApart);
  plant.horizon = 4;
  const Schedule schedule = solve(plant, {.effort = kAmple}).schedule;
  EXPECT_EQ(schedule.status, Status::infeasible);
  // At the shortest time the two pins would clash by themselves.
  EXPECT_THAT(schedule.conflict, Contains(HasSubstr("4 h")));
  EXPECT_THAT(schedule.conflict, testing::Not(Contains(HasSubstr("wait"))));
}

TEST(Flexible, ALimitOutOfReachIsProvenSo) {
  const Schedule schedule =
      solve(plant_of(kTwoReactions), {.effort = kAmple, .limits = {{.metric = "cost", .max = 5.9}}}).schedule;
  EXPECT_EQ(schedule.status, Status::infeasible);
  EXPECT_THAT(schedule.conflict, Contains(HasSubstr("cost")));
  EXPECT_THAT(schedule.cures, testing::IsEmpty());
}

TEST(Flexible, PausesAreNotProcessingTime) {
  // 5 h are open before the horizon.
  const Plant plant = plant_of(R"(
objective: cost
horizon: 8
calendars: {shift: {closed: [[2, 5]]}}
units: {R: {calendar: shift}}
products:
  A: {batches: 1, recipe: [{units: [R], time: {min: 1, max: 7}, cost: 10 - t, pausable: true}]}
)");
  expect_proven(plant, 5);
}

TEST(Flexible, TheMilpsDeclineRanges) {
  EXPECT_THROW(solve(plant_of(kTwoReactions), {.engine = Engine::general_precedence}), InputError);
}

TEST(Flexible, ReplanningSpeedsUpWhatIsLeft) {
  const Plant plant = reactor("objective: cost\nhorizon: 9", 3, "time: {min: 1, max: 5}, cost: 12 / t");
  const Schedule running = solve(plant, {.effort = kBrief}).schedule;
  const Replan replan = reschedule(plant, running, {.now = 1, .delays = {{"A-1", 1, 4}}}, {.effort = kBrief});
  EXPECT_THAT(replan.broken, testing::IsEmpty());
  EXPECT_THAT(times_in(replan.result.schedule), ElementsAre(about(2.5), about(2.5), about(4)));
}

TEST(Flexible, ReplanningKeepsTimesThatNeedNotChange) {
  const Plant plant = plant_of(R"(
units: [R, S]
products:
  A: {batches: 2, recipe: [{units: [R], time: {min: 1, max: 3}, cost: 10 - t}]}
  B: {batches: 1, recipe: [{units: {S: 8}}]}
)");
  const Schedule running = solve(plant, {.effort = kBrief}).schedule;
  const Replan replan = reschedule(plant, running, {.now = 1, .downtime = {{"R", {{3, 4}}}}}, {.effort = kBrief});
  EXPECT_THAT(times_in(replan.result.schedule), ElementsAre(about(3), about(3), about(8)));
}

TEST(Timetable, OtherTimesGiveTheSameSequence) {
  const Plant plant = plant_of(kTwoReactions);
  const Schedule schedule = solve(plant, {.effort = kBrief}).schedule;
  const flexible::Timetable timetable(plant, schedule);
  ASSERT_EQ(timetable.spans.size(), 2);
  std::vector<double> times = timetable.times;
  for (double& time : times) time *= 0.75;
  for (const auto& lag : timetable.lags) EXPECT_GE(times[lag.to] - times[lag.from], lag.least - 1e-9);
  const Schedule faster = timetable.schedule_at(times);
  const CheckReport report = check(plant, faster);
  EXPECT_THAT(report.violations, testing::IsEmpty());
  EXPECT_NEAR(report.metrics.at("cost"), 8, 1e-4);
  EXPECT_EQ(faster.batches[0].id, schedule.batches[0].id);
}

}  // namespace
}  // namespace batchwright
