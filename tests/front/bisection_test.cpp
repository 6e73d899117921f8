#include "front/bisection.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "batchwright/files.hpp"
#include "support/dice.hpp"

namespace batchwright::front {
namespace {

using Table = std::vector<std::vector<double>>;

Front bisected(const Solver& solver, ParetoOptions options) {
  if (!options.effort.work_limit) options.effort.work_limit = 1'000'000;
  return bisect(solver, options, std::chrono::steady_clock::now());
}

Table table_of(const Front& front) {
  Table table;
  for (const FrontPoint& point : front.points) table.push_back(point.values);
  return table;
}

double most_of(const SolveOptions& options, const std::string& metric, double otherwise) {
  const auto limit = std::ranges::find(options.limits, metric, &MetricLimit::metric);
  return limit == options.limits.end() ? otherwise : std::min(otherwise, limit->max.value_or(otherwise));
}

/// One batch that takes from 1 to 4 and costs 4 / time. The fastest also comes at any higher cost.
Result solve_hyperbola(const SolveOptions& options) {
  const bool cheapest = options.objective == "cost";
  const double cost = cheapest ? 4 / most_of(options, "makespan", 4) : most_of(options, "cost", 9);
  return {{.status = Status::optimal, .metrics = {{"makespan", std::max(1.0, 4 / cost)}, {"cost", cost}}}};
}

/// Of the schedules that are best, it gives the last, which is not the best in anything else.
Solver choosing_among(std::vector<Metrics> schedules, Status status) {
  return [schedules = std::move(schedules), status](const SolveOptions& options) {
    Result result{{.status = Status::infeasible}};
    const std::string objective = options.objective.value_or("");
    for (const Metrics& metrics : schedules) {
      const auto breaks = [&](const MetricLimit& limit) { return metrics.at(limit.metric) > limit.max; };
      if (std::ranges::any_of(options.limits, breaks)) continue;
      if (result.schedule.metrics.empty() || metrics.at(objective) <= result.schedule.metrics.at(objective)) {
        result.schedule = {.status = status, .metrics = metrics};
      }
    }
    EXPECT_NE(result.schedule.status, Status::infeasible);
    return result;
  };
}

TEST(Bisection, SpreadsPointsAlongAnUnbrokenFrontAndDoesNotCallItExact) {
  const Front front = bisected(solve_hyperbola, {.objectives = {"makespan", "cost"}});
  EXPECT_FALSE(front.exact);
  EXPECT_NEAR(front.utopia[0], 1, 1e-6);
  EXPECT_NEAR(front.nadir[0], 4, 1e-6);
  EXPECT_NEAR(front.nadir[1], 4, 1e-6);
  ASSERT_GT(front.points.size(), 100U);
  for (std::size_t index = 1; index < front.points.size(); ++index) {
    const std::vector<double>& point = front.points[index].values;
    EXPECT_NEAR(point[0] * point[1], 4, 1e-9);
    EXPECT_LT(point[0] - front.points[index - 1].values[0], 0.05);
  }
}

TEST(Bisection, HasHalvedTheLargestGapsWheneverItIsStopped) {
  ParetoOptions options{.objectives = {"makespan", "cost"}};
  options.effort.on_update = [](const Update& update) { return update.points < 5; };
  const Front front = bisected(solve_hyperbola, options);
  std::vector<double> makespans;
  for (const FrontPoint& point : front.points) makespans.push_back(std::round(point.values[0] * 1e4) / 1e4);
  // The first gap is split at 2.5. That leaves areas of 1.5 x 2.4 and 1.5 x 0.6, and then 0.75 x 1.71 is the largest.
  EXPECT_EQ(makespans, std::vector<double>({1, 1.375, 1.75, 2.5, 4}));
}

TEST(Bisection, LengthensCallsThatAreTooShortToImproveOnTheirStart) {
  const Solver slow = [](const SolveOptions& options) {
    Result result = solve_hyperbola(options);
    if (options.start_from && options.effort.work_limit < 70) result.schedule = *options.start_from;
    result.schedule.status = Status::feasible;
    return result;
  };
  // An extreme gets 75 of the steps, and any other call 25 at first.
  const Front front = bisected(slow, {{.work_limit = 1000}, {"makespan", "cost"}});
  EXPECT_GE(front.points.size(), 6U);
  const auto is_midway = [](const FrontPoint& point) { return std::abs(point.values[0] - 2.5) < 1e-3; };
  EXPECT_TRUE(std::ranges::any_of(front.points, is_midway));
}

TEST(Bisection, FindsEveryUndominatedPointOfAFiniteSetAndIsExactOnlyWithProofs) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    std::vector<std::string> names{"makespan", "cost", "impact"};
    names.resize(2 + seed % 2);
    support::Dice dice(seed);
    std::vector<Metrics> schedules(1 + seed);
    Table all;
    for (Metrics& metrics : schedules) {
      all.emplace_back();
      for (const std::string& name : names) all.back().push_back(metrics[name] = dice.between(0, 9));
    }
    std::set<std::vector<double>> truth;
    for (const std::vector<double>& row : all) {
      const auto beats = [&](const auto& other) {
        return other != row && std::ranges::equal(other, row, std::less_equal{});
      };
      if (std::ranges::none_of(all, beats)) truth.insert(row);
    }

