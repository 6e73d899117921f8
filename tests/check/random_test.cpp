// The checker against enumeration and the spoilers, with no engine in between.

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "plant/objectives.hpp"
#include "support/enumerate.hpp"
#include "support/random_plant.hpp"
#include "support/relax.hpp"
#include "support/spoil.hpp"
#include "written.hpp"

namespace batchwright::written {
namespace {

using namespace support;

double best_of(const Plant& plant) {
  const std::optional<Schedule> best = enumerate_best(plant);
  return best ? best->metrics.at(plant.objective) : -1;
}

TEST(Enumeration, KnownAnswers) {
  // One crosses while the other waits outside: 3 + 3 + 2 + 4. With bins they swap at 3, and B ends at 7.
  Plant swap = read_plant("examples/swap.yaml");
  EXPECT_EQ(best_of(swap), 12);
  swap.swaps_allowed = true;
  EXPECT_EQ(best_of(swap), 7);

  // Two crew until 4 and one after: two batches side by side, then the third.
  const std::string shifts = R"(units: [U1, U2]
calendars: {early: {closed: [[4, 99]]}}
resources: {crew: {capacity: [{calendar: early, amount: 1}, {amount: 1}]}}
products: {A: {recipe: [{units: {U1: 4, U2: 4}, needs: {crew: 1}}]}}
orders: [{id: O, product: A, due: 8}, {id: P, product: A, due: 8}, {id: Q, product: A, due: 8}]
)";
  EXPECT_EQ(best_of(plant_of(shifts)), 8);
  EXPECT_EQ(best_of(plant_of(shifts + "horizon: 7")), -1);
  // Of the two that are done at 4, one can wait in its unit; the other must make way, 4 early.
  EXPECT_EQ(best_of(plant_of(shifts + "horizon: 8\nobjective: earliness")), 4);

