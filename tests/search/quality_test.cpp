// The short form of the benchmarks, counted in work. Each limit lies between what the search reaches and what it would
// without the part that the row is named for.

#include <gtest/gtest.h>

#include "batchwright/check.hpp"
#include "search/search.hpp"
#include "shapes.hpp"

namespace batchwright::search {
namespace {

struct Guard {
  const char* name = "";
  Shape shape;
  int steps = 0;
  double limit = 0;
};

const std::array kGuards{
    Guard{"IteratedGreedy", {.storage = Storage::none, .products = 60}, 200, 1112},
    Guard{"Tours", {.storage = Storage::zero_wait, .products = 80}, 600, 1500},
    Guard{"Pools", {.products = 60, .parallel = 3, .equal_units = true}, 600, 350},
    Guard{"Tabu", {.products = 30, .parallel = 2, .crossing = true}, 300, 212},
    Guard{
        "Beam", {.storage = Storage::none, .products = 12, .batches_each = 12, .parallel = 2, .gaps = true}, 600, 1580},
    Guard{"BeamInShifts",
          {.storage = Storage::none, .products = 12, .batches_each = 12, .parallel = 2, .gaps = true, .closures = true},
          400,
          1900},
};

class Quality : public testing::TestWithParam<std::size_t> {};

TEST_P(Quality, ReachesItsMakespan) {
  const Guard& guard = kGuards[GetParam()];
  Dice dice(7);
  const Plant plant = plant_of(guard.shape, dice);
  const Problem problem = compile(plant, {"makespan"});
  Board board;
  Search search(problem, kMakespan, 0, 0);
  search.pace(0, 1.0 / guard.steps);
  search.run(guard.steps, board);
  ASSERT_NE(board.best().plan, nullptr);
  const CheckReport report = check(plant, to_schedule(plant, problem, *board.best().plan));
  EXPECT_TRUE(report.violations.empty());
  EXPECT_LE(report.metrics.at("makespan"), guard.limit);
}

INSTANTIATE_TEST_SUITE_P(Search, Quality, testing::Range<std::size_t>(0, kGuards.size()),
                         [](const auto& row) { return kGuards[row.param].name; });

}  // namespace
}  // namespace batchwright::search
