#include "line/line.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "batchwright/solve.hpp"
#include "line/model.hpp"
#include "line/trace.hpp"
#include "random_line.hpp"
#include "support/enumerate.hpp"
#include "support/random_plant.hpp"

namespace batchwright {
namespace {

using Names = std::vector<std::string>;

const Names kRegular{"makespan", "tardiness",     "cost",         "profit",
                     "impact",   "profitability", "productivity", "relative_impact"};

Metrics checked_metrics(const Plant& plant, const Problem& problem, const Plan& plan) {
  const CheckReport report = check(plant, to_schedule(plant, problem, plan));
  EXPECT_TRUE(report.violations.empty()) << report.violations.front().message;
  return report.metrics;
}

struct Answer {
  bool applies = false;
  bool proven = false;
  std::optional<double> value;  // As the checker has it.
};

Answer solve_for(const Plant& plant, const std::string& objective, const std::vector<Limit>& limits = {}) {
  const Problem problem = compile(plant, {objective});
  Goal goal = Goal::best(metric_named(problem, objective));
  goal.limits = limits;
  Board board;
  Answer answer{.applies = line_fit(problem, goal) != LineFit::none};
  answer.proven = solve_line(problem, goal, board) && (board.optimal() || board.infeasible());
  if (board.best().plan) answer.value = checked_metrics(plant, problem, *board.best().plan).at(objective);
  return answer;
}

void expect_proven(const Plant& plant, const std::string& objective, double value,
                   const std::vector<Limit>& limits = {}) {
  const Answer answer = solve_for(plant, objective, limits);
  EXPECT_TRUE(answer.proven) << objective;
  EXPECT_NEAR(answer.value.value_or(Board::kInfinity), value, 1e-4) << objective;
}

// A is in U1 from 0 to 1 and in U2 from 1 to 11. B follows it in U1, passes it, and is in U3 from 2 to 11; A then ends
// at
// 12. In one order on both U1 and U3 the best is B, A: A is an hour later, and ends at 13.
constexpr std::string_view kBypass = R"(
format: 1
storage: none
units: [U1, U2, U3]
products:
  A: {batches: 1, recipe: [{units: {U1: 1}}, {units: {U2: 10}}, {units: {U3: 1}}]}
  B: {batches: 1, recipe: [{units: {U1: 1}}, {units: {U3: 9}}]}
)";

TEST(Line, LetsABatchPassOneInAUnitThatItSkips) {
  Plant plant = parse_plant(kBypass);
  expect_proven(plant, "makespan", 12);
  plant.same_sequence = true;
  expect_proven(plant, "makespan", 13);
}

TEST(Line, DeclinesWhatItCannotProve) {
  const Plant line = parse_plant(kBypass);
  const auto applies_after = [&](const auto& change) {
    Plant plant = line;
    change(plant);
    return solve_for(plant, plant.objective).applies;
  };
  EXPECT_TRUE(applies_after([](Plant&) {}));
  EXPECT_FALSE(applies_after([](Plant& plant) { plant.storage = Storage::unlimited; }));
  EXPECT_FALSE(applies_after([](Plant& plant) { plant.objective = "earliness"; }));
  EXPECT_FALSE(applies_after([](Plant& plant) { plant.units[1].downtime = {{3, 4}}; }));
  EXPECT_FALSE(applies_after([](Plant& plant) { plant.pins = {{.batch = "B-1", .start = 5}}; }));
  EXPECT_FALSE(applies_after([](Plant& plant) { plant.changeovers = {{.time = 1.0, .every = 2}}; }));
  EXPECT_FALSE(applies_after([](Plant& plant) { plant.products[1].recipe[1].units.push_back({"U2", 1}); }));
  EXPECT_FALSE(applies_after([](Plant& plant) { plant.products[1].recipe.push_back({.units = {{"U1", 1}}}); }));
  EXPECT_FALSE(applies_after([](Plant& plant) { std::ranges::reverse(plant.products[1].recipe); }));
}

TEST(Line, ProvesTheFibrePlants) {
  const Plant six = read_plant("examples/fibre.yaml");
  expect_proven(six, "profit", 40630);
  expect_proven(six, "makespan", 33.15);
  expect_proven(six, "profitability", 1182.5038);
  const Plant twenty_four = read_plant("examples/fibre-24.yaml");
  expect_proven(twenty_four, "profit", 174200);
  expect_proven(twenty_four, "makespan", 115.22);
  expect_proven(twenty_four, "profitability", 1503.1583);
}

TEST(Line, ProvesThatAHorizonIsTooShort) {
  Plant plant = read_plant("examples/fibre.yaml");
  plant.horizon = 33.15;
  EXPECT_TRUE(solve_for(plant, "profit").value);
  plant.horizon = 33.14;
  const Answer answer = solve_for(plant, "profit");
  EXPECT_TRUE(answer.proven);
  EXPECT_FALSE(answer.value);
}

// A loss of 12 is -1 an hour over the shortest schedule, but -0.5 over one that is drawn out to the horizon.
TEST(Line, ClaimsNoProofWhereWaitingWouldThinALoss) {
  Plant plant = parse_plant(kBypass);
  plant.horizon = 24;
  plant.products[0].cost = 12;
  const Answer answer = solve_for(plant, "profitability");
  EXPECT_TRUE(answer.value);
  EXPECT_FALSE(answer.proven);

  const Problem problem = compile(plant, {"profitability", "makespan"});
  Archive archive;
  EXPECT_EQ(trace_line(problem, tradeoff_of(problem, {"profitability", "makespan"}), archive, Board()), Traced::partly);
}

TEST(Line, GivesUpAtItsLimitsWithASoundBound) {
  const Problem problem = compile(read_plant("examples/fibre-24.yaml"), {"makespan"});
  const Goal goal = Goal::best({Metric::makespan});
  for (const LineLimits& limits :
       {LineLimits{.work = 1000}, LineLimits{.work = 300'000}, LineLimits{.bytes = 50'000}}) {
    Board board;
    EXPECT_FALSE(solve_line(problem, goal, board, limits));
    EXPECT_LT(board.bound(), 115.22);
  }
  Board stopped;
  stopped.stop();
  EXPECT_FALSE(solve_line(problem, goal, stopped));
}

/// Returns whether the programme applies.
bool agrees_with_enumeration(const Plant& plant) {
  SCOPED_TRACE(to_yaml(plant));
  const Answer answer = solve_for(plant, plant.objective);
  if (!answer.proven) return false;
  const std::optional<Schedule> best = support::enumerate_best(plant);
  EXPECT_EQ(answer.value.has_value(), best.has_value());
  if (answer.value && best) {
    EXPECT_NEAR(*answer.value, best->metrics.at(plant.objective), 1e-7);
  }
  return true;
}

bool has_siding(const Plant& plant) {
  const std::optional<line::Layout> layout = line::layout_of(compile(plant, {"makespan"}));
  return layout && layout->siding != kNone;
}

TEST(Line, AgreesWithEnumerationOnRandomLines) {
  int lines = 0;
  int sidings = 0;
  for (int seed = 0; seed < 400; ++seed) {
    Plant plant = support::random_line(seed, 3, 3 + seed % 2);
    plant.objective = kRegular[seed / 2 % kRegular.size()];
    lines += agrees_with_enumeration(plant) ? 1 : 0;
    sidings += has_siding(plant) ? 1 : 0;
  }
  EXPECT_GT(lines, 200);
  EXPECT_GT(sidings, 50);
}

TEST(Line, AgreesWithEnumerationOnAnyPlantThatItTakes) {
  int lines = 0;
  for (int seed = 0; seed < 2000; ++seed) {
    lines += agrees_with_enumeration(support::random_plant(seed, support::Size::tiny)) ? 1 : 0;
  }
  EXPECT_GT(lines, 50);
}

TEST(Line, AgreesWithCpSatOnLongerLines) {
  int compared = 0;
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    Plant plant = support::random_line(30'000 + seed, 5, 4);
    plant.objective = kRegular[seed % kRegular.size()];
    const Answer answer = solve_for(plant, plant.objective);
    if (!answer.proven || !answer.value) continue;
    const Schedule other =
        solve(plant, {.effort = {.time_limit = 600, .threads = 1}, .engine = Engine::cpsat}).schedule;
    ASSERT_EQ(other.status, Status::optimal);
    EXPECT_NEAR(*answer.value, other.metrics.at(plant.objective), 1e-4);
    ++compared;
  }
  EXPECT_GT(compared, 10);
}

Names some_objectives(int seed) {
  const std::size_t first = seed % kRegular.size();
  const std::size_t gap = 1 + seed / kRegular.size() % 3;
  Names names{kRegular[first], kRegular[(first + gap) % kRegular.size()]};
  if (seed % 3 == 0) names.push_back(kRegular[(first + gap + 1 + seed % 4) % kRegular.size()]);
  return names;
}

TEST(Line, FrontsEqualEnumeration) {
  std::size_t points = 0;
  for (int seed = 0; seed < 300; ++seed) {
    const Plant plant = support::random_line(10'000 + seed, 3, 3);
    SCOPED_TRACE(seed);
    const Names names = some_objectives(seed);
    const Problem problem = compile(plant, names);
    const Tradeoff tradeoff = tradeoff_of(problem, names);
    Archive archive;
    if (trace_line(problem, tradeoff, archive, Board(), {.threads = 1 + seed % 2}) != Traced::wholly) continue;

    const auto values_of = [&](const Metrics& metrics) {
      Values values{};
      for (int index = 0; index < tradeoff.size(); ++index) {
        values[index] = tradeoff.objectives[index].weight * metrics.at(names[index]);
      }
      return values;
    };
    Archive checked;
    for (const Archive::Point& point : archive.points()) {
      checked.insert({values_of(checked_metrics(plant, problem, point.plan()))});
    }
    const std::vector<Schedule> truth = support::enumerate_front(plant, names);
    EXPECT_EQ(checked.size(), truth.size());
    for (const Schedule& schedule : truth) EXPECT_TRUE(checked.covers(values_of(schedule.metrics)));
    points += truth.size();
  }
  EXPECT_GT(points, 250U);
}

// Two objectives are done by bounds in strips, three by dominance alone, and a limit by bounds on one goal.
TEST(Line, ItsThreeWaysAgreeOnLongerLines) {
  int compared = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const Plant plant = support::random_line(20'000 + seed, 7, 4);
    const Names names = some_objectives(3 * seed);
    const Problem problem = compile(plant, names);
    Archive solid;
    if (trace_line(problem, tradeoff_of(problem, names), solid, Board()) != Traced::wholly || solid.empty()) continue;
    Archive shadow;
    for (const Archive::Point& point : solid.points()) {
      const Values values{point.values[0], point.values[1]};
      if (!shadow.covers(values)) shadow.insert({values});
    }

    const Tradeoff pair = tradeoff_of(problem, {names[0], names[1]});
    Archive flat;
    ASSERT_EQ(trace_line(problem, pair, flat, Board()), Traced::wholly);
    EXPECT_EQ(flat.size(), shadow.size());
    EXPECT_EQ(flat.merge(shadow), 0U);

    const Values middle = shadow.points()[shadow.size() / 2].values;
    Board board;
    EXPECT_TRUE(solve_line(problem, {{pair.objectives[0]}, {{{pair.objectives[1]}, middle[1]}}}, board));
    EXPECT_NEAR(board.value(), middle[0], 1e-6);
    ++compared;
  }
  EXPECT_GT(compared, 25);
}

}  // namespace
}  // namespace batchwright
