#include <cmath>

#include "../property/trial.hpp"
#include "network/grid/formulation.hpp"
#include "network/grid/windows.hpp"
#include "network/list/list.hpp"
#include "network/relaxation.hpp"
#include "plants.hpp"
#include "support/random_network.hpp"

namespace batchwright::network {
namespace {

using support::NetworkRules;

/// A random network, and a job on it.
struct Trial {
  explicit Trial(Plant drawn) : plant(std::move(drawn)) {}

  Plant plant;
  Network network = compile(plant, 12);
  Goal goal{plant.objective, {}};
  Board board{plant, goal};
  Job job{.network = network, .goal = goal, .board = board, .work = 1'000'000};

  void expect_valid(const grid::Formulation& grid, const std::vector<double>& values) {
    const std::optional<double> value = job.offer(plan_of(grid, values));
    EXPECT_TRUE(value) << board.last_fault();
  }

  /// Every solution on the way must pass the checker.
  Answer solve_on(const grid::Clock& clock, const Try& how) {
    const grid::Formulation grid = formulate(network, goal, clock);
    return job.pursue(with_run_counts(grid), grid.totals, how, [&](const auto& values) { expect_valid(grid, values); });
  }
};

template <class Test>
void for_networks(int slice, const NetworkRules& rules, Test test) {
  property::for_plants(
      slice, [&](int seed) { return support::random_network(seed, rules); },
      [&](const Plant& plant, int /*seed*/) {
        Trial trial(plant);
        test(trial);
      });
}

double slack_at(double value) { return std::isfinite(value) ? 1e-5 * (1 + std::abs(value)) : 0; }

constexpr NetworkRules kFixedTimes{.continuous = false, .sized_times = false, .decimals = false, .ratios = true};

TEST(RandomNetworks, AFinerGridAddsNothingToAnExactOne) {
  int compared = 0;
  for_networks(8, kFixedTimes, [&](Trial& trial) {
    const std::optional<grid::Clock> exact = grid::exact_clock(trial.network);
    if (!exact) return;
    const Answer best = trial.solve_on(*exact, {.nodes = 500, .brief = true, .must_improve = false});
    if (best.outcome == linear::Outcome::unfinished) return;
    if (!best.values.empty() && !trial.goal.is_ratio()) {
      EXPECT_NEAR(trial.board.value(), best.value, slack_at(best.value));
    }
    grid::Clock finer{.step = exact->step / 2};
    finer.periods = finer.down(trial.network.horizon);
    trial.solve_on(finer, {.nodes = 1, .brief = true});
    EXPECT_GE(trial.board.value(), best.bound - slack_at(best.bound));
    ++compared;
  });
  EXPECT_GT(compared, 0);
}

TEST(RandomNetworks, RoundedGridsGiveValidSchedulesThatTheTotalsAllow) {
  int scheduled = 0;
  for_networks(12, {.ratios = true}, [&](Trial& trial) {
    trial.solve_on({.step = trial.network.horizon / 7.3, .periods = 7}, {.nodes = 1, .gap = 0.2, .brief = true});
    Board bounds(trial.plant, trial.goal);
    Job job{.network = trial.network, .goal = trial.goal, .board = bounds, .work = 100'000};
    bound_by_totals(job, Span::endless);
    bound_by_totals(job, Span::horizon);
    EXPECT_LE(bounds.bound(), trial.board.value() + slack_at(trial.board.value()));
    scheduled += trial.board.best() ? 1 : 0;
  });
  EXPECT_GT(scheduled, 0);
}

TEST(Totals, DoNotTakeAGoalWithNoBoundForAPlantWithNoSchedule) {
  Trial trial(plant_from(R"(objective: productivity
units: [U, V]
materials: {I: {storage: 25}, P: {demand: {min: 5}}}
tasks:
  a: {makes: {I: 1}, units: {U: {size: {max: 20}, time: 1}, V: {size: {min: 5, max: 35}, time: 2}}}
  b: {uses: {I: 1}, makes: {P: 1}, units: {V: {size: {max: 25}, time: 1}, U: {size: {min: 5, max: 20}, time: 1}}})"));
  bound_by_totals(trial.job, Span::endless);
  EXPECT_EQ(trial.board.bound(), -kInfinity);
}

TEST(RandomNetworks, ListsGiveValidSchedules) {
  int scheduled = 0;
  for_networks(30, {.continuous = false, .tanks = false}, [&](Trial& trial) {
    trial.job.work = 100;
    bound_by_totals(trial.job, Span::horizon);
    list::schedule_by_list(trial.job);
    EXPECT_EQ(trial.board.last_fault(), "");
    scheduled += trial.board.best() ? 1 : 0;
  });
  EXPECT_GT(scheduled, 0);
}

TEST(RandomNetworks, WindowsGiveValidSchedules) {
  int scheduled = 0;
  for_networks(4, {}, [&](Trial& trial) {
    trial.plant.horizon = 4 * trial.network.horizon;
    trial.network = compile(trial.plant);
    const grid::Clock clock{.step = trial.network.horizon / 30, .periods = 30};
    const grid::Formulation grid = formulate(trial.network, trial.goal, clock);
    trial.job.work = 150;
    grid::Windows windows(trial.job, grid, [&](const auto& values) { trial.expect_valid(grid, values); });
    windows.roll();
    windows.repair(1);
    scheduled += trial.board.best() ? 1 : 0;
  });
  EXPECT_GT(scheduled, 0);
}

}  // namespace
}  // namespace batchwright::network
