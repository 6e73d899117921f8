// The best schedule so far, as `on_update` can ask for it.

#include <gtest/gtest.h>

#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "batchwright/reschedule.hpp"
#include "batchwright/solve.hpp"

namespace batchwright {
namespace {

/// An effort that ends as soon as it has been shown a schedule.
Effort until_shown(std::optional<Schedule>& shown) {
  return {.time_limit = 600, .threads = 1, .on_update = [&shown](const Update& update) {
            if (!shown) shown = update.schedule();
            return !shown;
          }};
}

class LiveSchedule : public testing::TestWithParam<const char*> {};

TEST_P(LiveSchedule, PassesTheCheckerAndTheResultIsNoWorse) {
  Plant plant = read_plant(GetParam());
  // Over its own horizon, the network is proven before the first update.
  if (!plant.tasks.empty()) plant.horizon = 30;
  std::optional<Schedule> shown;
  const Result result = solve(plant, {.effort = until_shown(shown)});
  ASSERT_TRUE(shown);
  const CheckReport report = check(plant, *shown);
  EXPECT_TRUE(report.violations.empty());
  const double value = report.metrics.at(plant.objective);
  EXPECT_NEAR(shown->metrics.at(plant.objective), value, 1e-6);
  const double sign = plant.objective.starts_with("profit") ? -1 : 1;
  EXPECT_LE(sign * result.schedule.metrics.at(plant.objective), sign * value + 1e-6);
}

INSTANTIATE_TEST_SUITE_P(EachKindOfPlant, LiveSchedule,
                         testing::Values("examples/dairy-week.yaml", "examples/flexible-fibre.yaml",
                                         "examples/dynamic-line-20h-zw.yaml", "examples/kondili.yaml"));

TEST(LiveReplan, HasTheRushOrder) {
  const Plant plant = read_plant("examples/dairy-week.yaml");
  std::optional<Schedule> running;
  solve(plant, {.effort = until_shown(running)});
  ASSERT_TRUE(running);
  std::optional<Schedule> shown;
  const Events events{.orders = {{.id = "rush", .product = "whole", .batches = 1, .due = 1}}};
  const Replan replan = reschedule(plant, *running, events, {.effort = until_shown(shown)});
  ASSERT_TRUE(shown);
  EXPECT_EQ(shown->batches.size(), running->batches.size() + 1);
  EXPECT_TRUE(check(replan.plant, *shown).violations.empty());
}

}  // namespace
}  // namespace batchwright
