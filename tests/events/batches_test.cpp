#include <set>

#include "network/events/dispatch.hpp"
#include "network/events/tails.hpp"
#include "network/events/walk.hpp"
#include "trial.hpp"

namespace batchwright::network {
namespace {

/// A batch of B takes 1 + B / 100 hours.
std::string kettle(const std::string& objective, const std::string& product, const std::string& rest = "units: [K]") {
  return "objective: " + objective + "\nmaterials: {P: " + product + R"(}
tasks:
  boil: {makes: {P: 1}, cost: 10, impact: {per_run: 1, per_amount: 0.01}, units: {K: {size: {max: 100}, time: 1, time_per_amount: 0.01}}}
)" + rest +
         "\n";
}

std::string two_stages(const std::string& storage, double horizon) {
  return "objective: profit\nhorizon: " + std::to_string(horizon) + R"(
units: [R, S]
materials: {I: {storage: )" +
         storage + R"(}, P: {price: 1}}
tasks:
  react: {makes: {I: 1}, units: {R: {size: {max: 100}, time: 2, time_per_amount: 0.01}}}
  dry: {uses: {I: 1}, makes: {P: 1}, units: {S: {size: {max: 50}, time: 0.5, time_per_amount: 0.01}}}
)";
}

TEST(Batches, SizesShrinkToFitOneMore) {
  // Three batches leave 2.5 h for 250.
  Trial(kettle("profit", "{price: 1}") + "horizon: 5.5").expect_best(250 - 30);
}

TEST(Batches, ABestValueForSomeNumberOfEventsIsNoProof) {
  Trial limited(two_stages("20", 5));
  limited.job.work = 200;
  solve_by_events(limited.job);
  EXPECT_NEAR(limited.value(), 70, 1e-6);
  EXPECT_FALSE(limited.board.optimal());
  EXPECT_LT(limited.board.bound(), -70);
}

TEST(Batches, WithNoStorageABatchPassesStraightOn) { Trial(two_stages("none", 6)).expect_best(100); }

TEST(Batches, TheMakespanForADemand) {
  Trial(kettle("makespan", "{demand: {min: 230}}") + "horizon: 20").expect_best(5.3);
}

TEST(Batches, RatiosAndLimits) {
  Trial(kettle("productivity", "{price: 1}") + "horizon: 5.5").expect_best(50);
  Trial(kettle("profitability", "{price: 1}") + "horizon: 5.5").expect_best(45);
  Trial(kettle("relative_impact", "{demand: {min: 120}}") + "horizon: 5.5").expect_best(0.02);
  // Two batches of 150 in all have an impact of 3.5.
  Trial(kettle("profit", "{price: 1}") + "horizon: 5.5", {{.metric = "impact", .max = 3.5}}).expect_best(130);
  Trial(kettle("cost", "{}") + "horizon: 9", {{.metric = "amount", .min = 201}}).expect_best(30);
}

TEST(Batches, DowntimeSplitsTheHorizon) {
  // 1.5 h before the stop make 50, and 2 h after it 100.
  Trial(kettle("profit", "{price: 1}", "units: {K: {downtime: [[1.5, 3]]}}") + "horizon: 5").expect_best(150 - 20);
}

TEST(Batches, ACalendarHoldsCleaningsBackToo) {
  // Either batch ends at 1.5, and the cleaning fits only after the stop.
  Trial(R"(
horizon: 12
calendars: {day: {closed: [[2, 5]]}}
units: {K: {calendar: day}}
materials: {A: {demand: {min: 50}}, B: {demand: {min: 50}}}
tasks:
  a: {makes: {A: 1}, units: {K: {size: {max: 100}, time: 1, time_per_amount: 0.01}}}
  b: {makes: {B: 1}, units: {K: {size: {max: 100}, time: 1, time_per_amount: 0.01}}}
changeovers: [{time: 1}]
)")
      .expect_best(5 + 1 + 1.5);
}

TEST(Batches, TheDearerOrderLeavesFirst) {
  // 80 are ready at 1.8 and 120 at 3.2: b is 0.8 h late at 100, and a 2.2 h at 10. The other way round costs 224.
  Trial trial(kettle("cost", R"({orders: [{id: a, due: 1, amount: 40, lateness_price: 10},
                                          {id: b, due: 1, amount: 80, lateness_price: 100}]})") +
              "horizon: 10");
  trial.expect_best(80 + 22 + 20);
}

