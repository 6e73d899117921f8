#include <gtest/gtest.h>

#include "network/events/dispatch.hpp"
#include "support/random_network.hpp"
#include "trial.hpp"

namespace batchwright::network {
namespace {

Plant with_horizon(Plant plant) {
  plant.horizon = plant.horizon.value_or(24);
  return plant;
}

TEST(RandomNetworks, TheCheckerPassesEveryScheduleAndNoneBeatsABound) {
  int solved = 0;
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    Trial trial(with_horizon(support::random_network(seed, {.ratios = seed % 4 == 0, .few_runs = seed % 2 == 1})));
    trial.job.work = 80;
    solve_by_events(trial.job);
    EXPECT_EQ(trial.board.last_fault(), "");
    if (!trial.board.best()) continue;
    ++solved;
    EXPECT_GE(trial.board.value(), trial.board.bound() - 1e-4);
  }
  EXPECT_GE(solved, 16);
}

TEST(RandomNetworks, RetimingNeverLoses) {
  int retimed = 0;
  for (std::uint64_t seed = 100; seed < 130; ++seed) {
    SCOPED_TRACE(seed);
    Trial first(with_horizon(support::random_network(seed)));
    const events::Layout layout(first.network);
    events::Drafter drafter(first.job, layout);
    dispatch(drafter, 0.01);
    if (!first.board.best()) continue;
    Trial second(first.plant);
    retime(second.job, to_plan(second.network, first.schedule()));
    EXPECT_LE(second.board.value(), first.board.value() + 1e-5);
    ++retimed;
  }
  EXPECT_GE(retimed, 15);
}

}  // namespace
}  // namespace batchwright::network
