#include "exact/milp/milp.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>
#include <sstream>

#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "exact/milp/scope.hpp"
#include "support/enumerate.hpp"
#include "support/random_plant.hpp"

namespace batchwright {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr Formulation kGeneral = Formulation::general_precedence;
constexpr Formulation kImmediate = Formulation::immediate_precedence;

struct Answer {
  Status status = Status::unknown;
  double value = 0;
  double bound = 0;
};

/// The schedule must pass the checker, at the value claimed.
Answer answer(const Plant& plant, Formulation formulation, const std::vector<Limit>& limits = {}) {
  const Problem problem = compile(plant, {plant.objective});
  Goal goal = Goal::best(metric_named(problem, plant.objective));
  goal.limits = limits;
  Board board;
  run_milp(problem, goal, formulation, board, {});
  if (board.infeasible()) return {Status::infeasible};
  if (!board.best().plan) return {};
  const double sign = goal.terms.front().weight;
  const auto verdict = check(plant, to_schedule(plant, problem, *board.best().plan));
  for (const auto& violation : verdict.violations) ADD_FAILURE() << violation.rule << ": " << violation.message;
  EXPECT_NEAR(verdict.metrics.at(plant.objective), sign * board.value(), 1e-6);
  return {board.optimal() ? Status::optimal : Status::feasible, sign * board.value(), sign * board.bound()};
}

Plant plant_of(const std::string& text) { return parse_plant("format: 1\n" + text); }

void expect_optimum(const Plant& plant, Formulation formulation, double value) {
  const Answer found = answer(plant, formulation);
  EXPECT_EQ(found.status, Status::optimal);
  EXPECT_NEAR(found.value, value, 1e-9);
}

class Both : public testing::TestWithParam<Formulation> {};
INSTANTIATE_TEST_SUITE_P(Formulations, Both, testing::Values(kGeneral, kImmediate),
                         [](const auto& one) { return one.param == kGeneral ? "general" : "immediate"; });

TEST_P(Both, UnitsDoNotSwapTheirBatches) {
  // The thesis's section 5.3: 7 h needs a swap, and 12 h does not.
  Plant plant = read_plant("examples/swap.yaml");
  expect_optimum(plant, GetParam(), 12);
  plant.swaps_allowed = true;
  expect_optimum(plant, GetParam(), 7);
}

TEST_P(Both, ATankBreaksTheRing) {
  Plant plant = read_plant("examples/swap.yaml");
  plant.storage = Storage::tanks;
  plant.tanks.emplace_back().name = "T";
  expect_optimum(plant, GetParam(), 7);
}

TEST_P(Both, ReachesTheThesisValueForATankAfterOneUnit) {
  Plant plant = read_plant("examples/kim-tank.yaml");
  plant.tanks.front().from = {"U3"};
  expect_optimum(plant, GetParam(), 71);
}

TEST_P(Both, LetsABatchOvertake) {
  // With one order on all four units the best is 14. In 12, A is first on U1 and U2, and B is first on U3 and U4.
  const Plant plant = plant_of(R"(
units: [U1, U2, U3, U4]
products:
  A: {batches: 1, recipe: [{units: {U1: 1}}, {units: {U2: 4}}, {units: {U3: 4}}, {units: {U4: 1}}]}
  B: {batches: 1, recipe: [{units: {U1: 4}}, {units: {U2: 1}}, {units: {U3: 1}}, {units: {U4: 4}}]})");
  expect_optimum(plant, GetParam(), 12);
}

TEST_P(Both, ProvesThatThereIsNoSchedule) {
  Plant plant = read_plant("examples/swap.yaml");
  plant.horizon = 11.9;
  EXPECT_EQ(answer(plant, GetParam()).status, Status::infeasible);
}

const char* const kTwoMethods = R"(
units: [U]
products:
  A: {batches: 1, price: 10, recipe: [{units: {U: 1}}]}
  B: {batches: 1, price: 10, recipe: [{units: {U: 1}}]}
changeovers: [{method: steam, time: 1, cost: 5}, {method: water, time: 3, cost: 1}]
objective: )";

