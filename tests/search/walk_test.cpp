#include <gtest/gtest.h>

#include <cstdlib>

#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "search/search.hpp"
#include "support/random_plant.hpp"

namespace batchwright {
namespace {

/// Holds every schedule that the search takes for valid, not only its best, to the checker. Returns how many.
int check_walk(const Plant& plant, int steps) {
  const Problem problem = compile(plant, {plant.objective});
  const Metric metric = metric_named(problem, plant.objective);
  Search search(problem, Goal::best(metric), 0, 0);
  int seen = 0;
  search.observe([&](const Totals& totals, const std::function<Plan()>& plan) {
    if (testing::Test::HasFailure()) return;
    ++seen;
    const Schedule schedule = to_schedule(plant, problem, plan());
    const CheckReport report = check(plant, schedule);
    ASSERT_TRUE(report.violations.empty()) << report.violations[0].message << "\n"
                                           << to_yaml(plant) << to_csv(plant, schedule);
    EXPECT_NEAR(report.metrics.at(plant.objective), metric.of(totals), 1e-6);
  });
  Board board;
  search.run(steps, board);
  return seen;
}

TEST(Walk, EveryScheduleOnTheWayIsValid) {
  const char* asked = std::getenv("BATCHWRIGHT_PLANTS");
  const int plants = asked != nullptr ? std::atoi(asked) : 60;
  int seen = 0;
  for (int seed = 0; seed < plants; ++seed) {
    seen += check_walk(support::random_plant(seed, seed % 3 == 0 ? support::Size::small : support::Size::medium), 60);
  }
  EXPECT_GT(seen, 10 * plants);
}

TEST(Walk, SoIsEveryOneOfTheDairyWeek) { EXPECT_GT(check_walk(read_plant("examples/dairy-week.yaml"), 400), 20); }

}  // namespace
}  // namespace batchwright