TEST(Batches, ADeliveryAndAnEarlyOutput) {
  // The feed comes at 1.25, the light cut leaves the still 0.5 h on, and is packed by 1.75 + 1 + 0.03 * 40.
  Trial(R"(
horizon: 10
units: [S, L]
materials: {F: {deliveries: [{at: 1.25, amount: 80}]}, Light: {}, Heavy: {}, P: {demand: {min: 40}}}
tasks:
  distil: {uses: {F: 1}, makes: {Light: {share: 0.5, after: 0.5}, Heavy: 0.5}, units: {S: {size: {max: 80}, time: 2}}}
  pack: {uses: {Light: 1}, makes: {P: 1}, units: {L: {size: {max: 40}, time: 1, time_per_amount: 0.03}}}
)")
      .expect_best(3.95);
}

TEST(Batches, RunsAndCleaningsWaitForOneCrew) {
  Trial(R"(
horizon: 10
units: {K1: {}, K2: {last_product: c}}
resources: {crew: {capacity: 1}}
materials: {A: {demand: {min: 50}}, B: {demand: {min: 20}}, C: {}}
tasks:
  a: {makes: {A: 1}, needs: {crew: 1}, units: {K1: {size: {max: 100}, time: 1, time_per_amount: 0.01}}}
  b: {makes: {B: 1}, needs: {crew: 1}, units: {K2: {size: {max: 100}, time: 1, time_per_amount: 0.01}}}
  c: {makes: {C: 1}, units: {K2: {size: {max: 100}, time: 9}}}
changeovers: [{time: 0.7, needs: {crew: 1}}]
)")
      .expect_best(1.5 + 0.7 + 1.2);
}

TEST(Batches, BatchesFeedALineThroughATank) {
  // The second batch ends at 2.68. A first one of 28, ready at 1.28, just keeps the line busy until then.
  Trial(R"(
horizon: 10
units: [K, L]
tanks: {T: {capacity: 40}}
materials: {I: {storage: tanks}, P: {demand: {min: 68}}}
tasks:
  boil: {makes: {I: 1}, runs: {max: 2}, units: {K: {size: {max: 100}, time: 1, time_per_amount: 0.01}}}
  pack: {uses: {I: 1}, makes: {P: 1}, units: {L: {rate: {max: 20}}}}
)")
      .expect_best(1.28 + 3.4);
}

TEST(Batches, WhatIsLeftKeepsItsTankToTheEnd) {
  Trial trial(kettle("profit", "{price: 1, storage: tanks}") + "horizon: 9\ntanks: {T: {capacity: 80}}");
  trial.expect_best(80 - 10);
  ASSERT_EQ(trial.schedule().holds.size(), 1U);
  EXPECT_LT(trial.schedule().holds[0].start, trial.schedule().runs[0].end);
}

TEST(Retiming, KeepsTheOrderAndTakesUpTheSlack) {
  Trial trial(two_stages("unlimited", 5));
  const Plan slack{.runs = {{0, 0.1, 2.5, 40}, {1, 3, 3.7, 20}, {1, 4, 4.7, 20}}};
  EXPECT_NEAR(trial.job.offer(slack).value_or(0), -40, 1e-9);
  retime(trial.job, slack);
  EXPECT_NEAR(trial.value(), 100, 1e-6);
  EXPECT_EQ(trial.schedule().runs.size(), 3U);
}