TEST(Immediate, ChoosesTheCleaningMethodForTheObjective) {
  expect_optimum(plant_of(kTwoMethods + std::string("profit")), kImmediate, 19);
  // Steam gives 15 in 3 h, and water 19 in 5 h.
  expect_optimum(plant_of(kTwoMethods + std::string("profitability")), kImmediate, 5);
}

TEST(Immediate, KeepsALimit) {
  const Limit within_four_hours{{{{Metric::makespan}, 1}}, 4};
  const Answer found = answer(plant_of(kTwoMethods + std::string("profit")), kImmediate, {within_four_hours});
  EXPECT_EQ(found.status, Status::optimal);
  EXPECT_EQ(found.value, 15);
}

TEST(Immediate, SpreadsALossOverTheHorizon) {
  expect_optimum(plant_of(R"(
objective: profitability
horizon: 10
units: [U]
products: {A: {batches: 1, cost: 5, recipe: [{units: {U: 1}}]}})"),
                 kImmediate, -0.5);
}

TEST(Scope, NamesEachRuleThatIsLacking) {
  const Plant plant = plant_of(R"(
units: {U: {downtime: [[1, 2]]}}
products: {A: {batches: 1, recipe: [{units: {U: 1}}]}, B: {batches: 1, recipe: [{units: {U: 1}}]}}
changeovers: [{method: steam, time: 1}, {method: water, time: 2}]
pins: [{batch: A-1, stage: 1, start: 4}])");
  const auto refusal = [](auto... parts) {
    return testing::ThrowsMessage<InputError>(testing::AllOf(HasSubstr("cpsat"), parts...));
  };
  EXPECT_THAT([&] { answer(plant, kGeneral); },
              refusal(HasSubstr("units.U.downtime"), HasSubstr("lacks pins"), HasSubstr("lacks changeovers")));
  EXPECT_THAT([&] { export_model(plant); }, refusal(HasSubstr("lacks downtime"), Not(HasSubstr("changeovers"))));
}

