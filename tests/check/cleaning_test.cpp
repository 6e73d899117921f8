// Changeovers, hygiene, and the metrics.

#include "check/ledger.hpp"
#include "check/stays.hpp"
#include "written.hpp"

namespace batchwright::written {
namespace {

/// A and B take 1 h on U or V. X, Y and Z take no time on U.
Plant kitchen(const std::string& changeovers, const std::string& unit = "") {
  return plant_of("units: {U: {" + unit + R"(}, V: {}}
resources: {crew: {capacity: 1}}
products:
  A: {batches: {max: 9}, recipe: [{units: {U: 1, V: 1}}]}
  B: {batches: {max: 9}, recipe: [{units: {U: 1, V: 1}}]}
  D: {batches: {max: 9}, recipe: [{units: {U: 1}}, {units: {U: 1, V: 1}}]}
  X: {batches: {max: 9}, recipe: [{units: {U: 0}}]}
  Y: {batches: {max: 9}, recipe: [{units: {U: 0}}]}
  Z: {batches: {max: 9}, recipe: [{units: {U: 0}}]}
changeovers: )" + changeovers);
}

Batch at(const std::string& id, double start, const std::string& unit = "U") {
  return batch(id, {task(unit, start, id[0] >= 'X' ? start : start + 1)});
}

Cleaning wash(const char* from, const char* to, double start, double end, const char* method = nullptr) {
  return {"U", from, to, method ? std::optional<std::string>(method) : std::nullopt, start, end};
}

TEST(Changeovers, AGapTakesOneCleaningThatFitsIt) {
  const auto cleaned = [](const std::vector<Cleaning>& cleanings) {
    return faults(kitchen("[{time: 2}]"), {at("A-1", 0), at("B-1", 6), at("B-2", 9)}, cleanings);
  };
  EXPECT_EQ(cleaned({wash("A", "B", 1, 3)}), "");
  EXPECT_EQ(cleaned({wash("A", "B", 1, 6)}), "");
  EXPECT_EQ(cleaned({}), "cleaning B-1/1 U");
  EXPECT_EQ(cleaned({wash("A", "B", 1, 2)}), "cleaning_time A-1/1 U");
  EXPECT_EQ(cleaned({wash("A", "B", 3, 1)}), "cleaning_time A-1/1 U");
  EXPECT_EQ(cleaned({wash("B", "A", 1, 3)}), "cleaning A-1/1 U");
  EXPECT_EQ(cleaned({wash("A", "B", 0.5, 2.5)}), "overlap A-1/1 U");
  EXPECT_EQ(cleaned({wash("A", "B", 6, 8)}), "overlap A-1/1 U");
  EXPECT_EQ(cleaned({wash("A", "B", 1, 3), wash("A", "B", 3, 5)}), "cleaning A-1/1 U");
  EXPECT_EQ(cleaned({wash("A", "B", 1, 3), wash("B", "B", 7, 9)}), "cleaning B-1/1 U");
  EXPECT_EQ(cleaned({wash("A", "B", 1, 3), {"V", "A", "B", {}, 1, 3}}), "cleaning /0 V");
}

TEST(Changeovers, IdleLastProductAndForbidden) {
  const std::string matrix = "[{time: {idle: {A: 1}, A: {idle: 2, B: forbidden}, B: {A: 3}}}]";
  EXPECT_EQ(faults(kitchen(matrix), {at("A-1", 3)}), "cleaning A-1/1 U; cleaning A-1/1 U");
  EXPECT_EQ(faults(kitchen(matrix), {at("A-1", 3)}, {wash("idle", "A", 0, 1), wash("A", "idle", 4, 6)}), "");
  EXPECT_EQ(faults(kitchen(matrix, "last_product: B"), {at("A-1", 3)}, {wash("B", "A", 0, 3), wash("A", "idle", 4, 6)}),
            "");
  EXPECT_EQ(faults(kitchen(matrix, "last_product: A"), {at("B-1", 3)}), "forbidden B-1/1 U");
  EXPECT_EQ(
      faults(kitchen(matrix + "\nhorizon: 5"), {at("A-1", 3)}, {wash("idle", "A", 0, 1), wash("A", "idle", 4, 6)}),
      "horizon A-1/1 U");
}

TEST(Changeovers, StayingOnIsNotCleanedButComingBackIs) {
  const Plant plant = kitchen("[{time: {D: {D: 1}}}]");
  EXPECT_EQ(faults(plant, {batch("D-1", {task("U", 0, 1), task("U", 1, 2)})}), "");
  EXPECT_EQ(faults(plant, {batch("D-1", {task("U", 0, 1), task("U", 2, 3)})}), "cleaning D-1/2 U");
}

TEST(Changeovers, Methods) {
  const std::string methods = "[{method: steam, time: 5}, {method: water, time: 2}, {method: steam, time: 1}]";
  const std::vector<Batch> batches{at("A-1", 0), at("A-2", 0, "V"), batch("D-1", {task("U", 3, 4), task("V", 4, 5)})};
  const Cleaning on_v{"V", "A", "D", "water", 1, 3};
  EXPECT_EQ(faults(kitchen(methods), batches, {wash("A", "D", 1, 2, "steam"), on_v}), "");
  EXPECT_EQ(faults(kitchen(methods), batches, {wash("A", "D", 1, 3), on_v}), "method A-1/1 U");
  EXPECT_EQ(faults(kitchen(methods), batches, {wash("A", "D", 1, 3, "soap"), on_v}), "method A-1/1 U");
  const Plant bound = kitchen(methods + "\ncleaning: per_batch");
  EXPECT_EQ(faults(bound, batches, {wash("A", "D", 1, 2, "steam"), on_v}), "per_batch D-1/0");
  EXPECT_EQ(faults(bound, batches, {wash("A", "D", 1, 3, "water"), on_v}), "");
  EXPECT_EQ(faults(kitchen("[{method: steam, time: 2}, {method: wipe, time: 0}]"), batches), "");
  EXPECT_EQ(faults(kitchen("[{time: 0, cost: 1, units: [U]}]"), batches), "cleaning D-1/1 U");
  EXPECT_EQ(faults(kitchen("[{method: water, time: 2, needs: {crew: 1}}]"), batches, {wash("A", "D", 1, 3), on_v}),
            "resource A-2/1 crew");
}

TEST(Hygiene, EveryAndHolds) {
  const Plant plant = kitchen("[{time: 1, every: 2}]", "max_dirty_hold: 1, max_clean_hold: 2");
  const std::vector<Batch> batches{at("A-1", 0), at("A-2", 1), at("A-3", 6), at("A-4", 7)};
  EXPECT_EQ(faults(plant, batches), "every A-3/1 U");
  EXPECT_EQ(faults(plant, batches, {wash("A", "A", 3, 4)}), "");
  EXPECT_EQ(faults(plant, batches, {wash("A", "A", 4, 5)}), "max_dirty_hold A-2/1 U");
  // Listing it for longer does not keep the unit clean for longer.
  EXPECT_EQ(faults(plant, batches, {wash("A", "A", 2, 6)}), "max_clean_hold A-3/1 U");
}

TEST(Changeovers, StaysOfNoLengthTakeAnOrderThatWorks) {
  // Only Z, Y, X needs no time, and it costs a cleaning from Y to X.
  const Plant plant = kitchen("[{time: {X: {Y: 1, Z: 1}, Y: {X: 0, Z: 1}, Z: {X: forbidden}}, cost: 1}]");
  const std::vector<Batch> batches{at("X-1", 2), at("Y-1", 2), at("Z-1", 2)};
  const Schedule schedule = schedule_of(batches, {wash("Y", "X", 2, 2)});
  EXPECT_EQ(brief(check(plant, schedule).violations), "");
  const VesselLog log = vessel_logs(plant, schedule).front();
  ASSERT_EQ(log.stays.size(), 3);
  EXPECT_EQ(log.stays[0].batch, 2);
  EXPECT_EQ(log.washes.at(0).ahead_of, 2);
  EXPECT_NE(faults(plant, batches), "");
}

TEST(Progress, AWastedCleaningCountsButDoesNotServe) {
  Plant plant = kitchen("[{time: 1, cost: 5}]", "last_product: A, max_clean_hold: 1");
  const Cleaning wasted = wash("A", "D", 0, 1);
  plant.progress = {.now = 2, .cleanings = {wasted}};
  EXPECT_EQ(faults(plant, {at("B-1", 4)}, {wash("A", "B", 3, 4)}), "progress /0 U");
  EXPECT_EQ(faults(plant, {at("B-1", 4)}, {wasted}), "cleaning B-1/1 U");
  EXPECT_EQ(faults(plant, {at("B-1", 2)}, {wasted, wash("A", "B", 1, 2)}), "now /0 U");
  EXPECT_EQ(faults(plant, {}, {wasted}), "");
  const CheckReport report = check(plant, schedule_of({at("B-1", 4)}, {wasted, wash("A", "B", 3, 4)}));
  EXPECT_EQ(brief(report.violations), "");
  EXPECT_EQ(report.metrics.at("cost"), 10);
}

TEST(Metrics, AllOfThemAndTheirLedger) {
  Plant plant = plant_of(R"(time_unit: min
units: [U]
products:
  A: {batch_size: 2, price: 50, cost: 3, impact: 1, recipe: [{units: {U: 30}, cost: t / 10, impact: [[0, 0], [60, 4]]}]}
  B: {batch_size: 4, demand: 10, shortfall_penalty: 2, recipe: [{units: {U: 10}}]}
orders: [{id: O, product: A, due: 20, weight: 2}, {id: P, product: A, due: 75}]
changeovers: [{time: 15, cost: 7, impact: 0.5}]
)");
  plant.categories = {{"climate", "kg", 2}};
  plant.flows = {{"steam", "t", 10, {{"climate", 3}}}};
  plant.products[0].recipe[0].uses["steam"] = {0.25, 0.5};
  plant.changeovers[0].uses["steam"] = {0, 2};
  const Schedule schedule = schedule_of({batch("A-1", {task("U", 0, 30)}, "O"), batch("A-2", {task("U", 30, 60)}, "P"),
                                         batch("B-1", {task("U", 90, 100)})},
                                        {wash("A", "B", 60, 90)});
  // Steam: 2 x (0.25 + 0.5 x 0.5 h) = 1 in production, 2 x 0.25 h = 0.5 in cleaning; 4.5 of climate.
  // Cost: 2 x (3 + 3) + 7 + 15 of steam + 2 x 6 short = 46. Impact: 2 x (1 + 2) + 0.5 + 2 x 4.5 = 15.5.
  const Metrics expected{
      {"makespan", 100}, {"tardiness", 20},       {"earliness", 15},      {"cost", 46},
      {"revenue", 200},  {"profit", 154},         {"amount", 8},          {"impact", 15.5},
      {"climate", 4.5},  {"profitability", 1.54}, {"productivity", 0.08}, {"relative_impact", 1.9375}};
  const CheckReport report = check(plant, schedule);
  EXPECT_EQ(brief(report.violations), "");
  ASSERT_EQ(report.metrics.size(), expected.size());
  for (const auto& [name, value] : expected) EXPECT_NEAR(report.metrics.at(name), value, 1e-9) << name;

  std::string lines;
  for (const LedgerLine& line : ledger_of(plant, schedule)) {
    lines += fmt::format("{} {} {:g} {:g} {:g} {:g}; ", static_cast<int>(line.activity), line.flow, line.amount,
                         line.cost, line.impact, line.categories.at(0));
  }
  EXPECT_EQ(lines, "0  0 12 6 0; 0 steam 1 10 6 3; 1  0 7 0.5 0; 1 steam 0.5 5 3 1.5; 2  0 12 0 0; ");
}

}  // namespace
}  // namespace batchwright::written
