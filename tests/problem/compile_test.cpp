#include <gtest/gtest.h>

#include "batchwright/files.hpp"
#include "problem/problem.hpp"

namespace batchwright {
namespace {

Problem compiled(const std::string& rest, const std::string& objective = "makespan") {
  return compile(parse_plant("format: 1\nunits: [U]\n" + rest), {objective});
}

Clock clock_for(const std::string& first, const std::string& second) {
  return compiled("products: {A: {batches: 1, recipe: [{units: {U: " + first + "}}, {units: {U: " + second + "}}]}}")
      .clock;
}

TEST(Clock, ATickIsTheGreatestCommonStep) {
  EXPECT_DOUBLE_EQ(clock_for("1.5", "2.25").time(1), 0.75);
  EXPECT_DOUBLE_EQ(clock_for("40", "60").time(1), 20);
  // A third and a quarter of an hour share five minutes.
  EXPECT_DOUBLE_EQ(clock_for("20 min", "0.25").time(12), 1);
  EXPECT_FALSE(clock_for("0.333333333333", "0.25").rounded);
}

TEST(Clock, TimesWithNoCommonStepAreRoundedAndSaySo) {
  const Clock clock = clock_for("3.14159265358979", "1");
  EXPECT_TRUE(clock.rounded);
  EXPECT_NEAR(clock.time(clock.ticks(3.14159265358979)), 3.14159265358979, 1e-7);
}

TEST(Counts, DemandAndHorizonLimitTheBatches) {
  const std::string recipe = "batch_size: 4, price: 1, recipe: [{units: {U: 3}}]}}";
  const ProblemProduct covered = compiled("products: {A: {demand: 9, " + recipe, "profit").products[0];
  EXPECT_EQ(covered.fewest, 3);
  EXPECT_EQ(covered.most, 3);
  const Problem timed = compiled("horizon: 20\nproducts: {A: {batches: {min: 1}, " + recipe, "profit");
  EXPECT_EQ(timed.products[0].most, 6);
  EXPECT_TRUE(timed.faithful());
  EXPECT_THROW(compiled("products: {A: {batches: {min: 1}, " + recipe, "profit"), InputError);
}

TEST(Counts, ASpareBatchMayBridgeAForbiddenSuccession) {
  const Problem problem = compiled(R"(
products: {A: {batches: 2, recipe: [{units: {U: 1}}]}, B: {batches: {min: 0}, recipe: [{units: {U: 1}}]}}
changeovers: [{time: {A: {A: forbidden}}}])");
  EXPECT_GT(problem.products[1].most, 0);
  EXPECT_FALSE(problem.faithful());
}

TEST(Hours, FindsWhereWorkFits) {
  const Hours hours({{2, 4}, {10, 16}, {20, 23}});
  EXPECT_EQ(hours.earliest_fit(0, 2), 2);
  EXPECT_EQ(hours.earliest_fit(3, 2), 10);
  EXPECT_EQ(hours.earliest_fit(13, 4), kNever);
  EXPECT_EQ(hours.earliest_fit(5, 0), 5);
  EXPECT_EQ(hours.latest_fit(21, 3), 20);
  EXPECT_EQ(hours.latest_fit(19, 3), 13);
  EXPECT_EQ(hours.latest_fit(9, 3), -kNever);
  // One hour before 4, six from 10, and one more from 20.
  EXPECT_EQ(hours.finish(3, 8), 21);
  EXPECT_EQ(hours.finish(3, 7), 16);
}

}  // namespace
}  // namespace batchwright