TEST(Scope, GeneralPrecedenceTakesChangeoversOnlyIfNoBatchShortensThem) {
  // A, B, C takes 3 h with no cleaning at all, so A and C need not be the changeover apart.
  const std::string plant = R"(
units: [U]
products: {A: &one {batches: 1, recipe: [{units: {U: 1}}]}, B: *one, C: *one}
changeovers: [{time: {B: {A: 1}, C: {B: 1, A: 1}, A: {C: )";
  expect_optimum(plant_of(plant + "1}}}]"), kGeneral, 3);
  expect_optimum(plant_of(plant + "2}}}]"), kImmediate, 3);
  EXPECT_THAT([&] { answer(plant_of(plant + "2}}}]"), kGeneral); },
              testing::ThrowsMessage<InputError>(HasSubstr("a third batch in between")));
}

TEST(Stopping, AStoppedBoardGetsNoClaim) {
  const Problem problem = compile(read_plant("examples/five-products-tank.yaml"), {"makespan"});
  Board board;
  board.stop();
  run_milp(problem, Goal::best({Metric::makespan}), kGeneral, board, {});
  EXPECT_EQ(board.bound(), -Board::kInfinity);
}

TEST_P(Both, AgreesWithEnumeration) {
  support::Rules rules;
  rules.downtime = rules.calendars = rules.resources = rules.hygiene = rules.pins = false;
  const char* wanted = std::getenv("BATCHWRIGHT_PLANTS");
  const int plants = wanted != nullptr ? std::stoi(wanted) : 120;
  int compared = 0;
  for (int seed = 0; seed < plants; ++seed) {
    Plant plant = support::random_plant(seed, support::Size::tiny, rules);
    if (seed % 4 == 0) plant.units.front().available_from = 2;
    if (seed % 4 == 1 && !plant.tanks.empty()) plant.tanks.front().available_from = 3;
    const Problem problem = compile(plant, {plant.objective});
    if (!milp::misfits(problem, Goal::best(metric_named(problem, plant.objective)), GetParam()).empty()) continue;
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + to_yaml(plant));
    ++compared;
    const std::optional<Schedule> best = support::enumerate_best(plant);
    const Answer found = answer(plant, GetParam());
    if (!best) {
      EXPECT_EQ(found.status, Status::infeasible);
      continue;
    }
    const double value = best->metrics.at(plant.objective);
    if (plant.objective == "profitability" && value < 0 && found.status == Status::feasible) {
      EXPECT_GE(found.bound, value - 1e-6);
      continue;
    }
    EXPECT_EQ(found.status, Status::optimal);
    EXPECT_NEAR(found.value, value, 1e-6 * (1 + std::abs(value)));
  }
  EXPECT_GT(compared, plants / 3);
}

TEST(Export, WritesBothFormats) {
  // Each batch earns 5, and the first is required.
  const Plant plant = plant_of(R"(
objective: profit
horizon: 3
units: [U]
products: {A: {batches: {min: 1, max: 2}, price: 5, recipe: [{units: {U: 1}}]}})");
  const std::string lp = export_model(plant);
  EXPECT_THAT(lp, HasSubstr("Maximize\n objective: + 5 made.A_2 + 5 one\nSubject To\n"));
  EXPECT_THAT(lp, HasSubstr(" process.A_1.1: - load.A_1.1 + unload.A_1.1 >= 1\n"));
  EXPECT_THAT(lp, HasSubstr(" 1 <= one <= 1\nBinaries\n made.A_2\nEnd\n"));
  const std::string mps = export_model(plant, {.format = ModelFormat::mps});
  EXPECT_THAT(mps, HasSubstr("OBJSENSE\n    MAX\nROWS\n N  objective\n"));
  EXPECT_THAT(mps, HasSubstr("'INTORG'\n    made.A_2 objective 5\n"));
  EXPECT_THAT(mps, HasSubstr("    RHS process.A_1.1 1\n"));
}

TEST(Export, ChoosesTheFormulationThatFits) {
  EXPECT_THAT(export_model(read_plant("examples/swap.yaml")), HasSubstr("general-precedence"));
  EXPECT_THAT(export_model(read_plant("examples/fibre.yaml")), HasSubstr("immediate-precedence"));
}

TEST(Export, RefusesARatioByName) {
  EXPECT_THAT([] { export_model(read_plant("examples/fibre.yaml"), {.objective = "profitability"}); },
              testing::ThrowsMessage<InputError>(HasSubstr("profitability is a ratio")));
}

TEST(Export, MakesAnyNamesLegalAndUnique) {
  const std::string long_name(240, 'x');
  const Plant plant = plant_of(
      R"(
name: "two\nlines"
storage: tanks
units: ["a: b", "a; b", "a_b__2", "Rühr\\kessel"]
tanks: {"1e5": {}}
changeovers: [{method: "+", time: 1, cost: 1}, {method: "-", time: 2}]
cleaning: per_batch
products:
  )" + long_name +
      R"(1: &both {batches: 2, recipe: [{units: {"a: b": 1, "a; b": 2}}, {units: {"a_b__2": 1, "Rühr\\kessel": 1}}]}
  )" + long_name +
      "2: *both");
  std::istringstream text(export_model(plant));
  std::set<std::string> names;
  std::string line;
  while (std::getline(text, line) && line.starts_with('\\')) {
  }
  EXPECT_EQ(line, "Minimize");
  bool binaries = false;
  while (std::getline(text, line) && line != "End") {
    const std::size_t colon = line.find(':');
    if (colon != std::string::npos || binaries) {
      const std::string name = line.substr(1, colon - 1);
      EXPECT_THAT(name, testing::MatchesRegex("[a-df-z][A-Za-z0-9_.]{1,200}"));
      EXPECT_TRUE(names.insert(name).second) << name;
    }
    binaries = binaries || line == "Binaries";
  }
  EXPECT_GT(names.size(), 200U);
}

}  // namespace
}  // namespace batchwright
