#include <gtest/gtest.h>

#include "batchwright/report.hpp"
#include "report/reasons.hpp"
#include "report/usage.hpp"
#include "support/random_plant.hpp"

namespace batchwright::report {
namespace {

/// Every order is due at once, so that each has a reason, and no order gains by waiting.
Plant hurried_plant(std::uint64_t seed) {
  Plant plant = support::random_plant(seed, support::Size::small);
  plant.objective = "tardiness";
  for (Order& order : plant.orders) order.due = order.release;
  return plant;
}

TEST(RandomPlants, ReportsAgreeWithTheMetricsAndExplainMostLateness) {
  int reasons = 0;
  int unexplained = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    const Plant plant = hurried_plant(seed);
    const Result result = solve(plant, {.effort = {.work_limit = 200, .threads = 1}, .engine = Engine::search});
    const std::string page = page_html(plant, result);
    for (const char* fault : {"nan%", "inf%", "width='-", "height='-", "inf h"})
      EXPECT_EQ(page.find(fault), std::string::npos);
    if (result.schedule.batches.empty()) continue;

    const Site site(plant, last_end(result.schedule));
    const Timeline timeline(site, result.schedule);
    double tardiness = 0;
    for (const Delivery& delivery : timeline.deliveries)
      tardiness += plant.orders[delivery.order].weight * delivery.late_by;
    EXPECT_NEAR(tardiness, result.schedule.metrics.at("tardiness"), 1e-3);
    EXPECT_NEAR(timeline.breakdown.total.cost, result.schedule.metrics.at("cost"), 1e-6);
    for (const std::vector<Level>& levels : timeline.levels) {
      for (const Level& level : levels) EXPECT_LE(level.load, level.capacity + 1e-6);
    }
    for (const VesselUse& use : usage_of(timeline).vessels) EXPECT_LE(use.working + use.cleaning, use.open + 1e-3);
    for (const std::string& reason : reasons_for(timeline, timeline.late_deliveries())) {
      ++reasons;
      if (reason.find("single rule") != std::string::npos) ++unexplained;
    }
  }
  EXPECT_GT(reasons, 100);
  EXPECT_LT(unexplained, reasons / 50);
}

}  // namespace
}  // namespace batchwright::report
