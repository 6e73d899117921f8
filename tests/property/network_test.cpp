// The engines for networks against the checker, and against each other.

#include <array>
#include <functional>

#include "support/random_network.hpp"
#include "trial.hpp"

namespace batchwright::property {
namespace {

using support::NetworkRules;
using support::random_network;

/// Enough to find a schedule and a bound; and enough to end by proof, where there is one.
constexpr std::int64_t kBriefWork = 60;
constexpr std::int64_t kFullWork = 1000;

Schedule solve_network_by(const Plant& plant, Engine engine, std::int64_t work = kBriefWork) {
  return solve(plant, {.effort = {.work_limit = work, .threads = 1}, .engine = engine}).schedule;
}

/// What is left of an amount by the solvers' own tolerances, at the plants' prices.
double network_slack(double value) { return 1e-4 + slack(value); }

/// Nothing that `claimant` proves may be refuted by the schedule of `witness`.
void expect_no_contradiction(const Plant& plant, const Schedule& claimant, const Schedule& witness) {
  if (!has_schedule(witness)) return;
  EXPECT_NE(claimant.status, Status::infeasible) << to_json(witness);
  const double found = loss(plant, witness.metrics);
  if (claimant.objective && claimant.objective->bound) {
    EXPECT_LE(loss(plant, *claimant.objective->bound), found + network_slack(found)) << to_json(witness);
  }
  if (claimant.status == Status::optimal) {
    EXPECT_LE(loss(plant, claimant.metrics), found + network_slack(found)) << to_json(witness);
  }
}

void expect_valid_as_written(const Plant& plant, const Schedule& schedule) {
  if (has_schedule(schedule)) {
    EXPECT_EQ(causes(plant, parse_schedule(to_json(schedule))), "") << to_json(schedule);
  }
}

TEST(Networks, ResultsPassTheCheckerAndBeatNoBound) {
  int solved = 0;
  int plants = 0;
  for_plants(
      4, [](int seed) { return random_network(seed, {.ratios = seed % 4 == 3}); },
      [&](const Plant& plant, int) {
        const std::array results{solve_network_by(plant, Engine::automatic), solve_network_by(plant, Engine::grid),
                                 solve_network_by(plant, Engine::events)};
        for (const Schedule& result : results) {
          expect_valid_as_written(plant, result);
          for (const Schedule& other : results) expect_no_contradiction(plant, result, other);
        }
        ++plants;
        solved += has_schedule(results[0]) || results[0].status == Status::infeasible ? 1 : 0;
      });
  EXPECT_GE(solved, plants * 3 / 4);
}

TEST(Networks, GridAndContinuousTimeAgreeWhereBothAreExact) {
  for_plants(
      12, [](int seed) { return random_network(seed, NetworkRules::exact_both_ways()); },
      [](const Plant& plant, int) {
        const Schedule on_grid = solve_network_by(plant, Engine::grid, kFullWork);
        const Schedule by_events = solve_network_by(plant, Engine::events, kFullWork);
        expect_no_contradiction(plant, on_grid, by_events);
        expect_no_contradiction(plant, by_events, on_grid);
        ASSERT_EQ(has_schedule(on_grid), has_schedule(by_events));
        if (!has_schedule(on_grid)) return;
        // The grid claims no proof where a tank is cleaned or has downtime.
        EXPECT_TRUE(on_grid.status == Status::optimal || !plant.tanks.empty());
        const double best = on_grid.metrics.at(plant.objective);
        EXPECT_NEAR(by_events.metrics.at(plant.objective), best, network_slack(best))
            << to_json(on_grid) << to_json(by_events);
      });
}

/// The same plant with its limits on stock, resources and hours lifted. Each schedule of the plant is one of this too,
/// once its holds and its tanks' cleanings are dropped.
Plant without_limits(Plant plant) {
  for (Material& material : plant.materials) material.storage = MaterialStorage::unlimited;
  for (NetworkTask& task : plant.tasks) task.needs.clear();
  for (Unit& unit : plant.units) unit = {{.name = unit.name, .last_product = unit.last_product}};
  std::erase_if(plant.changeovers, [](const Changeover& entry) { return entry.units.has_value(); });
  plant.tanks.clear();
  return plant;
}

TEST(Networks, LiftingLimitsNeverMakesTheOptimumWorse) {
  for_plants(
      2, [](int seed) { return random_network(1000000 + seed); },
      [](const Plant& plant, int) {
        expect_no_contradiction(plant, solve_network_by(without_limits(plant), Engine::automatic),
                                solve_network_by(plant, Engine::automatic));
      });
}

TEST(Networks, ARunRepeatsAndAStartIsNeverMadeWorse) {
  for_plants(
      1, [](int seed) { return random_network(2000000 + seed); },
      [](const Plant& plant, int) {
        const Schedule first = solve_network_by(plant, Engine::automatic);
        EXPECT_EQ(to_json(solve_network_by(plant, Engine::automatic)), to_json(first));
        if (!has_schedule(first)) return;
        const Schedule again = solve(plant, {.effort = {.work_limit = 1, .threads = 1}, .start_from = first}).schedule;
        ASSERT_TRUE(has_schedule(again));
        EXPECT_LE(loss(plant, again.metrics), loss(plant, first.metrics) + slack(loss(plant, first.metrics)));
      });
}

TEST(Networks, SpoiltSchedulesAreFlagged) {
  const std::vector<std::pair<std::string, std::function<void(Schedule&)>>> spoilers{
      {"overlap", [](Schedule& s) { s.runs.push_back(s.runs.front()); }},
      {"available_from", [](Schedule& s) { s.runs.front().start = -1; }},
      {"stock", [](Schedule& s) { std::erase_if(s.runs, [](const TaskRun& run) { return run.task[5] == 'I'; }); }},
      {"objective", [](Schedule& s) { *s.objective->value += 1; }}};
  int spoilt = 0;
  for_plants(
      4, [](int seed) { return random_network(seed, {.recycles = false, .storage = false, .deliveries = false}); },
      [&](const Plant& plant, int) {
        const Schedule sound = solve_network_by(plant, Engine::automatic);
        if (!has_schedule(sound) || sound.metrics.at("amount") < 1 || sound.runs.front().amount < 1) return;
        for (const auto& [rule, spoil] : spoilers) {
          Schedule schedule = sound;
          spoil(schedule);
          EXPECT_GT(std::ranges::count(check(plant, schedule).violations, rule, &Violation::rule), 0) << rule;
        }
        ++spoilt;
      });
  EXPECT_GT(spoilt, 0);
}

}  // namespace
}  // namespace batchwright::property
