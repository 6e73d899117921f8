// Batches, stages, transfers, vessels and calendars.

#include <limits>

#include "written.hpp"

namespace batchwright::written {
namespace {

/// A and B both take 2 h on U1, then 3 h on U2.
Plant line(const std::string& more = "", const std::string& units = "[U1, U2]") {
  return plant_of("units: " + units + R"(
products:
  A: {batches: {max: 3}, recipe: [{units: {U1: 2}}, {units: {U2: 3}}]}
  B: {batches: {max: 3}, recipe: [{units: {U1: 2}}, {units: {U2: 3}}]}
)" + more);
}

Batch run(const std::string& id, double start, const char* order = nullptr) {
  return batch(id, {task("U1", start, start + 2), task("U2", start + 2, start + 5)}, order);
}

TEST(Reading, AnIllegibleBatchIsOneFault) {
  const Plant plant = line("changeovers: [{time: 1, units: [U2]}]");
  const auto with = [&](const Batch& second) {
    return faults(plant, {run("A-1", 0), second}, {{"U2", "A", "B", {}, 5, 6}});
  };
  EXPECT_EQ(with(run("B-1", 4)), "");
  EXPECT_EQ(with(run("Z-1", 4)), "name Z-1/0 Z");
  EXPECT_EQ(with(batch("B-1", {task("U1", 4, 6)})), "stages B-1/0 B");
  EXPECT_EQ(with(batch("B-1", {})), "stages B-1/0 B");
  EXPECT_EQ(with(batch("B-1", {task("U1", 4, 6), task("U9", 6, 9)})), "name B-1/2 U9");
  EXPECT_EQ(with(batch("B-1", {task("U1", 4, 6, 6, "U2"), task("U2", 6, 9)})), "name B-1/1 U2");
  for (const double bad : {std::numeric_limits<double>::quiet_NaN(), std::numeric_limits<double>::infinity(), 1e300}) {
    EXPECT_EQ(with(batch("B-1", {task("U1", 4, 6), task("U2", 6, bad)})), "time B-1/2 U2");
  }
}

TEST(Reading, IdsAmountsAndStrayCleanings) {
  EXPECT_EQ(faults(line(), {run("A-1", 0), run("A-1", 3), run("A-1", 6)}), "id A-1/0");
  Batch heavy = run("A-1", 0);
  heavy.amount = 2;
  EXPECT_EQ(faults(line(), {heavy}), "amount A-1/0 A");
  EXPECT_EQ(faults(line(), {run("A-1", 0)}, {{"U9", "A", "B", {}, 5, 6}}), "name /0 U9");
  EXPECT_EQ(faults(line(), {run("A-1", -1)}), "available_from A-1/1 U1");
}

TEST(Claims, StatusObjectiveBoundAndMetrics) {
  const Plant plant = line("orders: [{id: O, product: A}]");
  EXPECT_EQ(brief(check(plant, {.status = Status::infeasible}).violations), "status /0");
  EXPECT_EQ(brief(check(plant, {.status = Status::unknown}).violations), "status /0");
  Schedule schedule = schedule_of({run("A-1", 0, "O")});
  const auto claiming = [&](const ObjectiveValue& objective, const Metrics& metrics = {}) {
    schedule.objective = objective;
    schedule.metrics = metrics;
    return brief(check(plant, schedule).violations);
  };
  EXPECT_EQ(claiming({"makespan", 5, 4}, {{"amount", 1}, {"someone else's", 7}}), "");
  EXPECT_EQ(claiming({"makespan", 4}, {{"makespan", 4}}), "objective /0 makespan");
  EXPECT_EQ(claiming({"makespan", 5, 6}), "objective /0 makespan");
  EXPECT_EQ(claiming({"speed", 5}), "objective /0 speed");
  EXPECT_EQ(claiming({"makespan", 5}, {{"amount", 2}}), "metric /0 amount");
}

TEST(Quantities, Orders) {
  const Plant plant = line("orders: [{id: O, product: A, batches: 2, release: 1, deadline: 9}]");
  EXPECT_EQ(faults(plant, {run("A-1", 1, "O"), run("A-2", 4, "O")}), "");
  EXPECT_EQ(faults(plant, {run("A-1", 0, "O"), run("A-2", 5, "O")}), "release A-1/1 O; deadline A-2/2 O");
  EXPECT_EQ(faults(plant, {run("A-1", 1, "O")}), "batches /0 O");
  EXPECT_EQ(faults(plant, {run("A-1", 1, "O"), run("A-2", 4)}), "order A-2/0 A");
  EXPECT_EQ(faults(plant, {run("A-1", 1, "O"), run("A-2", 4, "P")}), "name A-2/0 P");
  EXPECT_EQ(faults(plant, {run("A-1", 1, "O"), run("B-1", 4, "O")}), "order B-1/0 O");
}

TEST(Quantities, RangesAndDemand) {
  const auto making = [](int count, const std::string& limits) {
    std::vector<Batch> batches;
    batches.reserve(count);
    for (int n = 0; n < count; ++n) batches.push_back(batch(fmt::format("A-{}", n + 1), {task("U", n, n + 1)}));
    return faults(plant_of("units: [U]\nproducts: {A: {batch_size: 4, recipe: [{units: {U: 1}}]" + limits + "}}"),
                  batches);
  };
  EXPECT_EQ(making(1, ""), "batches /0 A");
  EXPECT_EQ(making(1, ", batches: {min: 2, max: 3}"), "batches /0 A");
  EXPECT_EQ(making(4, ", batches: {min: 2, max: 3}"), "batches /0 A");
  // 9 takes three batches of 4; at most 9 allows two.
  EXPECT_EQ(making(2, ", demand: 9"), "demand /0 A");
  EXPECT_EQ(making(3, ", demand: 9"), "");
  EXPECT_EQ(making(4, ", demand: 9"), "demand /0 A");
  EXPECT_EQ(making(0, ", demand: 9, shortfall_penalty: 1"), "");
  EXPECT_EQ(making(2, ", demand: {max: 9}"), "");
  EXPECT_EQ(making(3, ", demand: {max: 9}"), "demand /0 A");
}

TEST(Quantities, PinsAndHorizon) {
  const Plant plant = line("horizon: 9\npins: [{batch: A-1, stage: 2, start: 3}]");
  EXPECT_EQ(faults(plant, {run("A-1", 1)}), "");
  EXPECT_EQ(faults(plant, {run("A-1", 0), run("B-1", 8)}), "horizon B-1/2; pin A-1/2");
  EXPECT_EQ(faults(plant, {run("A-2", 1)}), "pin A-1/2");
  Batch impostor = run("A-1", 1);
  impostor.product = "B";
  EXPECT_EQ(faults(plant, {impostor}), "pin A-1/2");
}

TEST(Stages, PhasesAndUnits) {
  const Plant plant = plant_of(R"(units: [U1, U2]
products:
  A: {batches: 1, recipe: [{units: {U1: 2}, prepare: 1, unload: 0.5}, {units: {U2: 3}}]}
)");
  // The second stage loads for as long as the first unloads.
  const Task first{"U1", 0, 1, 1, 3, 3, 3.5};
  EXPECT_EQ(faults(plant, {batch("A-1", {first, {"U2", 3, 3, 3.5, 6.5, 6.5, 6.5}})}), "");
  EXPECT_EQ(faults(plant, {batch("A-1", {first, {"U2", 3, 3, 3.5, 6.50001, 6.5, 6.5}})}), "");
  EXPECT_EQ(faults(plant, {batch("A-1", {first, task("U2", 3, 6)})}), "phases A-1/2 U2");
  EXPECT_EQ(faults(plant, {batch("A-1", {first, {"U2", 3, 3, 3.5, 6.5, 6, 6}})}), "phases A-1/2 U2");
  EXPECT_EQ(faults(plant, {batch("A-1", {first, {"U2", 3, 3, 3.5, 6, 6, 6}})}), "processing_time A-1/2 U2");
  EXPECT_EQ(faults(plant, {batch("A-1", {first, {"U1", 3, 3, 3.5, 6, 6, 6}})}), "unit A-1/2 U1");
}

TEST(Transfers, StoragePolicies) {
  const Batch stored = batch("A-1", {task("U1", 0, 2), task("U2", 3, 6)});
  const Batch waiting = batch("A-1", {task("U1", 0, 2, 3), task("U2", 3, 6)});
  EXPECT_EQ(faults(line(), {stored}), "");
  EXPECT_EQ(faults(line(), {batch("A-1", {task("U1", 0, 2), task("U2", 1, 4)})}), "precedence A-1/1 U1");
  EXPECT_EQ(faults(line("storage: none"), {stored}), "storage A-1/1 U1");
  EXPECT_EQ(faults(line("storage: none"), {waiting}), "");
  EXPECT_EQ(faults(line("storage: zero_wait"), {waiting}), "zero_wait A-1/1 U1");
  EXPECT_EQ(faults(line("storage: zero_wait"), {batch("A-1", {task("U1", 0, 2), task("U2", 2, 5, 6)})}), "");
  Plant perishable = line();
  perishable.products[0].recipe[0].max_wait = 1;
  EXPECT_EQ(faults(perishable, {stored}), "");
  perishable.products[0].recipe[0].max_wait = 0.9;
  EXPECT_EQ(faults(perishable, {stored}), "max_wait A-1/1 U1");
}

TEST(Transfers, TanksAndFeeds) {
  const Batch tanked = batch("A-1", {task("U1", 0, 2, 2, "T"), task("U2", 5, 8)});
  const auto with_tank = [](const std::string& tank) {
    return line("storage: tanks\ntanks: {T: {" + tank + "}}", "{U1: {feeds: []}, U2: {}}");
  };
  EXPECT_EQ(faults(with_tank("from: [U1], to: [U2], holds: [A], capacity: 1"), {tanked}), "");
  for (const char* unfit : {"from: [U2]", "to: [U1]", "holds: [B]", "capacity: 0.5"}) {
    EXPECT_EQ(faults(with_tank(unfit), {tanked}), "tank A-1/1 T") << unfit;
  }
  EXPECT_EQ(faults(line("tanks: {T: {}}"), {tanked}), "tank A-1/1 T");
  EXPECT_EQ(faults(with_tank(""), {run("A-1", 0)}), "feeds A-1/1 U1");
  EXPECT_EQ(faults(with_tank(""), {tanked, batch("B-1", {task("U1", 2, 4, 4, "T"), task("U2", 8, 11)})}),
            "overlap B-1/1 T");
}

TEST(Transfers, InLineStages) {
  Plant plant = line();
  plant.products[0].recipe[1].sync = Sync::process;
  EXPECT_EQ(faults(plant, {batch("A-1", {task("U1", 0, 2), task("U2", 0, 3)})}), "");
  EXPECT_EQ(faults(plant, {run("A-1", 0)}), "sync A-1/1 U1");
  EXPECT_EQ(faults(plant, {batch("A-1", {task("U1", 0, 2, 3), task("U2", 0, 3)})}), "zero_wait A-1/1 U1");
}

TEST(Vessels, OverlapAndDowntime) {
  EXPECT_EQ(faults(line(), {run("A-1", 0), run("B-1", 2)}), "overlap B-1/2 U2");
  // One long stay lies over two others, which do not touch each other.
  EXPECT_EQ(faults(line(), {batch("A-1", {task("U1", 0, 2), task("U2", 2, 5, 30)}), run("B-1", 4), run("B-2", 8)}),
            "overlap B-1/2 U2; overlap B-2/2 U2");
  const Plant plant = line("", "{U1: {available_from: 1}, U2: {downtime: [[6, 7], [7, 8]]}}");
  EXPECT_EQ(faults(plant, {run("A-1", 1), run("B-1", 6)}), "");
  EXPECT_EQ(faults(plant, {run("A-1", 0), run("B-1", 3)}), "available_from A-1/1 U1; downtime B-1/2 U2");
}

TEST(Vessels, SameSequence) {
  const Plant plant = line("sequence: same");
  EXPECT_EQ(faults(plant, {run("A-1", 0), run("B-1", 3)}), "");
  // A-1 falls behind three others: one fault.
  const Batch late = batch("A-1", {task("U1", 0, 2), task("U2", 20, 23)});
  EXPECT_EQ(faults(plant, {late, run("B-1", 2), run("B-2", 5), run("B-3", 8)}), "sequence A-1/0 U2");

  const Plant ring = plant_of(R"(sequence: same
units: [U1, U2, U3]
products:
  A: {batches: {max: 1}, recipe: [{units: {U1: 1}}, {units: {U3: 1, U1: 1}}]}
  B: {batches: {max: 1}, recipe: [{units: {U2: 1}}, {units: {U1: 1}}]}
  C: {batches: {max: 1}, recipe: [{units: {U3: 1}}, {units: {U2: 1}}]}
)");
  const Batch b = batch("B-1", {task("U2", 0, 1), task("U1", 1, 2)});
  const Batch c = batch("C-1", {task("U3", 0, 1), task("U2", 1, 2)});
  EXPECT_EQ(faults(ring, {batch("A-1", {task("U1", 0, 1), task("U3", 1, 2)}), b, c}), "");
  EXPECT_EQ(faults(ring, {batch("A-1", {task("U1", 0, 1), task("U1", 2, 3)}), b}), "sequence A-1/0 U1");
}

/// From Friday 08:00, open 08:00 to 16:00 on weekdays: [0, 8], [72, 80], ...
Plant weekdays(const std::string& stage) {
  return plant_of(R"(start: 2026-01-09 08:00
calendars: {days: {open: [{days: [Mon, Tue, Wed, Thu, Fri], from: "08:00", to: "16:00"}]}}
resources: {crew: {capacity: [{calendar: days, amount: 1}]}}
units: {U1: {calendar: days}, U2: {}, U3: {}}
products:
  A: {batches: {max: 3}, recipe: [{units: {U1: 4, U2: 4, U3: 4})" +
                  stage + "}]}");
}

TEST(Calendars, WorkNeedsOpenHoursAndWaitingDoesNot) {
  EXPECT_EQ(faults(weekdays(""), {batch("A-1", {task("U1", 4, 8, 30)})}), "");
  EXPECT_EQ(faults(weekdays(", unload: 1"), {batch("A-1", {{"U1", 4, 4, 4, 8, 72, 73}})}), "");
  EXPECT_EQ(faults(weekdays(", unload: 1"), {batch("A-1", {{"U1", 4, 4, 4, 8, 8, 9}})}), "calendar A-1/1 U1");
  const auto violations = check(weekdays(""), schedule_of({batch("A-1", {task("U1", 5, 9)})})).violations;
  ASSERT_EQ(violations.size(), 1);
  EXPECT_EQ(violations[0].message,
            "A-1 stage 1 is processing on U1 at Fri 2026-01-09 16:00 (8 h), while its calendar days is closed");
}

TEST(Calendars, PausesAndStarts) {
  EXPECT_EQ(faults(weekdays(", pausable: true, needs: {crew: 1}"), {batch("A-1", {task("U1", 5, 73)})}), "");
  EXPECT_EQ(faults(weekdays(", pausable: true"), {batch("A-1", {task("U1", 5, 9)})}), "processing_time A-1/1 U1");
  EXPECT_EQ(faults(weekdays(", start_in: days"), {batch("A-1", {task("U2", 72, 76)})}), "");
  EXPECT_EQ(faults(weekdays(", start_in: days"), {batch("A-1", {task("U2", 8, 12)})}), "start_in A-1/1 days");
}

TEST(Resources, TheLastComerIsAtFault) {
  const Plant plant = weekdays(", needs: {crew: 1}");
  const Batch first = batch("A-1", {task("U1", 0, 4)});
  EXPECT_EQ(faults(plant, {first, batch("A-2", {task("U2", 4, 8)})}), "");
  EXPECT_EQ(faults(plant, {batch("A-2", {task("U2", 3, 7)}), first}), "resource A-2/1 crew");
  EXPECT_EQ(faults(plant, {first, batch("A-2", {task("U2", 5, 9)})}), "resource A-2/1 crew");
  EXPECT_EQ(faults(plant, {first, batch("A-2", {task("U2", 1, 5)}), batch("A-3", {task("U3", 2, 6)})}),
            "resource A-2/1 crew; resource A-3/1 crew");
}

TEST(Progress, WhatHasHappenedStays) {
  Plant plant = line("storage: zero_wait");
  plant.progress = {.now = 2.5, .batches = {{"A-1", "A", std::nullopt, {{1, {"U1", 0, 3}}}}}};
  const Batch overrun = batch("A-1", {task("U1", 0, 3), task("U2", 3, 6)});
  EXPECT_EQ(faults(plant, {overrun, run("B-1", 4)}), "");
  EXPECT_EQ(faults(plant, {}), "progress A-1/0");
  EXPECT_EQ(faults(plant, {run("A-1", 0)}), "progress A-1/1 U1; now A-1/2 U2");
  plant.progress->now = 4;
  EXPECT_EQ(faults(plant, {overrun}), "now A-1/1 U1; now A-1/2 U2");

  const Schedule caught = schedule_of({batch("A-1", {task("U1", 0, 3, 4), task("U2", 4, 7)})});
  EXPECT_EQ(brief(check(plant, caught).violations), "zero_wait A-1/1 U1");
  plant.progress->waived = {{"zero_wait", "A-1", 2, "U1"}};
  EXPECT_EQ(brief(check(plant, caught).violations), "zero_wait A-1/1 U1");
  plant.progress->waived = {{"zero_wait", "A-1", 1, "U1"}};
  EXPECT_EQ(brief(check(plant, caught).violations), "");
  EXPECT_EQ(brief(check(plant, caught).waived), "zero_wait A-1/1 U1");
}

}  // namespace
}  // namespace batchwright::written
