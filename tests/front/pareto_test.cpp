#include "batchwright/pareto.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <thread>

#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "front/methods.hpp"
#include "plant/objectives.hpp"
#include "support/enumerate.hpp"
#include "support/random_plant.hpp"

namespace batchwright {
namespace {

using Names = std::vector<std::string>;
using Rows = std::vector<std::vector<double>>;

constexpr std::array kMethods{FrontMethod::automatic, FrontMethod::exact, FrontMethod::normal_constraint,
                              FrontMethod::genetic};

// With n of the three batches on Fast, the makespan is the greater of 2n and 3(3 - n), and the cost 10n + (3 - n):
// (9, 3), (6, 12) and (4, 21) for n = 0, 1 and 2, while n = 3 gives the dominated (6, 30).
constexpr std::string_view kTwoUnits = R"(
format: 1
units: [Fast, Slow]
products:
  A: {batches: 3, price: 100, recipe: [{units: {Fast: 2, Slow: 3}, cost: [[2, 10], [3, 1]]}]}
)";

/// Rounded, so that the noise of sums does not count.
Rows rounded(Rows rows) {
  for (std::vector<double>& row : rows) {
    for (double& value : row) value = std::round(value * 1e6 + 0.123) / 1e6;
  }
  return rows;
}

Rows rows_of(const Front& front) {
  Rows rows;
  for (const FrontPoint& point : front.points) rows.push_back(point.values);
  return rounded(rows);
}

Rows sorted(Rows rows) {
  std::ranges::sort(rows);
  return rows;
}

bool at_least_as_good(const Names& objectives, const std::vector<double>& one, const std::vector<double>& other) {
  for (std::size_t index = 0; index < objectives.size(); ++index) {
    if (is_maximised(objectives[index]) ? one[index] < other[index] : one[index] > other[index]) return false;
  }
  return true;
}

void expect_sound(const Plant& plant, const Front& front) {
  for (const FrontPoint& point : front.points) {
    const CheckReport report = check(plant, point.schedule);
    EXPECT_TRUE(report.violations.empty());
    EXPECT_EQ(point.schedule.status, Status::feasible);
    for (std::size_t index = 0; index < point.values.size(); ++index) {
      EXPECT_EQ(point.values[index], report.metrics.at(front.objectives[index]));
    }
  }
  const Rows rows = rows_of(front);
  for (const std::vector<double>& row : rows) {
    const auto covers = [&](const std::vector<double>& other) {
      return at_least_as_good(front.objectives, other, row);
    };
    EXPECT_EQ(std::ranges::count_if(rows, covers), 1);
  }
}

TEST(Pareto, EveryMethodFindsAFrontWorkedOutByHand) {
  const Plant plant = parse_plant(kTwoUnits);
  for (const FrontMethod method : kMethods) {
    const Front front = pareto(plant, {.objectives = {"makespan", "cost"}, .method = method});
    EXPECT_EQ(rows_of(front), Rows({{4, 21}, {6, 12}, {9, 3}}));
    EXPECT_EQ(front.exact, method == FrontMethod::automatic || method == FrontMethod::exact);
    EXPECT_EQ(front.utopia, std::vector<double>({4, 3}));
    EXPECT_EQ(front.nadir, std::vector<double>({9, 21}));
    EXPECT_EQ(front.nearest_utopia, 1U);
    EXPECT_EQ(front.farthest_from_nadir, 0U);
    expect_sound(plant, front);
  }
}

TEST(Pareto, SortsAMaximisedObjectiveBestFirstAndKeepsLimits) {
  const Front front =
      pareto(parse_plant(kTwoUnits), {.objectives = {"profit", "makespan"}, .limits = {{.metric = "cost", .max = 12}}});
  EXPECT_EQ(rows_of(front), Rows({{297, 9}, {288, 6}}));
  EXPECT_EQ(front.utopia, std::vector<double>({297, 6}));
  EXPECT_TRUE(front.exact);
}

TEST(Pareto, NamesTheConflictOfAnInfeasiblePlant) {
  Plant plant = parse_plant(kTwoUnits);
  plant.horizon = 3.5;
  for (const FrontMethod method : kMethods) {
    const Front front = pareto(plant, {.objectives = {"makespan", "cost"}, .method = method});
    EXPECT_TRUE(front.infeasible);
    EXPECT_TRUE(front.points.empty());
    const auto names_horizon = [](const std::string& line) { return line.find("horizon") != std::string::npos; };
    EXPECT_TRUE(std::ranges::any_of(front.conflict, names_horizon));
  }
}

// Each hour that the batch is held back adds one to the makespan and takes one off the earliness, without steps.
TEST(Pareto, NeverCallsAnUnbrokenFrontExact) {
  const Plant plant = parse_plant(R"(
format: 1
units: [U]
products: {A: {recipe: [{units: {U: 2}}]}}
orders: [{id: O, product: A, due: 5}]
)");
  const Front front = pareto(plant, {.objectives = {"makespan", "earliness"}, .method = FrontMethod::exact});
  EXPECT_FALSE(front.exact);
  EXPECT_EQ(front.utopia, std::vector<double>({2, 0}));
  expect_sound(plant, front);
}

TEST(Pareto, RefusesBadChoices) {
  const Plant plant = parse_plant(kTwoUnits);
  const auto refusal = [&](const ParetoOptions& options) -> std::string {
    try {
      pareto(plant, options);
    } catch (const InputError& error) {
      return error.what();
    }
    return "";
  };
  EXPECT_NE(refusal({.objectives = {"cost"}}).find("two or three"), std::string::npos);
  EXPECT_NE(refusal({.objectives = {"cost", "cost"}}).find("twice"), std::string::npos);
  EXPECT_NE(refusal({.objectives = {"cost", "makspan"}}).find("'makespan'"), std::string::npos);
  EXPECT_NE(refusal({.objectives = {"cost", "makespan"}, .most_points = 0}).find("1 or more"), std::string::npos);
}

TEST(Pareto, ThinsAFrontButKeepsItsExtremes) {
  const Plant plant = read_plant("examples/fibre-front-6.yaml");
  const Front whole = pareto(plant, {.objectives = {"profitability", "impact"}});
  const Front few = pareto(plant, {.objectives = whole.objectives, .most_points = 4});
  EXPECT_TRUE(whole.exact);
  EXPECT_FALSE(few.exact);
  EXPECT_EQ(few.points.size(), 4U);
  EXPECT_EQ(few.utopia, whole.utopia);
  EXPECT_EQ(few.notes.size(), 1U);
  expect_sound(plant, whole);
}

TEST(Pareto, HasTheKnownFrontOfSixFibreBatches) {
  const Front front =
      pareto(read_plant("examples/fibre-front-6.yaml"), {.objectives = {"profit", "makespan", "impact"}});
  EXPECT_TRUE(front.exact);
  ASSERT_EQ(front.points.size(), 1571U);

  std::ifstream file("../shared/cases/fibre-front-6.csv");
  if (!file) GTEST_SKIP() << "The points were counted, but not compared: ../shared/cases/fibre-front-6.csv is absent.";
  Rows known;
  std::string header;
  char comma = 0;
  std::getline(file, header);
  for (std::vector<double> row(3); file >> row[0] >> comma >> row[1] >> comma >> row[2];) known.push_back(row);
  EXPECT_EQ(sorted(rows_of(front)), sorted(rounded(known)));
}

TEST(Pareto, ReportsOnTheCallersThreadAndStopsWhenAsked) {
  const Plant plant = read_plant("examples/fibre-front-24.yaml");
  for (const FrontMethod method : kMethods) {
    ParetoOptions options{{.time_limit = 1e6}, {"profit", "makespan", "impact"}, {}, method, 5};
    options.effort.on_update = [caller = std::this_thread::get_id()](const Update& update) {
      EXPECT_EQ(std::this_thread::get_id(), caller);
      return update.points == 0;
    };
    const Front front = pareto(plant, options);
    EXPECT_FALSE(front.points.empty());
    expect_sound(plant, front);
  }
}

TEST(Pareto, RepeatsUnderAWorkLimit) {
  const Plant plant = read_plant("examples/fibre-front-6.yaml");
  for (const FrontMethod method : kMethods) {
    const ParetoOptions options{
        {.work_limit = 400, .threads = 2, .seed = 3}, {"profit", "makespan", "impact"}, {}, method, 30};
    const Front first = pareto(plant, options);
    EXPECT_GT(first.points.size(), 3U);
    EXPECT_EQ(to_csv(first), to_csv(pareto(plant, options)));
  }
}

/// Enumeration takes neither losses with profitability nor earliness against time.
Names objectives_for(const Plant& plant, int seed) {
  const std::array<Names, 6> choices{{{"makespan", "cost"},
                                      {"profit", "makespan", "impact"},
                                      {"relative_impact", "productivity"},
                                      {"tardiness", "impact", "cost"},
                                      {"impact", "profit"},
                                      {"earliness", "cost"}}};
  Names names = choices[seed % choices.size()];
  if (!plant.categories.empty()) names.back() = "climate";
  return names;
}

Plant tiny_plant(int seed, bool any_rules) {
  support::Rules rules = any_rules ? support::Rules{} : support::Rules::none();
  rules.parallel_units = rules.changeovers = rules.counts = rules.orders = rules.storage = true;
  Plant plant = support::random_plant(seed, support::Size::tiny, rules);
  // A calendar has no last open instant, so with `start_in` earliness has no least value.
  for (Product& product : plant.products) {
    for (Stage& stage : product.recipe) stage.start_in.reset();
  }
  return plant;
}

std::vector<double> row_of(const Metrics& metrics, const Names& objectives) {
  std::vector<double> row;
  row.reserve(objectives.size());
  for (const std::string& name : objectives) row.push_back(metrics.at(name));
  return row;
}

Rows enumerated(const Plant& plant, const Names& objectives) {
  Rows rows;
  for (const Schedule& schedule : support::enumerate_front(plant, objectives)) {
    rows.push_back(row_of(schedule.metrics, objectives));
  }
  return sorted(rounded(rows));
}

TEST(Pareto, ExactFrontsEqualEnumeration) {
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const Plant plant = tiny_plant(seed, seed / 6 % 2 == 0);
    const Names objectives = objectives_for(plant, seed);

    const Front front = pareto(plant, {{.threads = 1 + seed % 2}, objectives, {}, FrontMethod::exact});
    const Rows truth = enumerated(plant, objectives);
    EXPECT_EQ(sorted(rows_of(front)), truth);
    EXPECT_TRUE(truth.empty() ? front.infeasible : front.exact);
    expect_sound(plant, front);
  }
}

