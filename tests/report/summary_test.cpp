#include <gmock/gmock.h>

#include <algorithm>

#include "batchwright/report.hpp"
#include "by_hand.hpp"
#include "report/breakdown.hpp"
#include "report/usage.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

using namespace by_hand;
using testing::AllOf;
using testing::HasSubstr;

Usage usage(const Plant& plant, const Result& result) {
  const Site site(plant, last_end(result.schedule));
  return usage_of(Timeline(site, result.schedule));
}

TEST(Usage, JudgesAUnitAgainstItsOpenHours) {
  // Of 10 h, U works 7. V works only 3, but is open for only 4.
  const Plant two = plant(R"(
calendars: {short: {closed: [[0, 6]]}}
units: {U: {}, V: {calendar: short}}
products: {A: {recipe: [{units: {U: 7}}, {units: {V: 3}}]}}
orders: [{id: X, product: A}])");
  const Usage found = usage(two, checked(two, {ordered("X", "A", {task("U", 0, 7), task("V", 7, 10)})}));
  EXPECT_DOUBLE_EQ(found.vessels[0].busy, 0.7);
  EXPECT_DOUBLE_EQ(found.vessels[1].busy, 0.75);
  EXPECT_EQ(found.bottleneck.value().name, "V");
}

TEST(Usage, NamesACrewAsTheBottleneck) {
  const Plant crewed = plant(R"(
units: [U, V]
resources: {operator: {capacity: 1}}
products: {A: {recipe: [{units: {U: 2, V: 2}, needs: {operator: 1}}]}}
orders: [{id: X, product: A}, {id: Y, product: A}])");
  const Result result = checked(crewed, {ordered("X", "A", {task("U", 0, 2)}), ordered("Y", "A", {task("V", 2, 4)})});
  EXPECT_THAT(summary_text(crewed, result),
              HasSubstr("Bottleneck  operator (100% of its capacity in use; next busiest: U 50% and V 50%)"));
}

TEST(Usage, AddsUpCleaningAndEachKindOfWaiting) {
  // X waits 1 h in U, 2 h in the tank, and 4 h in storage after V. U's final cleaning takes 0.5 h.
  const Plant line = plant(R"(
units: [U, V, W]
tanks: {T: {}}
products: {A: {recipe: [{units: {U: 1}, storage: tanks}, {units: {V: 1}}, {units: {W: 1}}]}}
changeovers: [{units: [U], time: {A: {idle: 0.5}}}]
orders: [{id: X, product: A}])");
  const Result result = checked(line, {ordered("X", "A", {task("U", 0, 1, 1, "T"), task("V", 4, 5), task("W", 9, 10)})},
                                {{"U", "A", "idle", {}, 2, 2.5}});
  EXPECT_THAT(summary_text(line, result),
              HasSubstr("0.5 h cleaning, 7 h waiting (waits: 1 h in units, 2 h in tanks and 4 h in storage)"));
  EXPECT_DOUBLE_EQ(usage(line, result).vessels[0].busy, 0.15);  // The wait is not work.
}

