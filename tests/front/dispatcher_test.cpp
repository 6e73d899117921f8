#include "front/dispatcher.hpp"

#include <gtest/gtest.h>

#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "front/methods.hpp"
#include "front/outline.hpp"
#include "front/points.hpp"
#include "support/random_plant.hpp"

namespace batchwright::front {
namespace {

TEST(Dispatcher, MakesValidSchedulesAndKnowsTheirMetrics) {
  const std::vector<std::string> names{"makespan", "profit", "impact", "tardiness", "earliness"};
  const Effort effort{.threads = 1};
  int checked = 0;
  for (int seed = 0; seed < 1500; ++seed) {
    SCOPED_TRACE(seed);
    const Plant plant = support::random_plant(seed, seed % 2 == 0 ? support::Size::small : support::Size::medium);
    const Problem problem = compile(plant, {"makespan", "cost"});
    Board board;
    const Survey survey(problem, tradeoff_of(problem, {"makespan", "cost"}), effort, board);
    const auto dispatcher = Dispatcher::make(problem, survey.tradeoff);
    if (!dispatcher) continue;
    Scout scout(survey, seed);
    Genome genome = random_genome(problem, scout);
    for (int& unit : genome.units) unit = scout.share() < 0.5 ? unit : -1 - static_cast<int>(scout.below(kRules));

    Dispatcher::Trail trail = dispatcher->empty_trail();
    Dispatcher::Desk desk;
    const Dispatcher::Outcome outcome = dispatcher->dispatch(genome, 0, trail, desk);
    if (!outcome.placed) continue;
    const CheckReport report = check(plant, to_schedule(plant, problem, dispatcher->plan_of(genome)));
    EXPECT_EQ(report.violations.empty(), outcome.past == 0);
    for (const std::string& name : names) {
      EXPECT_NEAR(metric_named(problem, name).of(outcome.totals), report.metrics.at(name), 1e-6) << name;
    }
    ++checked;
  }
  EXPECT_GT(checked, 100);
}

// A walk works each trial out only from where it differs, and only as far as it holds promise.
TEST(ListAnnealing, KnowsTheValuesOfItsPoints) {
  const std::vector<std::string> names{"makespan", "profit", "impact"};
  const Effort effort{.work_limit = 150, .threads = 1};
  int checked = 0;
  int outlined = 0;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    const Plant plant =
        seed == 0 ? read_plant("examples/fibre-front-24.yaml") : support::random_plant(seed, support::Size::medium);
    const Problem problem = compile(plant, names);
    Board board;
    Survey survey(problem, tradeoff_of(problem, names), effort, board);
    explore_lists(survey, Board::Instant::max());
    outlined += !survey.archive.empty() && Outline::suits(problem) ? 1 : 0;
    for (const Archive::Point& point : survey.archive.points()) {
      const CheckReport report = check(plant, to_schedule(plant, problem, point.plan()));
      EXPECT_TRUE(report.violations.empty());
      const Values values = values_of(report.metrics, names);
      for (std::size_t index = 0; index < names.size(); ++index) EXPECT_NEAR(point.values[index], values[index], 1e-6);
      ++checked;
    }
  }
  EXPECT_GT(checked, 100);
  EXPECT_GT(outlined, 1);
}

}  // namespace
}  // namespace batchwright::front
