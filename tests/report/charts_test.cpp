#include <gmock/gmock.h>

#include <algorithm>

#include "batchwright/report.hpp"
#include "by_hand.hpp"
#include "markup.hpp"
#include "report/escape.hpp"

namespace batchwright::report {
namespace {

using namespace by_hand;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// Has every kind of mark that one schedule can have, but for `now`.
std::pair<Plant, Result> full_day() {
  const Plant day = plant(R"(
start: 2026-03-02 06:00
calendars: {shift: {closed: [[8, 10]]}}
units: {U: {downtime: [[11, 12]]}, V: {calendar: shift}}
tanks: {T: {}}
resources: {crew: {capacity: 2}}
products:
  A:
    recipe:
    - {units: {U: 2}, prepare: 1, load: 1, unload: 0.5, storage: tanks}
    - {units: {V: 3}, pausable: true, needs: {crew: 1}}
changeovers: [{units: [U], method: steam, time: {A: {idle: 2}}}, {units: [U], method: water, time: {A: {idle: 3}}}]
orders: [{id: X, product: A, due: 9}])");
  return {day, checked(day, {ordered("X", "A", {{"U", 0, 1, 2, 4, 5, 5.5, "T"}, {"V", 6.5, 6.5, 7, 12, 12, 12}})},
                       {{"U", "A", "idle", "steam", 5.5, 7.5}})};
}

Front front_of(const std::vector<Schedule>& schedules) {
  Front front{.objectives = {"makespan", "profit", "impact"}, .exact = true, .utopia = {0, 9, 0}, .nadir = {9, 0, 9}};
  for (const Schedule& schedule : schedules) {
    const auto value = static_cast<double>(front.points.size() % 10);
    front.points.push_back({{value, value, 9 - value}, schedule});
  }
  front.farthest_from_nadir = schedules.size() - 1;
  return front;
}

TEST(Charts, TheXmlCheckFindsFaults) {
  for (const char* bad : {"<a><b></a>", "<a>", "<a>&</a>", "<a b='c'd'/>", "<a>\x01</a>", "<a>1 < 2</a>"}) {
    EXPECT_NE(xml_fault(bad), "") << bad;
  }
}

TEST(Charts, ShowEveryKindOfMarkWithItsTimes) {
  const auto [day, result] = full_day();
  const std::string svg = chart_svg(day, result);
  EXPECT_EQ(xml_fault(svg), "");
  expect_definitions(svg);
  for (const char* tooltip :
       {"U: preparing, 1 h\nMon 2 Mar 06:00 to Mon 2 Mar 07:00", "U: loading, 1 h", "U: processing, 2 h",
        "U: waiting in the unit, 1 h", "U: unloading, 30 min", "T: in a tank, 2 h", "V: paused, 2 h\nMon 2 Mar 14:00",
        "V: closed, 2 h", "U: down, 1 h", "U: cleaning (steam) from A to idle, 2 h", "in use 1, 1 h", "in use 1, 2 h",
        "to end, 3 h\nMon 2 Mar 15:00"}) {
    EXPECT_THAT(svg, HasSubstr(tooltip));
  }
}

TEST(Charts, PlaceABarByItsTimes) {
  // The axis runs to 1.015 x 4 = 4.06 h, so an hour is 24.6305% of it.
  const auto [queue, result] = queue_of(4);
  EXPECT_THAT(chart_svg(queue, result), HasSubstr("class='process' x='49.2611%' y='4' width='24.6305%'"));
}

TEST(Charts, ListOnlyWhatOccursInTheLegend) {
  const auto [day, result] = full_day();
  EXPECT_THAT(chart_svg(day, result), AllOf(HasSubstr(">cleaning: steam<"), Not(HasSubstr("water"))));
  const auto [queue, plain] = queue_of(1);
  EXPECT_THAT(chart_svg(queue, plain),
              AllOf(HasSubstr(">processing<"), Not(HasSubstr(">loading<")), Not(HasSubstr(">now<"))));
}

TEST(Charts, LabelABarOnlyWhereTheLabelFits) {
  const auto [few, wide] = queue_of(5);
  EXPECT_THAT(chart_svg(few, wide), HasSubstr(">O4-1</text>"));
  const auto [many, thin] = queue_of(1000);
  EXPECT_THAT(chart_svg(many, thin), Not(HasSubstr(">O4-1</text>")));
}

TEST(Charts, CondenseAHugeSchedule) {
  const auto [queue, result] = queue_of(30000);
  const std::string svg = chart_svg(queue, result);
  EXPECT_THAT(svg, HasSubstr("100% busy, mostly with A"));
  EXPECT_LT(svg.size(), 200'000);
}

TEST(Charts, DrawAnEmptySchedule) {
  const Plant idle = plant("units: [U]\nproducts: {A: {batches: {min: 0, max: 1}, recipe: [{units: {U: 1}}]}}");
  const std::string svg = chart_svg(idle, checked(idle, {}));
  EXPECT_EQ(xml_fault(svg), "");
  EXPECT_THAT(svg, AllOf(HasSubstr(">U</text>"), Not(HasSubstr("nan%"))));
}

TEST(Escaping, ShowsControlsAndBrokenBytesAsSigns) {
  EXPECT_EQ(printable("a\x1b[2J\n"), "a\u241b[2J\u240a");
  EXPECT_EQ(printable("cr\u00e8me \u725b\u4e73 \U0001f95b"), "cr\u00e8me \u725b\u4e73 \U0001f95b");
  EXPECT_EQ(printable("\xff\xc0\xaf\xe2\x82"), "\ufffd\ufffd\ufffd\ufffd\ufffd");
  EXPECT_EQ(escaped("<a b='c'>&\""), "&lt;a b=&#39;c&#39;&gt;&amp;&quot;");
  EXPECT_EQ(script_string("</script><!--\"\\\n"), R"("<\/script><\u0021--\"\\\u000a")");
}

TEST(Escaping, KeepsEveryNameText) {
  const std::string odd = "</script><i>'&\x1b";
  auto [day, result] = full_day();
  Batch& batch = result.schedule.batches[0];
  day.name = batch.id = day.products[0].recipe[0].name = odd;
  day.products[0].name = day.orders[0].product = batch.product = result.schedule.cleanings[0].from = odd;
  day.units[1].name = day.products[0].recipe[1].units[0].unit = batch.tasks[1].unit = odd;
  batch.order = day.orders[0].id = odd;
  day.changeovers[0].method = result.schedule.cleanings[0].method = odd;
  day.resources[0].name = odd;
  day.products[0].recipe[1].needs = {{odd, 1}};
  day.categories = {{odd, odd}};
  day.flows = {{odd, odd, 1, {{odd, 1}}}};
  day.products[0].uses = {{odd, {1}}};
  result.notes = {odd};
  const Replan replan{
      day, result, {.moved = {{odd, 1, odd, "U", 1, 0}}, .added = {odd}}, {}, {{odd, odd, 1, odd, odd}}};
  Front front = front_of({result.schedule});
  front.objectives[2] = odd;

  for (const std::string& svg :
       {chart_svg(day, result), chart_svg(day, result.schedule, replan), chart_svg(day, front)}) {
    EXPECT_EQ(xml_fault(svg), "");
  }
  for (const std::string& page :
       {page_html(day, result), page_html(day, result.schedule, replan), page_html(day, front)}) {
    EXPECT_THAT(page,
                AllOf(HasSubstr("&lt;i&gt;"), Not(HasSubstr("<i>")), Not(HasSubstr("\x1b")), Not(HasSubstr("://"))));
    EXPECT_EQ(occurrences(page, "</script>"), occurrences(page, "<script"));
  }
  for (const std::string& text :
       {summary_text(day, result), summary_text(day, result.schedule, replan), summary_text(day, front)}) {
    EXPECT_THAT(text, AllOf(HasSubstr("<i>"), Not(HasSubstr("\x1b"))));
  }
}

TEST(Replanning, SaysAndMarksWhatChanged) {
  // O1 is cancelled, the rush order R takes its hour, and a breakdown puts O2 back by 2 h.
  const auto [queue, running] = queue_of(3);
  Plant updated = queue;
  updated.orders[1].id = "R";
  updated.units[0].downtime = {{2, 4}};
  updated.progress = Progress{.now = 0.5, .batches = {{"O0-1", "A", "O0", {{1, {"U", 0, 1}}}}}};
  const Replan replan{updated,
                      checked(updated, {running.schedule.batches[0], ordered("R", "A", {task("U", 1, 2)}),
                                        ordered("O2", "A", {task("U", 4, 5)})}),
                      {{{"O2-1", 1, "U", "U", 2, 4}}, {"R-1"}, {"O1-1"}, 1, 2, 0, 0, 7},
                      running.schedule.metrics,
                      {{"max_wait", "O0-1", 1, "U", "It waits too long."}}};
  EXPECT_THAT(
      summary_text(queue, running.schedule, replan),
      AllOf(HasSubstr("replanned at 0.5 h"), HasSubstr("makespan from 3 h to 5 h"), HasSubstr("at your prices, 7"),
            HasSubstr("O2-1 stage 1 starts at 4 h: 2 h later"), HasSubstr("Added       1 batch (R-1)"),
            HasSubstr("Dropped     1 batch (O1-1)"), HasSubstr("O0-1, max_wait: It waits too long.")));
  const std::string svg = chart_svg(queue, running.schedule, replan);
  EXPECT_EQ(xml_fault(svg), "");
  expect_definitions(svg);
  EXPECT_THAT(svg, AllOf(HasSubstr("U: moved, 1 h\n2 h to 3 h"), HasSubstr("U: moved, 1 h\n4 h to 5 h"),
                         HasSubstr("R-1: A, stage 1\nU: added"), HasSubstr("O1-1: A, stage 1\nU: dropped"),
                         HasSubstr(">now<")));
}

TEST(Fronts, AreSummedUpAndPlotted) {
  const auto [queue, result] = queue_of(2);
  Front front = front_of(std::vector(3, result.schedule));
  EXPECT_THAT(summary_text(queue, front),
              AllOf(HasSubstr("exact front of 3 points"), HasSubstr("Utopia      makespan 0 h, profit 9, impact 0"),
                    HasSubstr("makespan 2 h, profit 2, impact 7 (point 2, farthest from nadir)")));
  const std::string svg = chart_svg(queue, front);
  EXPECT_EQ(xml_fault(svg), "");
  EXPECT_EQ(occurrences(svg, "<circle"), 9);  // Three points, seen along three pairs of objectives.
  front.exact = false;
  EXPECT_THAT(summary_text(queue, front), HasSubstr("approximate front"));
  EXPECT_THAT(page_html(queue, Front{.infeasible = true, .conflict = {"No room"}}), HasSubstr("No room"));
}

TEST(Fronts, StoreAChartAsPlacesOfSharedParts) {
  // The batches of a queue without due dates have one shape. An hour is 6,000 ticks.
  auto [queue, result] = queue_of(10);
  for (Order& order : queue.orders) order.due.reset();
  const std::string one = page_html(queue, front_of({result.schedule}));
  EXPECT_THAT(one, AllOf(HasSubstr("\"routes\":[[0,0]]"), HasSubstr("\"charts\":[[0,0,0,0,1,6000,0,2,12000,")));
  const std::string many = page_html(queue, front_of(std::vector(201, result.schedule)));
  EXPECT_LT((many.size() - one.size()) / 200, 600);
}

}  // namespace
}  // namespace batchwright::report
