#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include "check/network/history.hpp"
#include "written.hpp"

namespace batchwright {
namespace {

constexpr auto kSaucePlant = R"(
horizon: 20
units:
  R: {downtime: [[12, 13]]}
  L: {calendar: day, available_from: 1}
tanks: {T: {capacity: 10}, S: {capacity: 10, holds: [brine]}}
calendars: {day: {closed: [[15, 16]]}}
resources: {steam: {capacity: [{amount: 3}, {calendar: day, amount: 2}]}}
materials:
  paste: {initial: 10, storage: 15, price: 1, deliveries: [{at: 2, amount: 12}]}
  sauce: {storage: tanks}
  brine: {storage: tanks}
  skins: {price: -1}
  jars: {price: 5, demand: {min: 4, max: 20}, orders: [{id: A, due: 3, amount: 6, lateness_price: 2}, {id: B, due: 9, amount: 1}]}
tasks:
  cook:
    uses: {paste: 1}
    makes: {sauce: 0.8, skins: {share: 0.2, after: 3}}
    runs: {max: 2}
    cost: 3
    needs: {steam: {per_run: 1, per_amount: 0.2}}
    units: {R: {size: {min: 5, max: 10}, time: 1, time_per_amount: 0.1, impact: {per_amount: 0.5}}}
  fill:
    uses: {sauce: 1}
    makes: {jars: 1}
    needs: {steam: {per_amount: 0.5}}
    units: {L: {rate: {min: 1, max: 6}, min_time: 1, cost: {per_amount: 0.25}}}
  flush: {units: {L: {rate: {max: 1}}}}
changeovers:
- {units: [R], time: {cook: {cook: 0.5}}, cost: 2, impact: 1, needs: {steam: 1}}
- {units: [L], time: {flush: {fill: forbidden}}}
- {units: [T], time: 1}
)";

/// Sauce: 8 at 2 h, 0 at 4 h; 8 at 4.5 h, 0 at 6.5 h.
Schedule sauce_schedule() {
  return {.status = Status::feasible,
          .cleanings = {{"R", "cook", "cook", std::nullopt, 2, 2.5}},
          .runs = {{"cook", "R", 0, 2, 10},
                   {"cook", "R", 2.5, 4.5, 10},
                   {"fill", "L", 2, 4, 8, {{2, 2.5, 6}, {2.5, 3.5, 4}, {3.5, 4, 2}}},
                   {"fill", "L", 4.5, 6.5, 8, {{4.5, 6.5, 4}}}},
          .holds = {{"T", "sauce", 2, 6.5}},
          .shipments = {{"A", 4}}};
}

TaskRun flush_at(double start, double end) { return {"flush", "L", start, end, 0, {{start, end, 0}}}; }

std::string rules_broken(const Plant& plant, const Schedule& schedule) {
  std::string text;
  for (const Violation& violation : check(plant, schedule).violations) {
    text += (text.empty() ? "" : "; ") + violation.rule + " " + violation.subject;
  }
  return text;
}

TEST(NetworkCheck, WorksOutTheMetrics) {
  const CheckReport report = check(written::plant_of(kSaucePlant), sauce_schedule());
  EXPECT_EQ(written::brief(report.violations), "");
  // Revenue: 16 jars at 5, less 20 paste and 4 skins. Cost: runs 6, filling 4, the cleaning 2, an hour late 2.
  const Metrics expected{{"makespan", 6.5},
                         {"revenue", 56},
                         {"cost", 14},
                         {"profit", 42},
                         {"impact", 11},
                         {"amount", 16},
                         {"tardiness", 1},
                         {"earliness", 0},
                         {"profitability", 42 / 6.5},
                         {"productivity", 16 / 6.5},
                         {"relative_impact", 11.0 / 16}};
  ASSERT_EQ(report.metrics.size(), expected.size());
  for (const auto& [name, value] : expected) EXPECT_NEAR(report.metrics.at(name), value, 1e-9) << name;
}

TEST(NetworkCheck, FlagsEachRuleOfAPlantThatIsMadeStricter) {
  using Change = std::function<void(Plant&)>;
  const auto cook = [](Plant& p) -> BatchMode& { return std::get<BatchMode>(p.tasks[0].modes[0].way); };
  const auto fill = [](Plant& p) -> ContinuousMode& { return std::get<ContinuousMode>(p.tasks[1].modes[0].way); };
  for (const auto& [change, rules] : std::vector<std::pair<Change, std::string>>{
           {[&](Plant& p) { cook(p).max_size = 9.99; }, "size R; size R"},
           {[&](Plant& p) { cook(p).time = 0.99; }, "processing_time R; processing_time R"},
           {[&](Plant& p) { fill(p).max_rate = 5.99; }, "rate L"},
           {[&](Plant& p) { fill(p).min_rate = 2.01; }, "rate L"},
           {[&](Plant& p) { fill(p).min_time = 2.01; }, "min_time L; min_time L"},
           {[](Plant& p) { p.tasks[1].max_runs = 1; }, "runs fill"},
           {[](Plant& p) { p.tasks[0].makes[1].after = 17.6; }, "horizon R"},
           {[](Plant& p) { p.tasks[0].makes[0].after = 2.01; }, "stock sauce; stock sauce"},
           {[](Plant& p) { p.materials[0].initial = 9.99; }, "stock paste"},
           {[](Plant& p) { p.materials[0].capacity = 11.99; }, "storage paste"},
           {[](Plant& p) { p.materials[0].deliveries[0].at = 2.51; }, "stock paste"},
           {[](Plant& p) { p.materials[3].storage = MaterialStorage::none; }, "storage skins"},
           {[](Plant& p) { p.materials[4].demand.min = 9.01; }, "demand jars"},
           {[](Plant& p) { p.materials[4].demand.max = 8.99; }, "demand jars"},
           {[](Plant& p) { p.materials[4].orders[0].lateness_price.reset(); }, "deadline A"},
           {[](Plant& p) { p.materials[4].orders[0].due = 4.01; }, "order A"},
           {[](Plant& p) { p.materials[4].orders[1].due = 2; }, "stock jars"},
           {[](Plant& p) { p.tanks[0].capacity = 7.99; }, "storage sauce; storage sauce"},
           {[](Plant& p) { p.tanks[0].to = {"R"}; }, "tank T"},
           {[](Plant& p) { p.tanks[0].last_product = "brine"; }, "cleaning T"},
           {[](Plant& p) {
              p.tanks[0].downtime = {{4.1, 4.2}};
            },
            "downtime T"},
           {[](Plant& p) {
              p.units[0].downtime = {{2.1, 2.2}};
            },
            "downtime R"},
           {[](Plant& p) { p.units[1].available_from = 2.01; }, "available_from L"},
           {[](Plant& p) { p.units[1].last_product = "flush"; }, "forbidden L"},
           {[](Plant& p) {
              p.calendars[0].closed = {{6, 7}};
            },
            "calendar L"},
           {[](Plant& p) { p.resources[0].capacity[1].amount = 1.99; }, "resource steam"},
           {[](Plant& p) { p.changeovers[0].needs["steam"] = 2.01; }, "resource steam"},
           {[](Plant& p) {
              p.changeovers[0].time = PairMatrix{{"cook", {{"cook", 0.51}}}};
            },
            "cleaning_time R"}}) {
    Plant plant = written::plant_of(kSaucePlant);
    change(plant);
    EXPECT_EQ(rules_broken(plant, sauce_schedule()), rules);
  }
}

TEST(NetworkCheck, FlagsEachFaultOfASchedule) {
  using Change = std::function<void(Schedule&)>;
  const Plant plant = written::plant_of(kSaucePlant);
  for (const auto& [change, rules] : std::vector<std::pair<Change, std::string>>{
           {[](Schedule& s) { s.runs[0].task = "boil"; }, "name boil"},
           {[](Schedule& s) { s.runs[0].unit = "T"; }, "name T"},
           {[](Schedule& s) { s.runs[0].amount = NAN; }, "time R"},
           {[](Schedule& s) { s.runs[0].end = -1; }, "time R"},
           {[](Schedule& s) {
              s.runs[0].rates = {{0, 2, 5}};
            },
            "rates R"},
           {[](Schedule& s) { s.runs[3].rates.clear(); }, "rates L"},
           {[](Schedule& s) { s.runs[3].rates[0].to = 6; }, "rates L"},
           {[](Schedule& s) { s.runs[3].amount = 8.01; }, "amount L"},
           {[](Schedule& s) { s.runs[3].unit = "R"; }, "unit R"},
           {[](Schedule& s) { s.runs.push_back(flush_at(6, 6.4)); }, "overlap L"},
           {[](Schedule& s) { s.runs.push_back(flush_at(19, 21)); }, "horizon L"},
           {[](Schedule& s) { s.cleanings.clear(); }, "cleaning R"},
           {[](Schedule& s) { s.holds[0].start = 2.01; }, "storage sauce"},
           {[](Schedule& s) { s.holds[0].end = 6.49; }, "storage sauce"},
           {[](Schedule& s) { s.holds[0].end = 21; }, "horizon T"},
           {[](Schedule& s) { s.holds[0].tank = "S"; }, "tank S"},
           {[](Schedule& s) { s.holds[0].tank = "R"; }, "name R"},
           {[](Schedule& s) {
              s.holds.push_back({"T", "brine", 6, 8});
            },
            "overlap T"},
           {[](Schedule& s) {
              s.holds.push_back({"T", "brine", 8, 9});
            },
            "cleaning T"},
           {[](Schedule& s) { s.shipments[0].at = 21; }, "horizon A"},
           {[](Schedule& s) { s.shipments.clear(); }, "stock jars"},
           {[](Schedule& s) {
              s.shipments.push_back({"A", 5});
            },
            "order A"},
           {[](Schedule& s) {
              s.shipments.push_back({"C", 5});
            },
            "name C"},
           {[](Schedule& s) { s.batches.emplace_back(); }, "kind "},
           {[](Schedule& s) {
              s.objective = {"profit", 43};
            },
            "objective profit"},
           {[](Schedule& s) { s.metrics["cost"] = 12; }, "metric cost"},
           {[](Schedule& s) { s = {.status = Status::unknown}; }, "status "}}) {
    Schedule schedule = sauce_schedule();
    change(schedule);
    EXPECT_EQ(rules_broken(plant, schedule), rules);
  }
}

TEST(NetworkCheck, NetsWhatHappensAtOneInstant) {
  const Plant plant = written::plant_of(R"(
units: [A, B]
materials: {I: {storage: none}, P: }
tasks:
  first: {makes: {I: 1}, units: {A: {size: {max: 9}, time: 1}}}
  second: {uses: {I: 1}, makes: {P: 1}, units: {B: {size: {max: 9}, time: 1}}}
)");
  const auto second_at = [](double start) {
    return Schedule{.status = Status::feasible,
                    .runs = {{"first", "A", 0, 1, 9}, {"second", "B", start, start + 1, 9}}};
  };
  EXPECT_EQ(rules_broken(plant, second_at(1)), "");
  EXPECT_EQ(rules_broken(plant, second_at(1 - 1e-6)), "");
  EXPECT_EQ(check(plant, second_at(0.999)).violations.at(0).message,
            "I is short by 9 at 0.999 h, as second run 1 starts");
  EXPECT_EQ(check(plant, second_at(1.001)).violations.at(0).message,
            "The stock of I is 9 at 1 h, as first run 1 gives its output, but it has no storage");
}

TEST(NetworkCheck, LeavesFinalStockOnlyInATankThatIsHeldToTheEnd) {
  const Plant plant = written::plant_of(kSaucePlant);
  Schedule schedule = sauce_schedule();
  schedule.runs[3] = {"fill", "L", 4.5, 6.5, 4, {{4.5, 6.5, 2}}};
  EXPECT_EQ(rules_broken(plant, schedule), "");
  EXPECT_EQ(history_of(plant, schedule).stocks[1].points.back().after, 4);

  Schedule longer = schedule;
  longer.runs.push_back(flush_at(7, 8));
  EXPECT_EQ(rules_broken(plant, longer), "storage sauce");

  schedule.holds.push_back({"T", "brine", 7.5, 8});
  schedule.cleanings.push_back({"T", "sauce", "brine", std::nullopt, 6.5, 7.5});
  EXPECT_EQ(rules_broken(plant, schedule), "storage sauce");
}

TEST(NetworkCheck, RefusesRunsInASequentialPlant) {
  const Plant plant = written::plant_of("units: [R]\nproducts: {A: {recipe: [{units: {R: 1}}]}}");
  EXPECT_EQ(rules_broken(plant, {.status = Status::feasible, .runs = {{"A", "R", 0, 1, 1}}}), "kind ");
}

}  // namespace
}  // namespace batchwright