  // Steam is quick and dear, water slow and cheap, and soap is beaten by both.
  const Plant choice = plant_of(R"(units: [U]
products: {A: {batches: 1, recipe: [{units: {U: 1}}]}, B: {batches: 1, recipe: [{units: {U: 1}}]}}
changeovers: [{method: steam, time: 1, cost: 5}, {method: water, time: 3, cost: 1}, {method: soap, time: 3, cost: 5}]
)");
  std::map<double, double> front;
  for (const Schedule& point : enumerate_front(choice, {"makespan", "cost"})) {
    front.emplace(point.metrics.at("makespan"), point.metrics.at("cost"));
  }
  EXPECT_EQ(front, (std::map<double, double>{{3, 5}, {5, 1}}));
}

TEST(RandomPlants, AreValidAndMostlyFeasible) {
  int feasible = 0;
  for (int seed = 0; seed < 300; ++seed) {
    for (const Size size : {Size::tiny, Size::small, Size::medium}) EXPECT_NO_THROW(validate(random_plant(seed, size)));
    feasible += enumerate_best(random_plant(seed, Size::tiny)) ? 1 : 0;
  }
  EXPECT_GT(feasible, 240);
  EXPECT_LT(feasible, 295);
}

TEST(Spoilers, EachIsCaughtByItsRuleAndNoOther) {
  std::map<std::string_view, int> caught;
  for (int seed = 0; seed < 500; ++seed) {
    const Plant plant = random_plant(seed, Size::tiny);
    const std::optional<Schedule> best = enumerate_best(plant);
    if (!best) continue;
    for (const Spoiler& spoiler : spoilers()) {
      Victim victim{plant, schedule_of(best->batches, best->cleanings), Dice(seed)};
      if (!spoiler.spoil(victim)) continue;
      const std::vector<Violation> found = check(victim.plant, victim.schedule).violations;
      const auto own = std::ranges::count(found, spoiler.rule, &Violation::rule);
      EXPECT_TRUE(own > 0 && (!spoiler.alone || own == std::ssize(found)))
          << "seed " << seed << ", " << spoiler.rule << ": " << brief(found);
      ++caught[spoiler.rule];
    }
  }
  for (const Spoiler& spoiler : spoilers()) EXPECT_GT(caught[spoiler.rule], 0) << spoiler.rule;
}

// A schedule that beats a plant's optimum must break one of its rules.
TEST(Relaxations, WhatGainsByOneIsRejectedWithoutIt) {
  int gains = 0;
  for (int seed = 0; seed < 300; ++seed) {
    const Plant plant = random_plant(seed, Size::tiny);
    const std::optional<Schedule> best = enumerate_best(plant);
    for (const Relaxation& relaxation : relaxations()) {
      Plant relaxed = plant;
      relaxation.relax(relaxed);
      if (relaxed == plant) continue;
      SCOPED_TRACE(fmt::format("seed {}, {}", seed, relaxation.rule));
      const std::optional<Schedule> freer = enumerate_best(relaxed);
      if (best) {
        ASSERT_TRUE(freer);
        const double change = freer->metrics.at(plant.objective) - best->metrics.at(plant.objective);
        const double gain = is_maximised(plant.objective) ? change : -change;
        EXPECT_GT(gain, -1e-6);
        if (gain < 1e-6) continue;
      }
      if (!freer) continue;
      ++gains;
      const std::vector<Violation> found = check(plant, *freer).violations;
      EXPECT_FALSE(found.empty());
      // Storage that breaks a ring may be used for no time.
      const auto is_expected = [&](const Violation& violation) {
        return violation.rule == relaxation.rule || (relaxation.rule == "storage" && violation.rule == "deadlock");
      };
      EXPECT_TRUE(std::ranges::all_of(found, is_expected)) << brief(found);
    }
  }
  EXPECT_GT(gains, 100);
}

void scramble(Schedule& schedule, Dice& dice) {
  constexpr std::array kTimes{0.0, 1.0, 2.0, 3.0, -1.0, 1e6, 1e308, std::numeric_limits<double>::quiet_NaN()};
  constexpr std::array kNames{"U1", "U2", "T1", "A", "B", "O1", "idle", ""};
  Batch& victim = dice.one_of(schedule.batches);
  if (victim.tasks.empty()) return;
  Task& some = dice.one_of(victim.tasks);
  const std::string name = dice.one_of(kNames);
  const double time = dice.one_of(kTimes);
  const std::array times{&some.start, &some.load, &some.process, &some.process_end, &some.unload, &some.end};
  const std::array names{&some.unit, &victim.product, &victim.id};
  switch (dice.between(0, 6)) {
    case 0:
      *dice.one_of(times) = time;
      break;
    case 1:
      for (double* each : times) *each = time;
      break;
    case 2:
      *dice.one_of(names) = name;
      break;
    case 3:
      (dice.percent(50) ? some.tank : victim.order) = name;
      break;
    case 4:
      schedule.cleanings.push_back({name, dice.one_of(kNames), dice.one_of(kNames), {}, time, dice.one_of(kTimes)});
      break;
    case 5:
      victim.tasks.pop_back();
      break;
    default:
      schedule.batches.push_back(Batch(victim));
  }
}

TEST(AnySchedule, GetsAReportWithCauses) {
  int rejected = 0;
  for (int seed = 0; seed < 300; ++seed) {
    const Plant plant = random_plant(seed, Size::tiny);
    std::optional<Schedule> schedule = enumerate_best(plant);
    if (!schedule || schedule->batches.empty()) continue;
    Dice dice(seed);
    for (int round = 0; round < 12; ++round) {
      scramble(*schedule, dice);
      const CheckReport report = check(plant, *schedule);
      for (const Violation& violation : report.violations) EXPECT_GT(violation.message.size(), 20) << violation.rule;
      for (const auto& [name, value] : report.metrics) EXPECT_TRUE(std::isfinite(value)) << seed << " " << name;
      rejected += report.violations.empty() ? 0 : 1;
    }
  }
  EXPECT_GT(rejected, 2500);
}

TEST(AnySchedule, OfThirtyThousandBatches) {
  const Plant plant = plant_of(R"(storage: none
sequence: same
units: [U1, U2]
resources: {crew: {capacity: 2}}
products: {A: {batches: 30000, recipe: [{units: {U1: 1}, needs: {crew: 1}}, {units: {U2: 1}, needs: {crew: 1}}]}}
)");
  Schedule in_turn = schedule_of({});
  Schedule at_once = schedule_of({});
  for (int n = 0; n < 30000; ++n) {
    in_turn.batches.push_back(batch(fmt::format("A-{}", n + 1), {task("U1", n, n + 1), task("U2", n + 1, n + 2)}));
    at_once.batches.push_back(batch(fmt::format("A-{}", n + 1), {task("U1", 0, 1), task("U2", 1, 2)}));
  }
  const CheckReport report = check(plant, in_turn);
  EXPECT_TRUE(report.violations.empty());
  EXPECT_EQ(report.metrics.at("makespan"), 30001);
  // At each of two stages, all but one overlap, and all but two lack a crew.
  EXPECT_EQ(check(plant, at_once).violations.size(), 2 * (29999 + 29998));
}

}  // namespace
}  // namespace batchwright::written
