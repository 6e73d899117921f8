#include <gmock/gmock.h>
#include <unistd.h>

#include <cstdio>

#include "batchwright/files.hpp"
#include "batchwright/recipe.hpp"
#include "plant/curve.hpp"
#include "recipe/fits.hpp"

namespace batchwright {
namespace {

using recipe::Samples;
using testing::HasSubstr;

Recipe recipe_of_table(const std::string& text, const RecipeOptions& options = {}) {
  struct Scratch {
    std::filesystem::path path = testing::TempDir() + "batches-" + std::to_string(getpid()) + ".csv";
    ~Scratch() { std::remove(path.c_str()); }
  } const scratch;
  write_file(scratch.path, text);
  return recipe_from_batches(scratch.path, options);
}

std::string fault_of_table(const std::string& text, const RecipeOptions& options = {}) {
  try {
    recipe_of_table(text, options);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

TEST(Fits, PolynomialsAreLeastSquares) {
  const Samples parabola{{1, 21}, {2, 14}, {3, 9}, {5, 5}};
  const RecipeFit exact = recipe::fit(FitShape::quadratic, parabola, 1);
  EXPECT_EQ(exact.curve, Curve("30 - 10*t + 1*t^2"));
  EXPECT_EQ(exact.worst_error, 0);
  // The line through (0, 3), (1, 1) and (2, 0) misses them by 1/6, 1/3 and 1/6.
  const RecipeFit line = recipe::fit(FitShape::linear, {{0, 3}, {1, 1}, {2, 0}}, 1);
  EXPECT_EQ(line.curve, Curve("2.833333 - 1.5*t"));
  EXPECT_NEAR(line.worst_error, 1.0 / 3, 1e-6);
  EXPECT_NEAR(line.mean_error, 0.235702, 1e-6);
}

TEST(Fits, APiecewiseFitFindsTheCornersAndNoOthers) {
  const Curve truth = Samples{{0, 100}, {3, 40}, {4, 38}, {10, 2}};
  Samples samples;
  for (int time = 0; time <= 10; ++time) samples.emplace_back(time, evaluate(truth, time));
  EXPECT_EQ(recipe::fit(FitShape::piecewise, samples, 8).curve, truth);
  EXPECT_EQ(recipe::fit(FitShape::piecewise, samples, 2).curve, Curve(Samples{{0, 100}, {3, 40}, {10, 2}}));
}

TEST(PastBatches, TheUndominatedBecomeAStageThatAPlantTakes) {
  const Recipe made = recipe_of_table(
      "Batch;Product;Time (min);Cost;Temperature;Remark\n"
      "1;A;60;21;90;\n2;A;120;14;80;good\n3;A;120;15,5;70;\n4;B;10;1;1;\n5;A;180;9;75;\n6;A;240;9;50;\n7;A;300;5;60;\n",
      {.product = "A", .unit = "R1"});
  EXPECT_EQ(made.points.size(), 6);
  EXPECT_EQ(made.fits[made.chosen_fit].shape, FitShape::quadratic);
  EXPECT_THAT(summary_text(made), HasSubstr("not taken as operating conditions: 'Batch', 'Remark'"));
  EXPECT_THAT(to_csv(made), HasSubstr("\n2,15.5,0,70,no\n"));
  EXPECT_THAT(chart_svg(made), HasSubstr("quadratic (used)"));

  const std::string pasted = to_yaml(made);
  std::string plant = "units: [R1]\nproducts:\n A:\n  recipe:\n  ";
  for (const char c : pasted) plant += c == '\n' ? "\n  " : std::string(1, c);
  const Stage stage = parse_plant(plant).products[0].recipe[0];
  EXPECT_EQ(stage, made.stage);
  EXPECT_EQ(stage.units[0].range, (TimeRange{1, 5, 3}));
  EXPECT_EQ(stage.cost, Curve("30 - 10*t + 1*t^2"));
  EXPECT_EQ(stage.conditions.at("Temperature"), Curve(Samples{{1, 90}, {2, 80}, {3, 75}, {5, 60}}));
}

TEST(PastBatches, ImpactMayDecideAndOnePointGivesAFixedTime) {
  const std::string table = "time,cost,impact\n1,5,9\n2,6,7\n";
  const Stage by_cost = recipe_of_table(table).stage;
  EXPECT_EQ(by_cost.units[0], (UnitTime{"UNIT", 1}));
  EXPECT_EQ(by_cost.impact, Curve(9.0));
  const Stage by_impact = recipe_of_table(table, {.objective = "impact"}).stage;
  EXPECT_EQ(by_impact.impact, Curve("11 - 2*t"));
  EXPECT_EQ(by_impact.cost, Curve(Samples{{1, 5}, {2, 6}}));
}

TEST(PastBatches, BadTablesAreRefusedWithTheCell) {
  EXPECT_THAT(fault_of_table("time,price\n1,2\n"), HasSubstr("no column `cost`"));
  EXPECT_THAT(fault_of_table("time,cost\n"), HasSubstr("no batches"));
  EXPECT_THAT(fault_of_table("time,cost\n1,5\n2,\n"), HasSubstr("B3"));
  EXPECT_THAT(fault_of_table("time,cost\n-1,5\n"), HasSubstr("-1 is not a processing time"));
  EXPECT_THAT(fault_of_table("time,cost,heat\n1,5,1\n2,4,2\n3,3,hot\n"), HasSubstr("C4"));
  EXPECT_THAT(fault_of_table("batch,time,cost\na,1,5\nb,3,3\nAverage:,2,4\n"), HasSubstr("sums up"));
  EXPECT_THAT(fault_of_table("product,time,cost\nA,1,5\nB,2,4\n"), HasSubstr("Give --product"));
  EXPECT_THAT(fault_of_table("time,cost\n1,5\n2,4\n", {.fit = FitShape::quadratic}), HasSubstr("three undominated"));
}

}  // namespace
}  // namespace batchwright
