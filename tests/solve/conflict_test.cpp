#include <gmock/gmock.h>

#include <string>

#include "batchwright/files.hpp"
#include "batchwright/solve.hpp"

namespace batchwright {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

Schedule refusal(const std::string& text, const std::vector<MetricLimit>& limits = {}) {
  // The time limit is far off: it only keeps a slow machine from cutting the explanation short.
  Schedule schedule =
      solve(parse_plant("format: 1\n" + text), {.effort = {.time_limit = 600}, .limits = limits}).schedule;
  EXPECT_EQ(schedule.status, Status::infeasible);
  return schedule;
}

const std::string kRush = R"(
units: [U1, U2]
products: {A: {recipe: [{units: {U1: 5}}]}, B: {recipe: [{units: {U2: 1}}]}}
orders:
- {id: stock, product: B, batches: 5, deadline: 40}
- {id: later, product: A, deadline: 30}
- {id: rush-1, product: A, deadline: 8}
- {id: rush-2, product: A, deadline: 8}
)";

TEST(Conflict, NamesTheOrdersAndTheUnitAndNothingElse) {
  const Schedule schedule = refusal(kRush);
  EXPECT_THAT(schedule.conflict, ElementsAre("Order rush-1 (1 batch of A, at least 5 h) must be complete by 8 h.",
                                             "Order rush-2 (1 batch of A, at least 5 h) must be complete by 8 h.",
                                             "Unit U1 takes one batch at a time."));
  EXPECT_THAT(schedule.cures,
              AllOf(Contains("Move the deadline of order rush-1 by 2 h, to 10 h."), Contains("Cancel order rush-2.")));
}

TEST(Conflict, TwoConflictsNeedACureThatMendsBoth) {
  const Schedule schedule = refusal(kRush + "- {id: hopeless, product: B, deadline: 0.5}");
  EXPECT_THAT(schedule.cures, Contains(AllOf(HasSubstr("by 2 h, to 10 h"), HasSubstr("hopeless by 0.5 h, to 1 h"))));
}

TEST(Conflict, NamesTheStageTheUnitAndTheCalendar) {
  const Schedule schedule = refusal(R"(
start: 2026-01-09 08:00
calendars: {days: {open: [{days: [Mon, Tue, Wed, Thu, Fri], from: "08:00", to: "16:00"}]}}
units: {U1: {calendar: days}, U2: {calendar: days}}
products: {A: {batches: 1, recipe: [{units: {U2: 1}}, {name: cook, units: {U1: 10}}]}}
)");
  EXPECT_THAT(schedule.conflict,
              ElementsAre("Product A needs at least 1 batch.", "U1 works only while calendar days is open.",
                          "Stage 2 (cook) of product A takes 10 h on U1, and may not pause."));
  EXPECT_THAT(schedule.cures, Contains("Make stage 2 (cook) of product A pausable."));
}

TEST(Conflict, GivesAHorizonAsADateAndNamesOnlyTheBottleneck) {
  // Four batches take 12 h on the dryer alone; with the mixer ahead of it they end at 13.
  const Schedule schedule = refusal(R"(
start: 2026-03-02 06:00
horizon: 11
units: [Mixer, Dryer]
products: {A: {batches: 4, recipe: [{units: {Mixer: 1}}, {units: {Dryer: 3}}]}}
)");
  EXPECT_THAT(schedule.conflict,
              ElementsAre(HasSubstr("4 batches"), HasSubstr("2026-03-02 17:00"), HasSubstr("Dryer")));
  EXPECT_THAT(schedule.cures,
              ElementsAre(HasSubstr("horizon by 2 h, to Mon 2026-03-02 19:00"), HasSubstr("3 batches of product A")));
}

TEST(Conflict, ALimitOnAMetricCanBePartOfIt) {
  const Schedule schedule = refusal(R"(
horizon: 5
units: [Clean, Dirty]
products: {A: {batches: 2, recipe: [{units: {Clean: 4, Dirty: 1}}]}}
changeovers: [{units: [Dirty], time: {idle: {A: 0}}, impact: 7}]
)",
                                    {{.metric = "impact", .max = 3}});
  EXPECT_THAT(schedule.conflict, AllOf(Contains("The impact must be at most 3."), Contains(HasSubstr("horizon"))));
  EXPECT_THAT(schedule.cures,
              AllOf(Contains("Raise the limit on impact to 7."), Contains(HasSubstr("horizon by 3 h"))));
}

TEST(Conflict, DoesNotBlameASuccessionThatAnotherOrderBridges) {
  // Without the flush, the bans alone would keep A and B apart. With it they only cost time, which the deadlines lack.
  const Schedule schedule = refusal(R"(
units: [U]
products: {A: {recipe: [{units: {U: 1}}]}, B: {recipe: [{units: {U: 1}}]}, F: {recipe: [{units: {U: 5}}]}}
changeovers: [{time: {A: {B: forbidden}, B: {A: forbidden}}}]
orders: [{id: flush, product: F}, {id: a, product: A, deadline: 3}, {id: b, product: B, deadline: 3}]
)");
  EXPECT_THAT(schedule.conflict,
              UnorderedElementsAre(AllOf(HasSubstr("Order a"), HasSubstr("by 3 h")),
                                   AllOf(HasSubstr("Order b"), HasSubstr("by 3 h")), HasSubstr("from A to B"),
                                   HasSubstr("from B to A"), HasSubstr("Unit U")));
}

TEST(Conflict, ADeadlockIsARuleLikeAnyOther) {
  const Schedule schedule = refusal(R"(
horizon: 8
storage: none
units: [U1, U2]
products:
  A: {batches: 1, recipe: [{units: {U1: 3}}, {units: {U2: 3}}]}
  B: {batches: 1, recipe: [{units: {U2: 2}}, {units: {U1: 4}}]}
)");
  EXPECT_THAT(schedule.conflict, Contains(HasSubstr("cannot swap")));
  EXPECT_THAT(schedule.cures, AllOf(Contains("Allow swaps."), Contains(HasSubstr("horizon by 4 h"))));
}

TEST(Conflict, AResourceIsCuredByTheLeastThatIsEnough) {
  const Schedule schedule = refusal(R"(
horizon: 2
resources: {steam: {capacity: 5}}
units: [U1, U2]
products: {A: {batches: 2, recipe: [{units: {U1: 2, U2: 2}, needs: {steam: 4}}]}}
)");
  EXPECT_THAT(schedule.cures, Contains("Add 3 to the capacity of resource steam."));
}

}  // namespace
}  // namespace batchwright
