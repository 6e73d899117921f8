#include <gmock/gmock.h>

#include "batchwright/report.hpp"
#include "by_hand.hpp"
#include "markup.hpp"
#include "report/network/account.hpp"

namespace batchwright::report {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

Plant sauce_plant() {
  return by_hand::plant(R"(
name: Sauce
horizon: 12
units: [R, L]
tanks: {T: {capacity: 6}, S: {capacity: 6}}
resources: {steam: {capacity: 4}}
materials:
  paste: {price: 1, deliveries: [{at: 1, amount: 10}]}
  <b>&: {storage: tanks}
  jars: {price: 5, orders: [{id: shop, due: 4, amount: 10, lateness_price: 2}]}
tasks:
  cook: {uses: {paste: 1}, makes: {<b>&: 1}, cost: 3, needs: {steam: 3}, units: {R: {size: 10, time: 2}}}
  fill: {uses: {<b>&: 1}, makes: {jars: 1}, impact: {per_amount: 0.5}, units: {L: {rate: {max: 4}}}}
changeovers: [{units: [R], time: {cook: {idle: 1}}, cost: 7}]
)");
}

/// The batch of 10 needs both tanks for an hour.
Result sauce_result() {
  Result result{{.status = Status::feasible,
                 .cleanings = {{"R", "cook", "idle", std::nullopt, 3, 4}},
                 .runs = {{"cook", "R", 1, 3, 10}, {"fill", "L", 3, 7, 10, {{3, 4, 4}, {4, 7, 2}}}},
                 .holds = {{"T", "<b>&", 3, 4}, {"S", "<b>&", 3, 7}},
                 .shipments = {{"shop", 7}}}};
  const CheckReport report = check(sauce_plant(), result.schedule);
  EXPECT_TRUE(report.violations.empty());
  result.schedule.metrics = report.metrics;
  result.schedule.objective = {"profit", report.metrics.at("profit")};
  return result;
}

TEST(NetworkReport, SummarySaysWhatWasMadeAndWhatItCost) {
  // R works 2 h and is cleaned for 1 of 7; L's 10 would take 2.5 h at full rate; steam gives 6 of 28.
  EXPECT_THAT(summary_text(sauce_plant(), sauce_result()),
              AllOf(HasSubstr("profit 24"), HasSubstr("2 runs by 7 h (jars: 10)"),
                    HasSubstr("shop (10 jars) is 3 h late, which costs 6."),
                    HasSubstr("R (busy for 43% of its open hours; next busiest: L 36% and steam 21%)"),
                    HasSubstr("40 (jars: 50 and paste: -10)"), HasSubstr("16 (cleaning: 7, lateness: 6 and cook: 3)"),
                    HasSubstr("5 (fill: 5)")));
}

TEST(NetworkReport, TheTankThatIsGivenUpFirstIsFilledLastAndEmptiedFirst) {
  const Plant plant = sauce_plant();
  const Plant charted = charted_form(plant);
  const Site site(charted, 7);
  const Schedule schedule = sauce_result().schedule;
  const NetworkAccount account(site, schedule, history_of(plant, schedule));
  const auto levels = [&](int hold) {
    std::vector<std::pair<double, double>> points;
    for (const auto& [time, level] : account.tank_levels[hold]) points.emplace_back(time, level);
    return points;
  };
  using Points = std::vector<std::pair<double, double>>;
  EXPECT_EQ(levels(0), (Points{{3, 4}, {4, 0}}));
  EXPECT_EQ(levels(1), (Points{{3, 6}, {4, 6}, {4, 6}, {7, 0}}));
}

TEST(NetworkReport, ChartShowsRatesLevelsAndOrdersAndKeepsNamesAsText) {
  const std::string svg = chart_svg(sauce_plant(), sauce_result());
  EXPECT_EQ(xml_fault(svg), "");
  expect_definitions(svg);
  EXPECT_THAT(svg, AllOf(HasSubstr("rate 4 of 4 from 3 h\nrate 2 of 4 from 4 h"),
                         HasSubstr("&lt;b&gt;&amp; in T, up to 4"), HasSubstr("jars: 4 to 10\n4 h to 7 h"),
                         HasSubstr("Delivery of 10 paste"), HasSubstr("Order shop: 10 jars\nleaves 7 h\n3 h late"),
                         HasSubstr("in use 3, 2 h"), HasSubstr("cleaning from cook to idle")));
  EXPECT_THAT(page_html(sauce_plant(), sauce_result()),
              AllOf(HasSubstr("<h2>Materials</h2>"), HasSubstr("<td>2 to 4</td>"), Not(HasSubstr("<b>&"))));
}

TEST(NetworkReport, AnEmptyScheduleIsDrawnToo) {
  const Plant plant =
      by_hand::plant("units: [U]\nmaterials: {P: }\ntasks: {make: {makes: {P: 1}, units: {U: {rate: 1}}}}");
  const Result nothing{{.status = Status::optimal}};
  EXPECT_THAT(summary_text(plant, nothing), HasSubstr("nothing"));
  EXPECT_EQ(xml_fault(chart_svg(plant, nothing)), "");
}

TEST(NetworkReport, AFrontsPageHasEachPointsChart) {
  const Front front{.objectives = {"profit", "impact"},
                    .points = {{{24, 5}, sauce_result().schedule}},
                    .utopia = {24, 5},
                    .nadir = {24, 5}};
  EXPECT_EQ(occurrences(page_html(sauce_plant(), front), "Delivery of 10 paste"), 2);
}

}  // namespace
}  // namespace batchwright::report
