// One batch, on problems of optimal control whose answers are known.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "dynamics/best_runs.hpp"
#include "dynamics/scheme.hpp"
#include "solved.hpp"

namespace batchwright::dynamics {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

Plant one_batch(const std::string& objective, const std::string& model, const std::string& dynamics,
                const std::string& time = "1") {
  return plant_from(
      fmt::format("objective: {}\nunits: [R]\nmodels: {{m: {{{}}}}}\nproducts: {{P: {{price: 10, batches: 1, recipe: "
                  "[{{name: react, units: [R], time: {}, dynamics: {{model: m, {}}}}}]}}}}",
                  objective, model, time, dynamics));
}

Profile only_profile(const Result& result) { return result.schedule.batches.at(0).tasks.at(0).profile.value(); }

TEST(Scheme, IsExactOnACubic) {
  for (const Collocation collocation : {Collocation::radau, Collocation::legendre}) {
    const Scheme& scheme = scheme_of(collocation);
    const auto weighted = [&](const Scheme::Weights& weights) {
      double sum = 0;
      for (std::size_t node = 0; node < weights.size(); ++node)
        sum += weights[node] * (2 + std::pow(scheme.nodes[node], 3));
      return sum;
    };
    EXPECT_NEAR(weighted(scheme.end), 3, 1e-12);
    for (std::size_t node = 0; node < Scheme::kNodes; ++node) {
      EXPECT_NEAR(weighted(scheme.slope[node]), 3 * std::pow(scheme.nodes[node], 2), 1e-12);
    }
  }
}

// The least integral of x^2 + u^2 from x = 1 is tanh(1), and the control starts at -tanh(1).
TEST(Control, FindsTheRegulatorWithEitherScheme) {
  for (const std::string scheme : {"radau", "legendre"}) {
    const Result result = solved(one_batch(
        "cost",
        "states: {x: 1, j: 0}, controls: {u: {min: -3, max: 3}}, rates: {x: u, j: x^2 + u^2}, collocation: " + scheme,
        "cost: j"));
    EXPECT_NEAR(value_of(result), std::tanh(1.0), 1e-6) << scheme;
    EXPECT_NEAR(only_profile(result).controls.at(0).values.at(0), -std::tanh(1.0), 5e-3) << scheme;
  }
}

// Ray's parallel reactions: the published yield is 0.573545.
TEST(Control, GivesTheTextbookYieldAndPrintsNothing) {
  const Plant plant =
      one_batch("profit", "states: {a: 1, b: 0}, controls: {u: {min: 0, max: 5}}, rates: {a: -(u + u^2/2)*a, b: u*a}",
                "amount: b");
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  const Result result = solved(plant);
  EXPECT_EQ(testing::internal::GetCapturedStderr() + testing::internal::GetCapturedStdout(), "");
  EXPECT_NEAR(value_of(result), 5.73545, 2e-4);
}

// Full thrust for 1, then full braking for 1.
TEST(Control, FindsTheShortestBangBangRun) {
  const Result result =
      solved(one_batch("makespan", "states: {x: 0, v: 0}, controls: {u: {min: -1, max: 1}}, rates: {x: v, v: u}",
                       "final: {x: {min: 1}, v: {min: 0, max: 0}}", "{min: 0.5, max: 5}"));
  EXPECT_NEAR(value_of(result), 2, 2e-4);
}

// Bryson and Denham's problem: with x at most 1/9, the least effort is 4.
TEST(Control, KeepsAStateWithinItsLimitOnTheWay) {
  const Result result =
      solved(one_batch("cost",
                       "states: {x: 0, v: 1, j: 0}, controls: {u: {min: -20, max: 20}}, rates: {x: v, v: u, j: u^2/2}, "
                       "limits: {x: {max: 0.11111111}}",
                       "cost: j, final: {x: {min: 0, max: 0}, v: {min: -1, max: -1}}"));
  EXPECT_NEAR(value_of(result), 4, 2e-3);
}

// The rate of reaction stays at its limit for the whole hour.
TEST(Control, KeepsAnIntermediateWithinItsLimit) {
  const Result result = solved(one_batch(
      "profit", "states: {a: 1, b: 0}, controls: {u: {min: 0, max: 5}}, intermediates: {r: u*a}, rates: {a: -r, b: r}",
      "amount: b, limits: {r: {max: 0.5}}"));
  EXPECT_NEAR(value_of(result), 5, 2e-3);
}

// The radical lives a millionth of the batch, so b = 1 - exp(-dose). 10 b - dose is largest at a dose of log(10).
TEST(Control, SolvesAStiffSystem) {
  const Result result = solved(one_batch("profit",
                                         "states: {a: 1, radical: 0, b: 0, dose: 0}, controls: {u: {min: 0, max: 8}}, "
                                         "rates: {a: -u*a, radical: u*a - 1e6*radical, b: 1e6*radical, dose: u}",
                                         "amount: b, cost: dose"));
  EXPECT_NEAR(value_of(result), 9 - std::log(10.0), 1e-4);
}

// With the yield y = 1 - 1/e, 10 y c - c^2 is largest at c = 5 y.
TEST(Control, ChoosesAnInitialCharge) {
  const double yield = 1 - std::exp(-1.0);
  const Result result =
      solved(one_batch("profit", "states: {a: c, b: 0}, decisions: {c: {min: 0, max: 9}}, rates: {a: -a, b: a}",
                       "amount: b, cost: c^2"));
  EXPECT_NEAR(value_of(result), 25 * yield * yield, 1e-5);
  EXPECT_NEAR(only_profile(result).decisions.at(0).value, 5 * yield, 1e-4);
}

// From the middle of the range the slope leads to the shallow dip near 1. The deep one is 0, at -2.
TEST(Control, LeavesAPoorLocalOptimum) {
  const Result result = solved(one_batch("cost", "states: {x: 0}, decisions: {c: {min: -2.5, max: 3.5}}, rates: {x: c}",
                                         "cost: (x + 2)^2*((x - 1)^2 + 0.1)"));
  EXPECT_NEAR(value_of(result), 0, 1e-6);
}

TEST(Control, IntegratesAModelWithNothingToChoose) {
  const Result result = solved(one_batch("profit", "states: {a: 1}, rates: {a: -3*a}", "amount: a"));
  EXPECT_NEAR(value_of(result), 10 * std::exp(-3.0), 1e-5);
}

// x = 1 / (1 - u t) has no end for most u. It reaches 4 most cheaply with u = 3/4 throughout.
TEST(Control, FindsTheFewProfilesThatDoNotRunAway) {
  const Result result =
      solved(one_batch("cost", "states: {x: 1, j: 0}, controls: {u: {min: 0, max: 20}}, rates: {x: u*x^2, j: u^2}",
                       "cost: j, final: {x: {min: 4}}"));
  EXPECT_NEAR(value_of(result), 0.5625, 1e-5);
}

// To fill 3 at the costs a^2/t1 and 2 b^2/t2 takes 9 / (t1 + t2/2), so the first stage gets all the time that it can.
TEST(Control, FeedsOneStageFromAnother) {
  const Result result = solved(plant_from(kFilling + R"(
objective: cost
horizon: 3
units: [R1, R2]
products:
  P:
    batches: 1
    recipe:
    - {units: [R1], time: {min: 0.5, max: 2}, dynamics: {model: filling, cost: effort}}
    - {units: [R2], time: {min: 0.5, max: 2}, dynamics: {model: filling, initial: {x: x}, cost: 2*effort, final: {x: {min: 3}}}}
)"));
  EXPECT_NEAR(value_of(result), 3.6, 1e-5);
  EXPECT_NEAR(result.schedule.batches.at(0).tasks.at(1).profile.value().states.at(0).values.at(0), 2.4, 1e-4);
}

TEST(Control, NamesTheStateThatDiverges) {
  const Plant plant = one_batch(
      "cost", "states: {calm: 1, hot: 2}, controls: {u: {min: 1, max: 2}}, rates: {calm: -calm, hot: u*hot^2}",
      "cost: calm");
  EXPECT_THAT(
      [&] { solve(plant, {.effort = short_effort()}); },
      ThrowsMessage<InputError>(AllOf(HasSubstr("stage 1 ('react') of 'P'"), HasSubstr("'hot' grows without bound"))));
}

// In 2 hours at the most, b reaches 1 - exp(-2) = 0.864665.
TEST(Control, NamesTheFinalStateThatIsOutOfReach) {
  const Plant plant =
      one_batch("cost", "states: {a: 1, b: 0}, controls: {u: {min: 0, max: 1}}, rates: {a: -u*a, b: u*a}",
                "final: {a: {max: 0.5}, b: {min: 0.9}}", "{min: 1, max: 2}");
  EXPECT_THAT([&] { solve(plant, {.effort = short_effort()}); },
              ThrowsMessage<InputError>(
                  AllOf(HasSubstr("the final 'b' is out of reach in stage 1 ('react') of 'P'"), HasSubstr("0.86466"))));
}

TEST(Control, NamesTheLimitThatCannotBeKept) {
  const Plant plant = one_batch(
      "cost", "states: {x: 0}, controls: {u: {min: 1, max: 2}}, rates: {x: u}, limits: {x: {max: 0.5}}", "cost: x");
  EXPECT_THAT([&] { solve(plant, {.effort = short_effort()}); },
              ThrowsMessage<InputError>(HasSubstr("the limit on 'x' is out of reach in stage 1")));
}

TEST(BestRuns, FollowTheCurveAndLeaveOutWhatIsOutOfReach) {
  const Plant plant = plant_from(kFilling + R"(
units: [R]
products:
  P: {batches: 1, recipe: [{units: [R], time: {min: 1, max: 6}, dynamics: {model: filling, cost: effort, final: {x: {min: 3}}}}]}
)");
  const std::array times{6.0, 1.0, 2.0, 3.0};
  const std::vector<std::optional<BestRun>> runs = best_runs(plant, 0, 0, times, {}, short_effort());
  EXPECT_FALSE(runs.at(1));
  for (const std::size_t index : {0, 2, 3}) {
    EXPECT_NEAR(runs.at(index).value().cost, 9 / times[index], 1e-5);
    EXPECT_EQ(runs.at(index).value().profile.time.back(), times[index]);
  }
}

}  // namespace
}  // namespace batchwright::dynamics
