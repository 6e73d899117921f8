#include <gmock/gmock.h>

#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "batchwright/recipe.hpp"
#include "batchwright/report.hpp"
#include "check/operation.hpp"

namespace batchwright {
namespace {

using testing::HasSubstr;
using testing::Not;

/// One batch: a flexible stage of 2 h, and then a dynamic one of 3 h that stands still from 4 to 10.
class OperatedBatch : public testing::Test {
 protected:
  void SetUp() override {
    const Task first{"R", 0, 0, 0, 2, 2, 2};
    const Task second{"S", 2, 2, 2, 11, 11, 11, {}, {}, Profile{{0, 1, 3}, {{"u", {1, 1, 0}}}, {}, {{"seed", 0.5}}}};
    Schedule& schedule = result_.schedule;
    schedule = {.status = Status::feasible, .batches = {{"o-1", "A", "o", 2.5, {first, second}}}};
    state_conditions(plant_, schedule);
    const CheckReport report = check(plant_, schedule);
    ASSERT_TRUE(report.violations.empty()) << report.violations.front().message;
    schedule.metrics = report.metrics;
    schedule.objective = {"profit", report.metrics.at("profit")};
    result_.nominal = {{"profit", 16}};
  }

  const Plant plant_ = parse_plant(R"(
objective: profit
calendars: {c: {closed: [[4, 10]]}}
units: {R: , S: {calendar: c}}
models:
  grow: {states: {x: seed}, decisions: {seed: {min: 0, max: 1}}, controls: {u: {min: 0, max: 1}}, rates: {x: u}}
products:
  A:
    price: 10
    recipe:
    - {units: {R: {min: 1, max: 4, nominal: 3}}, cost: 10/t, conditions: {"<b>heat": 100 - t}}
    - {units: {S: 3}, pausable: true, dynamics: {model: grow, amount: x}}
orders: [{id: o, product: A, due: 9}]
)");
  Result result_;
};

TEST_F(OperatedBatch, TheSummaryGivesTimesConditionsAndWhatFlexibilityEarns) {
  const std::string summary = summary_text(plant_, result_);
  EXPECT_THAT(summary, HasSubstr("raises profit by 4, or 25% (the best found at nominal times is 16)"));
  EXPECT_THAT(summary, HasSubstr("o-1, stage 1: 2 h on R (nominal 3 h), <b>heat 98"));
  EXPECT_THAT(summary, HasSubstr("o-1, stage 2: 3 h on S, seed 0.5, amount 2.5"));
  EXPECT_THAT(summary, HasSubstr("longer recipe"));
  EXPECT_THAT(summary, Not(HasSubstr("overrun")));
}

TEST_F(OperatedBatch, PicturesPlotControlsStatesAndCurves) {
  for (const std::string& markup : {chart_svg(plant_, result_), page_html(plant_, result_)}) {
    EXPECT_THAT(markup, HasSubstr(">u (control)<"));
    EXPECT_THAT(markup, HasSubstr(">x<"));
    EXPECT_THAT(markup, HasSubstr("<title>5 at 2</title>"));
    EXPECT_THAT(markup, Not(HasSubstr("<b>heat")));
  }
  EXPECT_THAT(page_html(plant_, result_), HasSubstr("<td>16</td><td>20</td><td>+4</td>"));
}

TEST_F(OperatedBatch, SetPointsFollowThePauses) {
  EXPECT_EQ(set_points_csv(plant_, result_.schedule),
            "batch,product,stage,unit,elapsed,instant,set_<b>heat,set_seed,set_u\n"
            "o-1,A,1,R,0,0,98,,\n"
            "o-1,A,2,S,0,2,,0.5,1\n"
            "o-1,A,2,S,1,3,,0.5,1\n"
            "o-1,A,2,S,3,11,,0.5,0\n");
  EXPECT_THAT(to_csv(plant_, result_.schedule),
              HasSubstr("method,set_<b>heat,set_seed\ntask,R,o-1,A,o,2.5,1,,0,0,0,2,2,2,,,,98,\n"));
}

}  // namespace
}  // namespace batchwright
