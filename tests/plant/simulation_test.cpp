#include "plant/simulation.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "batchwright/files.hpp"
#include "plant/curve.hpp"

namespace batchwright {
namespace {

Process process_of(const std::string& model) {
  const Plant plant = parse_plant("units: [R]\nmodels: {m: " + model +
                                  "}\nproducts: {A: {recipe: [{units: {R: 1}, dynamics: {model: m}}]}}");
  return {plant, plant.products[0], 0};
}

Simulation left_alone(const std::string& model, double time) { return simulate(process_of(model), {{0, time}}); }

std::string divergence_of(const std::string& model, double time) {
  const auto divergence = left_alone(model, time).divergence;
  return divergence ? std::to_string(divergence->state) + " " + divergence->cause : "none";
}

TEST(Simulation, GivesTheClosedFormOfConsecutiveReactions) {
  const Simulation run = left_alone("{parameters: {k: 2}, states: {a: 1, b: 0}, rates: {a: -k*a, b: k*a - b}}", 3);
  EXPECT_NEAR(run.values[0], std::exp(-6), 1e-9);
  EXPECT_NEAR(run.values[1], 2 * (std::exp(-3) - std::exp(-6)), 1e-8);
}

TEST(Simulation, ControlsAreLinearBetweenPointsAndStepAtARepeatedTime) {
  const Process process = process_of("{states: {x: 0}, controls: {u: {min: 0, max: 9}}, rates: {x: u^2}}");
  // A ramp from 0 to 3 in 1 gives 3; then 2 for 2 gives 8.
  const Simulation run = simulate(process, {{0, 1, 1, 3}, {{"u", {0, 3, 2, 2}}}});
  ASSERT_EQ(run.states[0].values.size(), 4);
  EXPECT_NEAR(run.states[0].values[2], 3, 1e-8);
  EXPECT_NEAR(run.values[0], 11, 1e-8);
}

TEST(Simulation, FollowsRobertsonsStiffKinetics) {
  // The values at 40 are the published ones (Robertson 1966).
  const Simulation run = left_alone(
      "{states: {a: 1, b: 0, c: 0}, intermediates: {slow: 0.04*a - 1e4*b*c, fast: 3e7*b^2},"
      " rates: {a: -slow, b: slow - fast, c: fast}}",
      40);
  ASSERT_FALSE(run.divergence);
  EXPECT_NEAR(run.values[0], 0.7158270687, 1e-7);
  EXPECT_NEAR(run.values[1], 9.185534765e-6, 1e-11);
}

TEST(Simulation, FollowsAControlThroughAVeryFastState) {
  const Process process =
      process_of("{states: {x: 5, y: 0}, controls: {u: {min: 0, max: 9}}, rates: {x: 1e9*(u^2 - x), y: x}}");
  const Simulation run = simulate(process, {{0, 3, 3, 4}, {{"u", {0, 3, 1, 1}}}});
  ASSERT_FALSE(run.divergence);
  EXPECT_NEAR(run.values[0], 1, 1e-7);
  EXPECT_NEAR(run.values[1], 10, 1e-6);
}

TEST(Simulation, TakesRootsAtZero) {
  // A tank that drains as sqrt(x) is empty at 2.
  const Simulation drained = left_alone("{states: {x: 1}, rates: {x: -sqrt(x)}}", 3);
  ASSERT_FALSE(drained.divergence);
  EXPECT_NEAR(drained.values[0], 0, 1e-8);
  const Process process = process_of("{states: {x: 0}, controls: {u: {min: 0, max: 1}}, rates: {x: u^0.5}}");
  EXPECT_NEAR(simulate(process, {{0, 1, 2}, {{"u", {0, 1, 0}}}}).values[0], 4.0 / 3, 1e-7);
}

TEST(Simulation, NamesTheStateThatDiverges) {
  EXPECT_EQ(divergence_of("{states: {a: 1, x: 1}, rates: {a: 1, x: x^2}}", 2), "1 grows without bound");
  EXPECT_NEAR(left_alone("{states: {x: 1}, rates: {x: x^2}}", 2).divergence.value_or(Divergence{}).time, 1, 1e-6);
  EXPECT_EQ(divergence_of("{states: {a: 1, x: 1}, rates: {a: -1, x: sqrt(a)}}", 2), "1 has no finite rate");
  EXPECT_EQ(divergence_of("{states: {a: 0, x: 1}, rates: {a: 1, x: log(a)}}", 2), "1 has no finite rate");
}

TEST(Curve, PolesAndHolesAreFoundBetweenAnySamples) {
  const auto singular = [](const char* text) { return singular_time(expression_in_t(text), 0, 3).value_or(-1); };
  EXPECT_NEAR(singular("1/(t^2 - 2)"), std::sqrt(2), 1e-9);
  EXPECT_NEAR(singular("(t - 1.2345)^-2"), 1.2345, 1e-9);
  EXPECT_NEAR(singular("sqrt((t - 1.7)^2 - 1e-10)"), 1.7, 1e-5);
  EXPECT_EQ(singular("log(t)"), 0);
  for (const char* sound : {"sqrt(3*t - t^2)", "1/(t^2 - 2*t + 1.001)", "t^t", "exp(-t)/(1 + t)", "sqrt(t - t)"}) {
    EXPECT_EQ(singular(sound), -1) << sound;
  }
}

}  // namespace
}  // namespace batchwright
