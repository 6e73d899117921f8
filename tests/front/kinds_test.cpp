// Fronts of plants that only `solve` can schedule.

#include <gtest/gtest.h>

#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "batchwright/pareto.hpp"

namespace batchwright {
namespace {

constexpr std::string_view kFlexibleBatch = R"(
format: 1
units: [U]
products:
  A: {batches: 1, recipe: [{units: [U], time: {min: 1, max: 4}, cost: 4 / t}]}
)";

// Each run takes 2 h and earns 30.
constexpr std::string_view kThreeRuns = R"(
format: 1
horizon: 7
units: [U]
materials: {feed: {initial: unlimited}, product: {price: 3}}
tasks:
  make: {uses: {feed: 1}, makes: {product: 1}, units: {U: {size: {max: 10}, time: 2}}}
)";

Front checked_front(std::string_view text, ParetoOptions options) {
  const Plant plant = parse_plant(text);
  options.effort = {.work_limit = 20'000, .threads = 1};
  Front front = pareto(plant, options);
  for (const FrontPoint& point : front.points) EXPECT_TRUE(check(plant, point.schedule).violations.empty());
  return front;
}

TEST(KindsOfFront, AFlexibleTimeGivesAWellSpreadFewOnItsCostCurve) {
  const Front front = checked_front(kFlexibleBatch, {.objectives = {"makespan", "cost"}, .most_points = 4});
  EXPECT_FALSE(front.exact);
  ASSERT_EQ(front.points.size(), 4U);
  EXPECT_NEAR(front.utopia[0], 1, 1e-4);
  EXPECT_NEAR(front.utopia[1], 1, 1e-4);
  for (const FrontPoint& point : front.points) EXPECT_NEAR(point.values[0] * point.values[1], 4, 1e-6);
}

TEST(KindsOfFront, ANetworkWithFixedTimesHasAnExactFrontOfSteps) {
  const Front front = checked_front(kThreeRuns, {.objectives = {"makespan", "profit"}});
  EXPECT_TRUE(front.exact);
  ASSERT_EQ(front.points.size(), 4U);
  for (int runs = 0; runs < 4; ++runs) {
    EXPECT_NEAR(front.points[runs].values[0], 2 * runs, 1e-6);
    EXPECT_NEAR(front.points[runs].values[1], 30 * runs, 1e-6);
  }
}

TEST(KindsOfFront, RefusesByNameTheMethodsThatDoNotApply) {
  const auto refusal = [](const Plant& plant, FrontMethod method) -> std::string {
    try {
      pareto(plant, {.objectives = {"makespan", "cost"}, .method = method});
    } catch (const InputError& error) {
      return error.what();
    }
    return "";
  };
  EXPECT_NE(refusal(parse_plant(kThreeRuns), FrontMethod::genetic).find("genetic"), std::string::npos);
  EXPECT_NE(refusal(parse_plant(kFlexibleBatch), FrontMethod::normal_constraint).find("flexible"), std::string::npos);
  EXPECT_NE(refusal(read_plant("examples/dynamic-reactor.yaml"), FrontMethod::exact).find("local"), std::string::npos);
}

}  // namespace
}  // namespace batchwright
