#include "front/dispatcher.hpp"

#include <gtest/gtest.h>

#include "batchwright/check.hpp"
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

}  // namespace
}  // namespace batchwright::front
