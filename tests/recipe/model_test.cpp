#include <gmock/gmock.h>

#include <cmath>

#include "batchwright/files.hpp"
#include "batchwright/recipe.hpp"
#include "plant/curve.hpp"

namespace batchwright {
namespace {

Plant modelled_plant(const std::string& product, const std::string& stage) {
  return parse_plant(R"(
units: [R]
models:
  heater: {states: {x: 0, bill: 0}, controls: {u: {min: 0, max: 4}}, rates: {x: u, bill: u^2}}
  decay: {states: {a: charge}, decisions: {charge: {min: 1, max: 2}}, rates: {a: -a}}
products:
  A: {batches: 1, )" +
                     product + ", recipe: [{units: [R], " + stage + "}]}");
}

TEST(RecipeFromModel, KeepsTheTimesThatAreInReachAndWorthTaking) {
  // Reaching 6 takes u = 6/t, so 1.5 at least. The bill is 36/t; with 4 an hour, the cost is least at 3.
  const Plant plant = modelled_plant(
      "price: 1",
      "prepare: 2, time: {min: 1, max: 5}, cost: 4*t, dynamics: {model: heater, cost: bill, final: {x: {min: 6}}}");
  const Recipe made = recipe_from_model(plant, {.fit = FitShape::piecewise, .points = 9});
  ASSERT_GE(made.points.size(), 7);
  EXPECT_GT(made.points.front().time, 1);
  for (const RecipePoint& point : made.points) {
    EXPECT_NEAR(point.cost, 36 / point.time + 4 * point.time, 1e-2);
    EXPECT_EQ(point.kept, point.time <= 3);
  }
  EXPECT_FALSE(made.stage.dynamics);
  EXPECT_EQ(made.stage.prepare, 2);
  EXPECT_EQ(times_of(made.stage.units[0]).to, 3);
  EXPECT_NEAR(evaluate(made.stage.conditions.at("u at 0.50 t"), 2), 3, 1e-2);
}

TEST(RecipeFromModel, AVaryingAmountKeepsItsWorth) {
  const Plant plant = modelled_plant(
      "price: 10", "time: {min: 1, max: 3, nominal: 2}, dynamics: {model: decay, amount: charge - a, cost: charge}");
  const Recipe made = recipe_from_model(plant, {.fit = FitShape::piecewise, .points = 3});
  const double size = made.batch_size.value_or(0);
  EXPECT_NEAR(size, 2 * (1 - std::exp(-2)), 1e-4);
  for (const double time : {1, 2, 3}) {
    EXPECT_NEAR(10 * size - evaluate(made.stage.cost, time), 20 * (1 - std::exp(-time)) - 2, 1e-3);
    EXPECT_NEAR(evaluate(made.stage.conditions.at("charge"), time), 2, 1e-4);
  }
  EXPECT_THAT(to_yaml(made), testing::HasSubstr("batch_size: 1.729"));
}

TEST(RecipeFromModel, RefusesAStageThatHasNoCurve) {
  EXPECT_THROW(recipe_from_model(modelled_plant("price: 1", "time: 1, dynamics: {model: decay}")), InputError);
  EXPECT_THROW(
      recipe_from_model(modelled_plant("price: 1", "time: {min: 1, max: 2}, dynamics: {model: decay}"), {.stage = "2"}),
      InputError);
}

}  // namespace
}  // namespace batchwright
