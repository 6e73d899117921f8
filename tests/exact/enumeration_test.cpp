#include <gtest/gtest.h>

#include <cmath>

#include "batchwright/files.hpp"
#include "batchwright/solve.hpp"
#include "plant/objectives.hpp"
#include "support/enumerate.hpp"
#include "support/random_plant.hpp"

namespace batchwright {
namespace {

/// Returns whether CP-SAT settled the plant.
bool agrees_with_enumeration(const Plant& plant) {
  const std::optional<Schedule> truth = support::enumerate_best(plant);
  const Schedule schedule =
      solve(plant, {.effort = {.time_limit = 600, .threads = 1}, .engine = Engine::cpsat}).schedule;
  if (!truth) {
    EXPECT_TRUE(schedule.status == Status::infeasible || schedule.status == Status::unknown);
    return schedule.status == Status::infeasible;
  }
  const double sign = is_maximised(plant.objective) ? -1 : 1;
  const double best = sign * truth->metrics.at(plant.objective);
  const double slack = 1e-6 * std::abs(best) + 1e-9;
  const ObjectiveValue found = schedule.objective.value_or(ObjectiveValue{});
  EXPECT_TRUE(found.value.has_value());
  EXPECT_GE(sign * found.value.value_or(0), best - slack);
  EXPECT_LE(found.bound ? sign * *found.bound : best, best + slack);
  return schedule.status == Status::optimal;
}

TEST(ExactModel, AgreesWithEnumerationOnTinyPlants) {
  constexpr int kPlants = 150;
  int settled = 0;
  for (int seed = 0; seed < kPlants; ++seed) {
    const Plant plant = support::random_plant(seed, support::Size::tiny);
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + to_yaml(plant));
    settled += agrees_with_enumeration(plant) ? 1 : 0;
  }
  // The rest have their best instants between ticks.
  EXPECT_GE(settled, kPlants * 95 / 100);
}

}  // namespace
}  // namespace batchwright