// The search leaves the exact model little to find on such plants, so here it starts from one point.
TEST(Pareto, EpsilonConstraintsAloneEqualEnumeration) {
  for (int seed = 25; seed < 25 + 9; ++seed) {
    SCOPED_TRACE(seed);
    const Plant plant = tiny_plant(seed, seed / 6 % 2 == 0);
    const Names objectives = objectives_for(plant, seed);
    const Problem problem = compile(plant, objectives);
    const Effort effort{.threads = 1};
    Board board;
    front::Survey survey(problem, tradeoff_of(problem, objectives), effort, board);
    EXPECT_TRUE(front::proves_infeasible(survey) || front::close_gaps(survey));
    Rows rows;
    for (const Archive::Point& point : survey.archive.points()) {
      rows.push_back(row_of(check(plant, to_schedule(plant, problem, point.plan())).metrics, objectives));
    }
    EXPECT_EQ(sorted(rounded(rows)), enumerated(plant, objectives));
  }
}

TEST(Pareto, TheThesisMethodsFindMostOfATinyFrontAndNothingUnsound) {
  std::size_t points = 0;
  std::size_t found = 0;
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const Plant plant = tiny_plant(1000 + seed, false);
    const Names objectives = objectives_for(plant, seed);
    const FrontMethod method = seed / 6 % 2 == 0 ? FrontMethod::genetic : FrontMethod::normal_constraint;
    const Front front = pareto(plant, {{.work_limit = 3000, .threads = 1}, objectives, {}, method});
    const Rows truth = enumerated(plant, objectives);
    EXPECT_EQ(front.points.empty(), truth.empty());
    expect_sound(plant, front);
    points += truth.size();
    for (const std::vector<double>& row : rows_of(front)) found += std::ranges::binary_search(truth, row) ? 1 : 0;
  }
  EXPECT_GE(10 * found, 8 * points);
}

}  // namespace
}  // namespace batchwright