TEST(Retiming, OffersNothingIfTheOrderAdmitsNoSchedule) {
  Trial trial(kettle("makespan", "{demand: {min: 230}}") + "horizon: 20");
  retime(trial.job, {.runs = {{0, 0, 2, 100}, {0, 2, 4, 100}}});
  EXPECT_FALSE(trial.board.best());
}

TEST(LongHorizons, RollingFillsThemAndTheWalkImprovesAPoorStart) {
  // The reactor's 3 h for 100 set the pace, and the last batch takes 2 h to dry.
  Trial rolled(two_stages("unlimited", 20));
  const events::Layout layout(rolled.network);
  const events::Pace pace = events::pace_of(rolled.network);
  events::Drafter drafter(rolled.job, layout);
  ASSERT_TRUE(roll(drafter, pace));
  EXPECT_GE(rolled.value(), 550);

  Trial walked(two_stages("unlimited", 11));
  const events::Layout short_layout(walked.network);
  events::Drafter short_drafter(walked.job, short_layout);
  events::Walk walk(short_drafter, pace);
  walk.consider(short_drafter.mend({}));
  for (int step = 0; step < 200 && walked.value() < 300 - 1e-6; ++step) walk.step();
  EXPECT_NEAR(walked.value(), 300, 1e-6);
}

TEST(LongHorizons, DispatchingKeepsAMakeAndPackPlantBusy) {
  Trial trial(R"(
objective: profit
horizon: 60
units: [K, L]
tanks: {T1: {capacity: 10}, T2: {capacity: 10}}
materials: {I: {storage: tanks}, J: {storage: tanks}, P: {price: 1, demand: {min: 100}}, Q: {price: 1, demand: {min: 100}}}
tasks:
  cook I: {makes: {I: 1}, units: {K: {size: {max: 10}, time: 1, time_per_amount: 0.1}}}
  cook J: {makes: {J: 1}, units: {K: {size: {max: 10}, time: 1, time_per_amount: 0.1}}}
  pack P: {uses: {I: 1}, makes: {P: 1}, units: {L: {rate: {max: 10}}}}
  pack Q: {uses: {J: 1}, makes: {Q: 1}, units: {L: {rate: {max: 10}}}}
changeovers: [{units: [L], time: 0.5}]
)");
  const events::Layout layout(trial.network);
  events::Drafter drafter(trial.job, layout);
  ASSERT_TRUE(dispatch(drafter, 0.05));
  // The kettle has time for 29 full batches before the last must be packed.
  EXPECT_GE(trial.value(), 290 - 1e-6);
}

TEST(Tails, ABatchMustLeaveTimeForItsTakers) {
  Trial trial(two_stages("unlimited", 6.2));
  EXPECT_EQ(events::tails_of(trial.network), (std::vector<double>{0.5, 0}));
  trial.plant.tasks[1].modes[0].way = BatchMode{.max_size = 500, .time = 0.5};
  Trial wide(trial.plant);
  // Two reactions in 5.7 h make 170, where without the tail they would make 200.
  events::bound_by_tails(wide.job);
  EXPECT_NEAR(wide.board.bound(), -170, 1e-6);
  // A batch that frees a full store may be needed though nothing takes its output.
  trial.plant.materials[1].price = -1;
  trial.plant.materials[0].storage = MaterialStorage::own;
  EXPECT_EQ(events::tails_of(compile(trial.plant))[1], 0);
}

TEST(EventModel, HasThePlantsOptimumAndNamesThatDiffer) {
  Trial trial(two_stages("20", 5));
  const EventModel written = event_model(trial.network);
  EXPECT_NEAR(trial.job.pursue(written.model, written.totals, {}).value, -70, 1e-5);
  std::set<std::string> columns;
  std::set<std::string> rows;
  for (const linear::Column& column : written.model.columns)
    EXPECT_TRUE(columns.insert(column.name).second) << column.name;
  for (const linear::Row& row : written.model.rows) EXPECT_TRUE(rows.insert(row.name).second) << row.name;
  EXPECT_TRUE(columns.contains("size.react.R.1.2"));
}

}  // namespace
}  // namespace batchwright::network
