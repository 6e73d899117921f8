#include "move/move.hpp"

#include <algorithm>
#include <iostream>

#include "batchwright/reschedule.hpp"
#include "move/ways.hpp"
#include "property/trial.hpp"
#include "support/dice.hpp"

namespace batchwright::move {
namespace {

using namespace property;

/// Three batches through two units: A takes 2 and 3, B 2 and 1, C 4 and 2.
Plant line_with(const std::string& more) {
  return parse_plant(more + R"(
units: [U1, U2, U3]
products:
  A: {batches: 1, recipe: [{units: {U1: 2}}, {units: {U2: 3, U3: 5}}]}
  B: {batches: 1, recipe: [{units: {U1: 2}}, {units: {U2: 1}}]}
  C: {batches: 1, recipe: [{units: {U1: 4}}, {units: {U2: 2}}]}
)");
}

/// A, B and C in that order, with no wait anywhere.
Schedule in_order() {
  const auto task = [](const char* unit, double from, double to) { return Task{unit, from, from, from, to, to, to}; };
  return {.status = Status::feasible,
          .batches = {{.id = "A-1", .product = "A", .tasks = {task("U1", 0, 2), task("U2", 2, 5)}},
                      {.id = "B-1", .product = "B", .tasks = {task("U1", 3, 5), task("U2", 5, 6)}},
                      {.id = "C-1", .product = "C", .tasks = {task("U1", 5, 9), task("U2", 9, 11)}}}};
}

std::vector<double> starts_after(const Plant& plant, const Drop& drop) {
  const Outcome outcome = move_task(plant, in_order(), drop);
  std::vector<double> starts;
  for (const Batch& batch : outcome.schedule.value_or(Schedule{}).batches) {
    for (const Task& task : batch.tasks) starts.push_back(task.start);
  }
  return starts;
}

std::string rule_against(const Plant& plant, const Drop& drop) {
  const Outcome outcome = move_task(plant, in_order(), drop);
  return outcome.schedule ? "none" : outcome.violations.at(0).rule;
}

using Starts = std::vector<double>;

TEST(Move, PushesOnlyWhatIsInTheWay) {
  EXPECT_EQ(starts_after(line_with(""), {0, 0, "U1", 0.25}), (Starts{0.25, 2.25, 3, 5.25, 5, 9}));
}

TEST(Move, ToAnotherUnitTakesThatUnitsTime) {
  const Outcome outcome = move_task(line_with(""), in_order(), {0, 1, "U3", 2});
  ASSERT_TRUE(outcome.schedule);
  EXPECT_EQ(outcome.schedule->batches[0].tasks[1], (Task{"U3", 2, 2, 2, 7, 7, 7}));
  EXPECT_EQ(outcome.schedule->batches[1], in_order().batches[1]);
}

TEST(Move, WithoutStorageTakesTheWholeBatchAhead) {
  // C's second stage cannot start before 4. A follows C on both units, and B follows A.
  EXPECT_EQ(starts_after(line_with("storage: zero_wait"), {2, 1, "U2", 3}), (Starts{4, 6, 7, 9, 0, 4}));
  EXPECT_EQ(starts_after(line_with("storage: none"), {2, 1, "U2", 3}), (Starts{4, 6, 6, 9, 0, 4}));
}

TEST(Move, WithoutStorageTakesTheWholeBatchBehind) {
  EXPECT_EQ(starts_after(line_with("storage: none"), {0, 1, "U2", 12}), (Starts{10, 12, 3, 5, 5, 9}));
}

TEST(Move, ClosesGapsWhereToPushWouldPassTheHorizon) {
  // B and C move up by 3, which lets A start at the drop, or else as soon as C has left.
  EXPECT_EQ(starts_after(line_with("horizon: 12.5"), {0, 0, "U1", 7.5}), (Starts{7.5, 9.5, 0, 2, 2, 6}));
  EXPECT_EQ(starts_after(line_with("horizon: 11"), {0, 0, "U1", 7.5}), (Starts{6, 8, 0, 2, 2, 6}));
}

TEST(Move, NamesTheRuleThatStandsInTheWay) {
  EXPECT_EQ(rule_against(line_with(""), {1, 1, "U3", 5}), "unit");
  EXPECT_EQ(rule_against(line_with(""), {1, 1, "U9", 5}), "name");
  EXPECT_EQ(rule_against(line_with("horizon: 12"), {2, 0, "U1", 7}), "horizon");
  EXPECT_EQ(rule_against(line_with("pins: [{batch: C-1, stage: 1, start: 5}]"), {1, 0, "U1", 4}), "pin");
  EXPECT_EQ(rule_against(line_with(""), {2, 0, "U1", 4.5}), "overlap");
  EXPECT_EQ(rule_against(line_with("changeovers: [{time: {C: {A: forbidden}}}]"), {0, 0, "U1", 20}), "forbidden");
}

struct Tally {
  int tried = 0;
  int made = 0;
};

/// Whether the other batches keep their units and their order, and start no earlier.
void expect_others_only_pushed(const Schedule& before, const Schedule& after, std::size_t moved) {
  ASSERT_EQ(after.batches.size(), before.batches.size());
  std::vector<std::pair<const Task*, const Task*>> pairs;
  for (std::size_t batch = 0; batch < before.batches.size(); ++batch) {
    EXPECT_EQ(after.batches[batch].id, before.batches[batch].id);
    for (std::size_t stage = 0; batch != moved && stage < before.batches[batch].tasks.size(); ++stage)
      pairs.emplace_back(&before.batches[batch].tasks[stage], &after.batches[batch].tasks[stage]);
  }
  for (const auto& [was, is] : pairs) {
    EXPECT_EQ(is->unit, was->unit);
    EXPECT_EQ(is->tank, was->tank);
    EXPECT_GE(is->start, was->start - 1e-6);
    for (const auto& [other_was, other_is] : pairs) {
      if (other_was->unit != was->unit || other_was->load <= was->load) continue;
      EXPECT_GE(other_is->load, is->load - 1e-6);
    }
  }
}

/// A chain of random drags, each from the result of the last.
void drag_about(const Plant& plant, Schedule schedule, int seed, Tally& tally) {
  support::Dice dice(seed);
  for (int round = 0; round < 8 && !schedule.batches.empty(); ++round) {
    Drop drop;
    drop.batch = dice.between(0, static_cast<int>(schedule.batches.size()) - 1);
    const Batch& batch = schedule.batches[drop.batch];
    drop.stage = dice.between(0, static_cast<int>(batch.tasks.size()) - 1);
    drop.unit =
        dice.one_of(std::ranges::find(plant.products, batch.product, &Product::name)->recipe[drop.stage].units).unit;
    drop.start = dice.between(0, static_cast<int>(4 * schedule.metrics.at("makespan"))) / 4.0;
    SCOPED_TRACE(
        fmt::format("{} stage {} to {} at {}\n{}", batch.id, drop.stage + 1, drop.unit, drop.start, to_json(schedule)));

    Outcome outcome = move_task(plant, schedule, drop);
    ++tally.tried;
    ASSERT_NE(outcome.schedule.has_value(), !outcome.violations.empty());
    if (!outcome.schedule) continue;
    ++tally.made;
    EXPECT_EQ(causes(plant, *outcome.schedule), "");
    const Task& is = outcome.schedule->batches[drop.batch].tasks[drop.stage];
    EXPECT_EQ(is.unit, drop.unit);
    if (!outcome.closes_gaps) {
      EXPECT_GE(is.start, drop.start - 1e-6);
      expect_others_only_pushed(schedule, *outcome.schedule, drop.batch);
    }
    schedule = std::move(*outcome.schedule);
  }
}

Tally drag_random_plants(int count, const support::Rules& rules) {
  Tally tally;
  for_plants(
      count, [&](int seed) { return random_plant(seed, seed % 4 == 0 ? Size::medium : Size::small, rules); },
      [&](const Plant& plant, int seed) { drag_about(plant, search(plant, 50, seed), seed, tally); });
  if (is_long_run()) std::cout << tally.made << " of " << tally.tried << " moves were made\n";
  return tally;
}

TEST(RandomMoves, KeepEveryRuleOrNameOne) {
  const Tally tally = drag_random_plants(40, {});
  EXPECT_GT(tally.made, 0.5 * tally.tried);
}

TEST(RandomMoves, MostlySucceedWhereOnlyStorageBinds) {
  support::Rules rules = support::Rules::none();
  rules.parallel_units = rules.routes = rules.phases = rules.storage = rules.tanks = rules.same_sequence = true;
  const Tally tally = drag_random_plants(40, rules);
  EXPECT_GT(tally.made, 0.75 * tally.tried);
}

/// `move_task` answers a drop in place without retiming, but a drop just beside it would have any fault of this one.
void expect_retiming_keeps(const Plant& plant, const Schedule& schedule, std::size_t step) {
  for (std::size_t batch = 0; batch < schedule.batches.size(); batch += step) {
    for (std::size_t stage = 0; const Task& task : schedule.batches[batch].tasks) {
      const Outcome outcome = retimed(plant, schedule, {batch, stage++, task.unit, task.start});
      ASSERT_TRUE(outcome.schedule);
      EXPECT_TRUE(outcome.schedule->batches == schedule.batches) << schedule.batches[batch].id << " stage " << stage;
    }
  }
}

TEST(Retiming, ChangesNothingForADropInPlace) {
  for (const char* path : {"examples/dairy-week.yaml", "examples/fibre.yaml"}) {
    const Plant plant = read_plant(path);
    expect_retiming_keeps(plant, search(plant, 20, 0), 20);
  }
  // These have batches that are held for their due dates, one cleaning method for each batch, and stays of no length.
  for (const int seed : {3, 8, 37, 48, 72, 122, 262}) {
    const Plant plant = random_plant(seed, seed % 4 == 0 ? Size::medium : Size::small, {});
    SCOPED_TRACE(to_yaml(plant));
    expect_retiming_keeps(plant, search(plant, 50, seed), 1);
  }
}

TEST(Move, LeavesThePastAlone) {
  const Plant plant = read_plant("examples/dairy-week.yaml");
  const Replan replan =
      reschedule(plant, search(plant, 20, 0), {.now = 10}, {.effort = {.work_limit = 5, .threads = 1}});
  const Schedule& schedule = replan.result.schedule;
  const Task& started = schedule.batches.front().tasks.front();
  EXPECT_EQ(move_task(replan.plant, schedule, {0, 0, started.unit, 30}).violations.at(0).rule, "progress");
  const Task& last = schedule.batches.back().tasks.front();
  const Outcome outcome =
      move_task(replan.plant, schedule, {schedule.batches.size() - 1, 0, last.unit, last.start + 1});
  ASSERT_TRUE(outcome.schedule);
  EXPECT_EQ(outcome.schedule->batches.front(), schedule.batches.front());
}

TEST(Move, KeepsTheTimesAndProfilesThatWereChosen) {
  for (const char* path : {"examples/flexible-kim-zw.yaml", "examples/dynamic-reactor.yaml"}) {
    Plant plant = read_plant(path);
    const Schedule schedule = search(plant, 200, 0);
    plant.horizon.reset();
    const Task& first = schedule.batches.at(0).tasks[0];
    const Outcome outcome = move_task(plant, schedule, {0, 0, first.unit, first.start + 0.125});
    ASSERT_TRUE(outcome.schedule) << path << ": " << outcome.violations.at(0).message;
    EXPECT_NEAR(outcome.schedule->batches[0].tasks[0].start, first.start + 0.125, 1e-6);
    EXPECT_NEAR(outcome.schedule->metrics.at("cost"), schedule.metrics.at("cost"), 1e-4);
    EXPECT_EQ(outcome.schedule->batches[0].tasks[0].profile, first.profile);
  }
}

TEST(Move, OfANetworksRunTakesAlongWhatDependsOnIt) {
  const Plant plant = parse_plant(R"(
units: [M, P]
materials: {raw: {initial: unlimited}, mix: {}, packed: {demand: {min: 10}}}
tasks:
  mixing: {uses: {raw: 1}, makes: {mix: 1}, units: {M: {size: {max: 10}, time: 2}}}
  packing: {uses: {mix: 1}, makes: {packed: 1}, units: {P: {size: {max: 10}, time: 1}}}
)");
  const Schedule schedule{.status = Status::feasible, .runs = {{"mixing", "M", 0, 2, 10}, {"packing", "P", 2, 3, 10}}};
  EXPECT_EQ(move_task(plant, schedule, {1, 0, "P", 4}).schedule.value().runs[0].start, 0);
  EXPECT_EQ(move_task(plant, schedule, {0, 0, "M", 1}).schedule.value().runs[1].start, 3);
  EXPECT_EQ(move_task(plant, schedule, {1, 0, "P", 1}).violations.at(0).rule, "stock");
}

}  // namespace
}  // namespace batchwright::move