    const Front proven = bisected(choosing_among(schedules, Status::optimal), {.objectives = names});
    EXPECT_EQ(table_of(proven), Table(truth.begin(), truth.end()));
    EXPECT_TRUE(proven.exact);
    EXPECT_FALSE(bisected(choosing_among(schedules, Status::feasible), {.objectives = names}).exact);
  }
}

// A linear programme that minimises the time has no reason to do better in the ratio than its limit asks.
TEST(Bisection, DoesNotTakeASlackReplyForAnUnbrokenFront) {
  const Solver solver = [](const SolveOptions& options) {
    constexpr std::array kBestRatios{9.0, 8.9, 1.0};
    double ratio = most_of(options, "relative_impact", 20);
    int step = 0;
    if (options.objective == "makespan") {
      while (kBestRatios.at(step) > ratio) ++step;
    } else {
      step = static_cast<int>(most_of(options, "makespan", 3)) - 1;
      ratio = kBestRatios.at(step);
    }
    return Result{{.status = Status::optimal, .metrics = {{"makespan", step + 1}, {"relative_impact", ratio}}}};
  };
  const Front front = bisected(solver, {.objectives = {"makespan", "relative_impact"}});
  EXPECT_EQ(table_of(front), Table({{1, 9}, {2, 8.9}, {3, 1}}));
  EXPECT_TRUE(front.exact);
}

TEST(Bisection, FindsThePointThatAFalseProofHides) {
  const Metrics fast{{"makespan", 1}, {"cost", 9}};
  const Metrics cheap{{"makespan", 9}, {"cost", 1}};
  const Solver right = choosing_among({fast, {{"makespan", 8}, {"cost", 8}}, cheap}, Status::optimal);
  const Solver wrong = choosing_among({fast, cheap}, Status::optimal);
  const Solver solver = [&](const SolveOptions& options) {
    return (options.objective == "cost" ? wrong : right)(options);
  };
  const Front front = bisected(solver, {.objectives = {"makespan", "cost"}});
  EXPECT_EQ(table_of(front), Table({{1, 9}, {8, 8}, {9, 1}}));
  EXPECT_FALSE(front.exact);
}

TEST(Bisection, AgreesWithTheMethodsForFixedRecipes) {
  Plant plant = parse_plant(R"(
format: 1
units: [Fast, Slow]
products:
  A: {batches: 3, price: 100, recipe: [{units: {Fast: 2, Slow: 3}, cost: [[2, 10], [3, 1]]}]}
)");
  const Solver solver = [&](const SolveOptions& options) { return solve(plant, options); };
  for (const ParetoOptions& options :
       std::vector<ParetoOptions>{{{.threads = 1}, {"profit", "makespan"}, {{.metric = "profit", .min = 280}}},
                                  {{.threads = 1}, {"cost", "profitability", "makespan"}}}) {
    const Front front = bisected(solver, options);
    EXPECT_EQ(table_of(front), table_of(pareto(plant, options)));
    EXPECT_TRUE(front.exact);
  }
  plant.horizon = 3.5;
  const Front none = bisected(solver, {{.threads = 1}, {"cost", "makespan"}});
  EXPECT_TRUE(none.infeasible);
  EXPECT_FALSE(none.conflict.empty());
}

}  // namespace
}  // namespace batchwright::front
