#include "batchwright/reschedule.hpp"

#include <gtest/gtest.h>

#include "batchwright/files.hpp"

namespace batchwright {
namespace {

const Effort kEffort{.work_limit = 600, .threads = 2};

// Three batches down a line of two units. The best schedule starts them on U1 at 0, 2 and 4, and ends at 8.
Plant line(const std::string& storage = "none") {
  return parse_plant("format: 1\nunits: [U1, U2]\nstorage: " + storage + R"(
products: {A: {recipe: [{units: {U1: 2}}, {units: {U2: 2}}]}}
orders: [{id: a, product: A, due: 4}, {id: b, product: A, due: 6}, {id: c, product: A, due: 8}]
objective: tardiness)");
}

Schedule solved(const Plant& plant) { return solve(plant, {.effort = kEffort, .engine = Engine::search}).schedule; }

Replan replanned(const Plant& plant, const Schedule& running, const Events& events, const ChangePrices& prices = {}) {
  Replan replan = reschedule(plant, running, events, {.effort = kEffort, .prices = prices});
  EXPECT_TRUE(check(replan.plant, replan.result.schedule).violations.empty());
  return replan;
}

const Task& task_of(const Replan& replan, const std::string& id, int stage) {
  for (const Batch& batch : replan.result.schedule.batches) {
    if (batch.id == id) return batch.tasks.at(stage - 1);
  }
  throw std::out_of_range(id);
}

double value_of(const Replan& replan) { return replan.result.schedule.objective.value().value.value(); }

TEST(Reschedule, ACleaningOfNoLengthCanFollowAStayOfNoLength) {
  const Plant plant = parse_plant(R"(
format: 1
units: {U1: {last_product: C}}
products: {A: {recipe: [{units: {U1: 0}}]}, B: {recipe: [{units: {U1: 2}}]}, C: {batches: 0, recipe: [{units: {U1: 1}}]}}
orders: [{id: a, product: A, deadline: 3}, {id: b, product: B, release: 9}]
changeovers: [{time: {C: {A: 3}, A: {B: 0}}, cost: 5}])");
  const Replan replan = replanned(plant, solved(plant), {.now = 6});
  EXPECT_EQ(replan.result.schedule.cleanings.size(), 2);
  EXPECT_EQ(value_of(replan), 11);
}

TEST(Reschedule, WithNoEventsNothingMoves) {
  const Plant plant = line();
  const Schedule running = solved(plant);
  const Replan replan = replanned(plant, running, {.now = 3});
  EXPECT_EQ(replan.result.schedule.batches, running.batches);
  EXPECT_TRUE(replan.changes.moved.empty());
}

TEST(Reschedule, ACancellationMovesNothingThatGainsNothing) {
  // c could start at 2 in b's place, but it is on time where it is.
  const Plant plant = line();
  const Replan replan = replanned(plant, solved(plant), {.now = 1, .cancel = {"b"}});
  EXPECT_EQ(replan.changes.dropped, std::vector<std::string>{"b-1"});
  EXPECT_TRUE(replan.changes.moved.empty());
  EXPECT_EQ(task_of(replan, "c-1", 1).start, 4);
}

TEST(Reschedule, ACancelledBatchUnderWayIsFinished) {
  const Plant plant = line();
  const Replan replan = replanned(plant, solved(plant), {.now = 1, .cancel = {"a"}});
  EXPECT_EQ(task_of(replan, "a-1", 2).end, 4);
  EXPECT_FALSE(replan.plant.orders.front().due);
}

TEST(Reschedule, IsNotOptimalWhileItPaysForChanges) {
  // With the due dates far off, the overrun moves b and c but makes nothing late.
  Plant plant = line();
  const Schedule running = solved(plant);
  for (Order& order : plant.orders) order.due = 100;
  const Events events{.now = 1, .delays = {{.batch = "a-1", .stage = 1, .process_end = 3}}};
  EXPECT_EQ(replanned(plant, running, events).result.schedule.status, Status::optimal);
  const Replan priced = replanned(plant, running, events, {.moved_start = 1});
  EXPECT_EQ(value_of(priced), 0);
  EXPECT_GT(priced.changes.price, 0);
  EXPECT_EQ(priced.result.schedule.status, Status::feasible);
}

TEST(Reschedule, AnOverrunDelaysWhatFollows) {
  // a leaves U1 at 3, so every order ends 1 late.
  const Plant plant = line();
  const Replan replan = replanned(plant, solved(plant), {.now = 1, .delays = {{"a-1", 1, 3}}});
  EXPECT_EQ(value_of(replan), 3);
  EXPECT_EQ(replan.changes.moved_starts, 5);
  EXPECT_EQ(replan.changes.moved_time, 5);
  EXPECT_TRUE(replan.broken.empty());
}

TEST(Reschedule, WhatAnOverrunKeptFromHappeningIsPlannedAgain) {
  // At 3 the plan has a on U2 and b on U1, but a is on U1 until 5: every order ends 3 late.
  const Plant plant = line();
  const Replan replan = replanned(plant, solved(plant), {.now = 3, .delays = {{"a-1", 1, 5}}});
  EXPECT_EQ(task_of(replan, "a-1", 2).start, 5);
  EXPECT_EQ(value_of(replan), 9);
}

TEST(Reschedule, AZeroWaitBatchCaughtByABreakdownIsNamed) {
  // a is done on U1 at 2, and U2 is down until 5. The others have not started, so they keep the rule.
  const Plant plant = line("zero_wait");
  const Replan replan = replanned(plant, solved(plant), {.now = 1, .downtime = {{"U2", {{1, 5}}}}});
  ASSERT_EQ(replan.broken.size(), 1);
  EXPECT_EQ(replan.broken[0].rule, "zero_wait");
  EXPECT_EQ(replan.broken[0].batch, "a-1");
  EXPECT_EQ(task_of(replan, "a-1", 2).start, 5);
  EXPECT_EQ(replan.result.schedule.status, Status::feasible);
}

TEST(Reschedule, ProcessingStandsStillWhileItsUnitIsDown) {
  // Half of a's two hours are done at 1; the rest follows the repair at 4.
  const Plant plant = line();
  const Replan replan = replanned(plant, solved(plant), {.now = 1, .downtime = {{"U1", {{1, 4}}}}});
  EXPECT_EQ(task_of(replan, "a-1", 1).process_end, 5);
  ASSERT_EQ(replan.broken.size(), 1);
  EXPECT_EQ(replan.broken[0].rule, "downtime");
}

TEST(Reschedule, ThePriceOfChangeDecidesWhetherARushOrderJumpsTheQueue) {
  // Next on U1 it is on time, and b and c are 2 late each: 4, with four starts moved. Last, it is 4 late at weight 3.
  const Plant plant = line();
  const Events events{.now = 1, .orders = {{.id = "rush", .product = "A", .due = 6, .weight = 3}}};
  const Replan free = replanned(plant, solved(plant), events);
  EXPECT_EQ(task_of(free, "rush-1", 1).start, 2);
  EXPECT_EQ(value_of(free), 4);
  const Replan dear = replanned(plant, solved(plant), events, {.moved_start = 10});
  EXPECT_EQ(value_of(dear), 12);
  EXPECT_TRUE(dear.changes.moved.empty());
  EXPECT_EQ(dear.changes.added, std::vector<std::string>{"rush-1"});
}

TEST(Reschedule, AFirstOrderDoesNotWipeOutTheBatchesForStock) {
  const Plant plant = parse_plant("{format: 1, units: [U1], products: {A: {batches: 2, recipe: [{units: {U1: 2}}]}}}");
  const Replan replan = replanned(plant, solved(plant), {.now = 1, .orders = {{.id = "rush", .product = "A"}}});
  EXPECT_EQ(value_of(replan), 6);
  EXPECT_EQ(task_of(replan, "A-2", 1).start, 2);
}

TEST(Reschedule, ACleaningForACancelledBatchStaysInThePast) {
  // U1 is cleaned for B from 1 to 3. With B gone it is cleaned again for C, from 3 to 5.
  const Plant plant = parse_plant(R"(
format: 1
units: [U1]
products: {A: {recipe: [{units: {U1: 1}}]}, B: {recipe: [{units: {U1: 1}}]}, C: {recipe: [{units: {U1: 1}}]}}
orders: [{id: a, product: A, deadline: 1}, {id: b, product: B, deadline: 4}, {id: c, product: C}]
changeovers: [{time: 2}])");
  const Replan replan = replanned(plant, solved(plant), {.now = 2, .cancel = {"b"}});
  EXPECT_EQ(replan.result.schedule.cleanings.size(), 2);
  EXPECT_EQ(value_of(replan), 6);
}

TEST(Reschedule, TheUpdatedPlantCanBeSolvedAfresh) {
  const Plant plant = line("zero_wait");
  const Replan replan = replanned(plant, solved(plant), {.now = 1, .downtime = {{"U2", {{1, 5}}}}});
  EXPECT_EQ(solve(replan.plant, {.effort = kEffort}).schedule.metrics.at("tardiness"), value_of(replan));
}

TEST(Reschedule, RefusesEventsAndSchedulesThatDoNotFit) {
  const Plant plant = line();
  Schedule running = solved(plant);
  EXPECT_THROW(replanned(plant, running, {.now = 1, .cancel = {"z"}}), InputError);
  EXPECT_THROW(replanned(plant, running, {.now = 1, .downtime = {{"U9", {{1, 2}}}}}), InputError);
  EXPECT_THROW(replanned(plant, running, {.now = 1, .delays = {{"c-1", 1, 9}}}), InputError);
  EXPECT_THROW(replanned(plant, running, {.now = 1, .orders = {{.id = "a", .product = "A"}}}), InputError);
  EXPECT_THROW(replanned(plant, running, {.now = -1}), InputError);
  running.batches[0].tasks.pop_back();
  EXPECT_THROW(replanned(plant, running, {.now = 1}), InputError);
}

}  // namespace
}  // namespace batchwright