TEST(Breakdown, SplitsByActivityFlowAndCategory) {
  // Production takes 2 h x 10 = 20 kg of steam and the cleaning 5 kg: cost 50, climate 12.5, impact 25.
  // The cleaning's 100 L of water cost 10. The batch's own figures are cost 7 and impact 1.
  const Plant steamed = plant(R"(
units: [U]
categories: {climate: {unit: kg CO2-eq, weight: 2}}
flows: {steam: {unit: kg, price: 2, impact: {climate: 0.5}}, water: {unit: L, price: 0.1}}
products: {A: {cost: 7, impact: 1, recipe: [{units: {U: 2}, uses: {steam: {per_hour: 10}}}]}}
changeovers: [{time: {A: {idle: 1}}, uses: {steam: 5, water: 100}}]
orders: [{id: X, product: A}])");
  const Result result = checked(steamed, {ordered("X", "A", {task("U", 0, 2)})}, {{"U", "A", "idle", {}, 2, 3}});
  const Breakdown breakdown = breakdown_of(steamed, result.schedule);
  EXPECT_DOUBLE_EQ(breakdown.total.cost, result.schedule.metrics.at("cost"));
  EXPECT_DOUBLE_EQ(breakdown.total.impact, result.schedule.metrics.at("impact"));
  EXPECT_THAT(
      summary_text(steamed, result),
      AllOf(HasSubstr("67 (production 47 and cleaning 20; by flow: steam 50, water 10 and other 7)"),
            HasSubstr("26 (production 21 and cleaning 5; by flow: steam 25 and other 1; by category: climate 12.5")));
  EXPECT_THAT(page_html(steamed, result),
              HasSubstr("steam</td><td>25 kg</td><td>20 kg</td><td>5 kg</td><td>50</td><td>25</td><td>12.5</td>"));
}

TEST(Summary, GivesTheGapAndTheNotes) {
  auto [queue, result] = queue_of(4);
  result.schedule.objective = {"makespan", 4, 3};
  result.notes = {"Times were rounded."};
  EXPECT_THAT(summary_text(queue, result),
              AllOf(HasSubstr(": feasible"), HasSubstr("makespan 4 h (bound 3 h, gap 25%)"),
                    HasSubstr("4 batches by 4 h"), HasSubstr("Times were rounded.")));
}

TEST(Summary, StaysShortForManyLateOrders) {
  const auto [queue, result] = queue_of(301);
  const std::string text = summary_text(queue, result);
  EXPECT_THAT(text, AllOf(HasSubstr("300 of 301 late"), HasSubstr("O300 is 300 h late."), HasSubstr("and 295 more")));
  EXPECT_LE(std::count(text.begin(), text.end(), '\n'), 20);
  EXPECT_THAT(page_html(queue, result), HasSubstr("It lost 1 h to U (busy with O0-1)."));
}

TEST(Summary, TellsInfeasibleFromNotFound) {
  const Plant queue = queue_of(1).first;
  const Result infeasible{{.status = Status::infeasible, .conflict = {"X must end by 1 h"}, .cures = {"Allow 2 h"}}};
  for (const std::string& text :
       {summary_text(queue, infeasible), chart_svg(queue, infeasible), page_html(queue, infeasible)}) {
    EXPECT_THAT(text, AllOf(HasSubstr("infeasible"), HasSubstr("X must end by 1 h"), HasSubstr("Allow 2 h")));
  }
  EXPECT_THAT(summary_text(queue, Result{}), AllOf(HasSubstr("no schedule found"), Not(HasSubstr("infeasible"))));
}

TEST(Summary, RefusesAScheduleOfAnotherPlant) {
  auto [queue, result] = queue_of(1);
  result.schedule.batches[0].tasks[0].unit = "V";
  EXPECT_THROW(summary_text(queue, result), InputError);
}

TEST(Wording, KeepsSmallNumbersAndDropsZeros) {
  EXPECT_EQ(number(1200), "1200");
  EXPECT_EQ(number(20.3099999), "20.31");
  EXPECT_EQ(number(-0.00012345), "-0.000123");
  EXPECT_EQ(number(-1e-15), "0");
}

TEST(Wording, UsesTheClockWhenThePlantHasAStart) {
  Plant dated = plant("start: 2026-02-28 22:00\nunits: [U]\nproducts: {A: {batches: 1, recipe: [{units: {U: 1}}]}}");
  EXPECT_EQ(instant_text(dated, 2.3333333), "Sun 1 Mar 00:20");
  EXPECT_EQ(duration_text(dated, 2.3333333), "2 h 20 min");
  dated.time_unit = TimeUnit::minutes;
  EXPECT_EQ(instant_text(dated, 90), "Sat 28 Feb 23:30");
}

}  // namespace
}  // namespace batchwright::report
