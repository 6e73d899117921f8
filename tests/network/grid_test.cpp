#include <gmock/gmock.h>

#include "network/grid/clock.hpp"
#include "plants.hpp"

namespace batchwright::network {
namespace {

std::string for_profit(double horizon) { return "objective: profit\nhorizon: " + std::to_string(horizon) + "\n"; }

/// One unit makes 10 of A or of B in 2.
std::string two_products(const std::string& unit = "") {
  return "units: {U: {" + unit + R"(}}
materials: {A: {demand: {min: 10}}, B: {demand: {min: 10}}}
tasks:
  a: {makes: {A: 1}, units: {U: {size: {max: 10}, time: 2}}}
  b: {makes: {B: 1}, units: {U: {size: {max: 10}, time: 2}}}
)";
}

std::optional<double> exact_step(const std::string& text) {
  const Plant plant = plant_from(text);
  const std::optional<grid::Clock> clock = grid::exact_clock(compile(plant));
  return clock ? std::optional(clock->step) : std::nullopt;
}

TEST(Clock, IsExactAtTheCommonStepOfAllThatMakesARunWait) {
  EXPECT_EQ(exact_step("horizon: 9.3\n" + two_products()), 2);
  EXPECT_EQ(exact_step("horizon: 9\n" + two_products("available_from: 0.5")), 0.5);
  EXPECT_EQ(exact_step("horizon: 9\n" + two_products("downtime: [[2.3, 5]]")), 1);
  EXPECT_EQ(exact_step("horizon: 9\nchangeovers: [{time: 0.25}]\n" + two_products()), 0.25);
  EXPECT_EQ(exact_step("horizon: 9\n" + mix_and_pack("deliveries: [{at: 1.5, amount: 1}]")), 0.5);
}

TEST(Clock, IsNotExactWhereADurationIsADecision) {
  const auto with = [](const std::string& mode) {
    return exact_step("horizon: 9\nunits: [U]\nmaterials: {A: {}}\ntasks: {a: {makes: {A: 1}, units: {U: {" + mode +
                      "}}}}");
  };
  EXPECT_EQ(with("size: {max: 10}, time: 1, time_per_amount: 0.2"), std::nullopt);
  EXPECT_EQ(with("rate: 3"), std::nullopt);
  EXPECT_EQ(with("size: 10, time: 1, time_per_amount: 0.2"), 3);
}

TEST(Clock, RoundsToAStepThatLosesNothingIfThereIsOne) {
  const Plant plant = plant_from(R"(horizon: 40
units: [U, V]
materials: {A: {}}
tasks: {a: {makes: {A: 1}, units: {U: {rate: 3}, V: {size: {max: 1}, time: 3}}}, b: {makes: {A: 1}, units: {V: {size: {max: 1}, time: 4}}}})");
  EXPECT_EQ(grid::rounded_clocks(compile(plant)).front().step, 1);
}

TEST(Grid, SolvesKondilisNetwork) {
  const Schedule schedule = solved(read_plant("examples/kondili.yaml"));
  EXPECT_EQ(schedule.status, Status::optimal);
  EXPECT_NEAR(*schedule.objective->value, 2744.375, 1e-4);
}

TEST(Grid, KeepsStockWithinItsStore) {
  // Packing starts at 2 and 5 with 20 each; with no store, each gets only the 10 that arrive at that instant.
  EXPECT_NEAR(proven(for_profit(8) + mix_and_pack("")), 40, 1e-6);
  EXPECT_NEAR(proven(for_profit(8) + mix_and_pack("storage: 4")), 28, 1e-6);
  EXPECT_NEAR(proven(for_profit(8) + mix_and_pack("storage: none")), 20, 1e-6);
}

TEST(Grid, UsesAnOutputFromWhenItArrives) {
  const auto with = [](const std::string& output) {
    return proven(for_profit(5) +
                  "units: [U, V]\nmaterials: {I: {}, P: {price: 1}}\ntasks:\n  a: {makes: {I: " + output +
                  "}, units: {U: {size: {max: 10}, time: 2}}}\n"
                  "  b: {uses: {I: 1}, makes: {P: 1}, units: {V: {size: {max: 99}, time: 2}}}");
  };
  EXPECT_NEAR(with("1"), 10, 1e-6);
  EXPECT_NEAR(with("{share: 1, after: 1}"), 20, 1e-6);
  EXPECT_NEAR(with("{share: 1, after: 4}"), 0, 1e-6);
}

TEST(Grid, GoesRoundARecycle) {
  // Half of each batch comes back: 8, then 4, then 2 give 4 + 2 + 1.
  EXPECT_NEAR(proven(for_profit(3) + R"(units: [U]
materials: {F: {initial: 8}, P: {price: 1}}
tasks: {a: {uses: {F: 1}, makes: {F: 0.5, P: 0.5}, units: {U: {size: {max: 10}, time: 1}}}})"),
              7, 1e-6);
}

TEST(Grid, SharesRunsAmongIdenticalUnits) {
  const auto with = [](const std::string& top, const std::string& task) {
    const std::string mode = "{size: {min: 6, max: 10}, time: 2}";
    return proven(for_profit(4) + top + "units: [U, V, W]\nmaterials: {P: {price: 1}}\ntasks: {a: {makes: {P: 1}, " +
                  task + "units: {U: " + mode + ", V: " + mode + ", W: " + mode + "}}}");
  };
  EXPECT_NEAR(with("", ""), 60, 1e-6);
  EXPECT_NEAR(with("", "runs: {max: 5}, "), 50, 1e-6);
  EXPECT_NEAR(with("resources: {crew: {capacity: 2}}\n", "needs: {crew: 1}, "), 40, 1e-6);
  // Two at once take 2 of the 17, and leave 15 for their sizes; a third would need 3 + 18.
  EXPECT_NEAR(with("resources: {steam: {capacity: 17}}\n", "needs: {steam: {per_run: 1, per_amount: 1}}, "), 30, 1e-6);
}

TEST(Grid, OrdersRunsByTheirChangeovers) {
  EXPECT_EQ(proven("changeovers: [{time: {a: {b: 3}, b: {a: 1}}}]\n" + two_products()), 5);
  EXPECT_EQ(proven("changeovers: [{time: {a: {b: 3}, b: {a: forbidden}}}]\n" + two_products()), 7);
  EXPECT_EQ(proven("changeovers: [{time: {a: {b: 3}, b: {a: 1}}}]\n" + two_products("last_product: a")), 7);
  EXPECT_EQ(proven("changeovers: [{time: {idle: {a: 1, b: 2}, a: {idle: 1}, b: {idle: 3}}}]\n" + two_products()), 7);
}

TEST(Grid, ChoosesTheCheapMethodWhenThereIsTime) {
  const std::string rest =
      "objective: cost\nchangeovers: [{method: steam, time: 1, cost: 9}, "
      "{method: water, time: 3, cost: 2}]\n" +
      two_products();
  EXPECT_EQ(proven("horizon: 6\n" + rest), 9);
  EXPECT_EQ(proven("horizon: 7\n" + rest), 2);
}

TEST(Grid, TakesAnEmptyRunAsABridgeButNoOther) {
  const auto with = [](const std::string& time) {
    return solved(plant_from("horizon: 20\nchangeovers: [{time: {a: {b: " + time + "}, b: {a: " + time + "}}}]\n" +
                             two_products() +
                             "  rinse: {makes: {A: 1}, uses: {B: 1}, units: {U: {size: {max: 1}, time: 1}}}"));
  };
  EXPECT_EQ(with("9").objective->value, 5);
  EXPECT_THAT(with("9").runs, testing::SizeIs(3));
  EXPECT_THAT(with("0").runs, testing::SizeIs(2));
}

TEST(Grid, WaitsOutDowntimeAndClosedHours) {
  EXPECT_EQ(proven(two_products("downtime: [[3, 6]]")), 8);
  // a from 0 to 2, the cleaning from 2 to 3, and b in the next open stretch.
  EXPECT_EQ(
      proven("calendars: {days: {closed: [[3, 10]]}}\nchangeovers: [{time: 1}]\n" + two_products("calendar: days")),
      12);
  EXPECT_EQ(
      proven("calendars: {days: {closed: [[3, 10]]}}\nchangeovers: [{time: 2}]\n" + two_products("calendar: days")),
      14);
}

TEST(Grid, PassesATankFromOneMaterialToAnother) {
  const auto with = [](const std::string& tanks) {
    return proven("horizon: 9\ntanks: " + tanks + R"(
units: [M, N, L]
materials: {I: {storage: tanks}, J: {storage: tanks}, P: {demand: {min: 30}}, Q: {demand: {min: 30}}}
tasks:
  i: {makes: {I: 1}, units: {M: {size: {max: 10}, time: 1}}}
  j: {makes: {J: 1}, units: {N: {size: {max: 10}, time: 1}}}
  p: {uses: {I: 1}, makes: {P: 1}, units: {L: {size: 30, time: 1}}}
  q: {uses: {J: 1}, makes: {Q: 1}, units: {L: {size: 30, time: 1}}})");
  };
  // I is held from 1 to 3. With one tank, J can be held only from 3 to 5.
  EXPECT_EQ(with("{T: {capacity: 20}, S: {capacity: 20}}"), 5);
  EXPECT_EQ(with("{T: {capacity: 20}}"), 6);
}

TEST(Grid, ShipsLateWhatIsCheapestToDelay) {
  // The feed comes at 1, so the batches end at 3 and 5: the dear order is 1 late, and the cheap one 3.
  const Schedule schedule = solved(plant_from(R"(objective: cost
horizon: 9
units: [U]
materials:
  F: {deliveries: [{at: 1, amount: 20}]}
  P: {orders: [{id: cheap, due: 2, amount: 10, lateness_price: 1}, {id: dear, due: 2, amount: 10, lateness_price: 5}]}
tasks: {a: {uses: {F: 1}, makes: {P: 1}, units: {U: {size: {max: 10}, time: 2}}}})"));
  EXPECT_EQ(schedule.status, Status::optimal);
  EXPECT_EQ(schedule.objective->value, 8);
  EXPECT_THAT(schedule.shipments, testing::UnorderedElementsAre(Shipment{"cheap", 5}, Shipment{"dear", 3}));
}

TEST(Grid, RoundsUpWhereItIsNotExactAndProvesOnlyTheTotals) {
  // Mixing flows at 5, so a batch of 10 can start at 2 and at 4. The totals allow three batches.
  const Schedule schedule = solved(plant_from(for_profit(6) + R"(units: [M, L]
materials: {I: {storage: 10}, P: {price: 1}}
tasks:
  mix: {makes: {I: 1}, units: {M: {rate: {max: 5}}}}
  pack: {uses: {I: 1}, makes: {P: 1}, units: {L: {size: {max: 10}, time: 2}}})"),
                                   on_grid(200));
  EXPECT_EQ(schedule.status, Status::feasible);
  EXPECT_NEAR(*schedule.objective->value, 20, 1e-6);
  EXPECT_NEAR(*schedule.objective->bound, 30, 1e-6);
}

TEST(Grid, RollsOverALongHorizon) {
  // Packing runs full from 2 on, 100 times.
  const Schedule schedule = solved(plant_from(for_profit(302) + mix_and_pack("storage: 10")), on_grid(1500));
  EXPECT_GE(*schedule.objective->value, 0.99 * 2000);
  EXPECT_GE(*schedule.objective->bound, 2000 - 1e-6);
}

}  // namespace
}  // namespace batchwright::network
