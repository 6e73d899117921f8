#include "batchwright/solve.hpp"

#include <gmock/gmock.h>

#include <string>
#include <thread>

#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "solve/threads.hpp"
#include "support/random_plant.hpp"

namespace batchwright {
namespace {

using testing::Contains;
using testing::HasSubstr;

Plant plant_of(const std::string& text) { return parse_plant("format: 1\n" + text); }

/// A job shop with no storage, far too large to prove.
Plant hard_plant(int size = 15) {
  Plant plant{.storage = Storage::none};
  for (int unit = 0; unit < size; ++unit) plant.units.push_back({{.name = "U" + std::to_string(unit)}});
  for (int job = 0; job < size; ++job) {
    Product product{.name = "P" + std::to_string(job), .batches = BatchRange{1, 1}};
    for (int stage = 0; stage < size; ++stage) {
      const int unit = (job + stage * (job % 2 == 0 ? 1 : size - 1)) % size;
      product.recipe.push_back({.units = {{plant.units[unit].name, 1.0 + (job * 31 + stage * stage * 17) % 23}}});
    }
    plant.products.push_back(product);
  }
  return plant;
}

const std::string kTwoProducts = R"(
objective: profit
horizon: 10
units: [U]
products:
  A: {batches: {min: 0, max: 9}, price: 10, impact: 5, recipe: [{units: {U: 2}}]}
  B: {batches: {min: 0, max: 9}, price: 3, impact: 1, recipe: [{units: {U: 1}}]}
)";

const std::string kOneOrder = R"(
objective: earliness
units: [U]
products: {A: {recipe: [{units: {U: 1}}]}}
orders: [{id: O, product: A, due: 10}]
)";

Schedule one_order_at(double start) {
  const double end = start + 1;
  return {
      .batches = {{.id = "O-1", .product = "A", .order = "O", .tasks = {{"U", start, start, start, end, end, end}}}}};
}

TEST(Solve, FillsInTheObjectiveItsBoundAndTheMetrics) {
  const Plant plant = plant_of(kTwoProducts);
  const Schedule schedule = solve(plant).schedule;
  EXPECT_EQ(schedule.status, Status::optimal);
  EXPECT_EQ(schedule.objective, (ObjectiveValue{"profit", 50, 50}));
  EXPECT_EQ(schedule.metrics, check(plant, schedule).metrics);
}

TEST(Solve, KeepsALimitOnAnotherMetric) {
  // Two of A and six of B fill the horizon, with an impact of 16.
  const Schedule schedule = solve(plant_of(kTwoProducts), {.limits = {{.metric = "impact", .max = 16}}}).schedule;
  EXPECT_EQ(schedule.objective, (ObjectiveValue{"profit", 38, 38}));
}

TEST(Solve, SaysWhenNothingIsMade) {
  const Result result = solve(plant_of(kTwoProducts), {.objective = "makespan"});
  EXPECT_EQ(result.schedule.objective, (ObjectiveValue{"makespan", 0, 0}));
  EXPECT_THAT(result.notes, Contains(HasSubstr("Nothing is made")));
}

TEST(Solve, RefusesOptionsThatMakeNoSense) {
  const Plant plant = plant_of(kTwoProducts);
  EXPECT_THROW(solve(plant, {.effort = {.time_limit = -1}}), InputError);
  EXPECT_THROW(solve(plant, {.effort = {.work_limit = 0}}), InputError);
  EXPECT_THROW(solve(plant, {.effort = {.threads = -2}}), InputError);
  EXPECT_THROW(solve(plant, {.objective = "speed"}), InputError);
  EXPECT_THROW(solve(plant, {.limits = {{.metric = "impact", .min = 3}}}), InputError);
  EXPECT_THROW(solve(plant, {.limits = {{.metric = "impact"}}}), InputError);
}

TEST(Solve, KeepsAStartThatLiesBetweenTicks) {
  // The ticks are whole hours, on which the least earliness within the limit is 6.
  const Schedule schedule =
      solve(plant_of(kOneOrder), {.limits = {{.metric = "makespan", .max = 4.5}}, .start_from = one_order_at(3.5)})
          .schedule;
  EXPECT_EQ(schedule.metrics.at("earliness"), 5.5);
}

TEST(Solve, UsesAnInvalidStartOnlyAsAHint) {
  const Result result = solve(plant_of(kOneOrder), {.start_from = one_order_at(-4)});
  EXPECT_EQ(result.schedule.objective, (ObjectiveValue{"earliness", 0, 0}));
  EXPECT_THAT(result.notes, Contains(HasSubstr("only as a hint")));
}

TEST(Solve, NeverEndsWorseThanItsStart) {
  const Plant plant = hard_plant(8);
  const Schedule good = solve(plant, {.effort = {.work_limit = 2000}, .engine = Engine::search}).schedule;
  for (const Engine engine : {Engine::automatic, Engine::search, Engine::cpsat}) {
    const Schedule again =
        solve(plant, {.effort = {.work_limit = 1, .seed = 7}, .engine = engine, .start_from = good}).schedule;
    EXPECT_LE(again.metrics.at("makespan"), good.metrics.at("makespan"));
  }
}

TEST(Solve, AWorkLimitRepeatsExactly) {
  for (const Plant& plant : {hard_plant(7), hard_plant(), support::random_plant(3, support::Size::medium)}) {
    const SolveOptions options{.effort = {.work_limit = 1000, .threads = 3, .seed = 5}};
    EXPECT_EQ(solve(plant, options).schedule, solve(plant, options).schedule);
  }
}

TEST(Solve, StopsWhenTheCallerSaysSoAndAsksNoMore) {
  for (const Engine engine : {Engine::automatic, Engine::cpsat}) {
    int updates = 0;
    const auto on_update = [&, caller = std::this_thread::get_id()](const Update&) {
      EXPECT_EQ(std::this_thread::get_id(), caller);
      return ++updates < 2;
    };
    const Status status =
        solve(hard_plant(), {.effort = {.time_limit = 1000, .on_update = on_update}, .engine = engine}).schedule.status;
    EXPECT_EQ(updates, 2);
    EXPECT_TRUE(status == Status::feasible || status == Status::unknown);
  }
}

TEST(Solve, RunningOutOfTimeIsNotInfeasible) {
  EXPECT_EQ(solve(hard_plant(), {.effort = {.time_limit = 1e-9}, .engine = Engine::cpsat}).schedule.status,
            Status::unknown);
}

TEST(Threads, AFaultInOneJobStopsTheOthersAndIsPassedOn) {
  std::atomic<bool> stopped = false;
  const auto waiting = [&] {
    while (!stopped) std::this_thread::yield();
  };
  const auto failing = [] { throw std::runtime_error("fault"); };
  EXPECT_THROW(run_threads(
                   {waiting, failing}, [] {}, [&] { stopped = true; }),
               std::runtime_error);
}

}  // namespace
}  // namespace batchwright
