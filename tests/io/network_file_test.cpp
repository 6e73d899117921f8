#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "batchwright/files.hpp"
#include "batchwright/reschedule.hpp"
#include "refusal.hpp"
#include "support/random_network.hpp"

namespace batchwright {
namespace {

using testing::HasSubstr;

constexpr auto kEveryNetworkKey = R"(
start: 2026-03-02 06:00
horizon: 48
objective: profit
units: {R: {last_product: cook}, L: }
tanks: {T: {capacity: 20, holds: [sauce], last_product: sauce, from: R, to: L}}
resources: {steam: {capacity: 9}}
materials:
  water: {initial: unlimited, price: 0.1}
  paste: {initial: 5, storage: 40, deliveries: [{at: 2026-03-02 10:30, amount: 30}]}
  sauce: {storage: tanks}
  vapour: {storage: none, demand: 0}
  jars: {price: 4, demand: {min: 2}, orders: [{id: 007, due: 1 d, amount: 8, lateness_price: 3}]}
tasks:
  cook:
    uses: {water: 0.4, paste: 0.6}
    makes: {sauce: 0.9, vapour: {share: 0.1, after: 30 min}}
    runs: {max: 3}
    cost: 7
    needs: {steam: {per_run: 1, per_amount: 0.2}}
    units: {R: {size: {min: 5, max: 20}, time: 2, time_per_amount: 3 min, impact: {per_amount: 2}}}
  fill:
    uses: {sauce: 1}
    makes: {jars: 1}
    units: {L: {rate: 6, min_time: 1}}
)";

/// The lines are added to the task, or at the top if they are not indented.
std::string small_network(const std::string& more, const std::string& mode = "{size: {max: 5}, time: 1}",
                          const std::string& material = "{}") {
  return "units: [U, V]\nmaterials:\n  F: {initial: unlimited}\n  P: " + material +
         "\ntasks:\n  make:\n    uses: {F: 1}\n    makes: {P: 1}\n    units: {U: " + mode + "}\n" + more + "\n";
}

std::string network_refusal(const std::string& text) {
  return refusal_of([&] { parse_plant(text, "plant.yaml"); });
}

TEST(NetworkFile, ReadsEveryKey) {
  std::vector<Diagnostic> warnings;
  const Plant plant = parse_plant(kEveryNetworkKey, "", &warnings);
  EXPECT_TRUE(warnings.empty());
  EXPECT_EQ(plant.materials,
            (std::vector<Material>{{.name = "water", .unlimited = true, .price = 0.1},
                                   {"paste", 5, false, MaterialStorage::own, 40, 0, {}, {{4.5, 30}}},
                                   {.name = "sauce", .storage = MaterialStorage::tanks},
                                   {.name = "vapour", .storage = MaterialStorage::none, .demand = {0, 0}},
                                   {.name = "jars", .price = 4, .demand = {2}, .orders = {{"007", 24, 8, 3}}}}));
  const NetworkTask cook{"cook",
                         {{"water", 0.4}, {"paste", 0.6}},
                         {{"sauce", 0.9}, {"vapour", 0.1, 0.5}},
                         {{"R", BatchMode{5, 20, 2, 0.05}, {}, {0, 2}}},
                         3,
                         {7},
                         {},
                         {{"steam", {1, 0.2}}}};
  const NetworkTask fill{"fill", {{"sauce", 1}}, {{"jars", 1}}, {{"L", ContinuousMode{6, 6, 1}}}};
  EXPECT_EQ(plant.tasks, (std::vector{cook, fill}));
}

TEST(NetworkFile, LosesNothingOnTheWayBack) {
  std::vector<Plant> plants{parse_plant(kEveryNetworkKey)};
  for (int seed = 0; seed < 200; ++seed) plants.push_back(support::random_network(seed));
  for (const Plant& plant : plants) {
    EXPECT_EQ(parse_plant(to_yaml(plant)), plant) << to_yaml(plant);
    EXPECT_EQ(parse_plant(to_json(plant)), plant) << to_json(plant);
  }
}

TEST(NetworkFile, RefusesByNameWhatDoesNotApply) {
  for (const auto& [text, key] :
       std::vector<std::pair<std::string, std::string>>{{"products: {A: {recipe: [{units: {U: 1}}]}}", "products"},
                                                        {"orders: [{id: 1, product: P}]", "orders"},
                                                        {"storage: zero_wait", "storage"},
                                                        {"sequence: same", "sequence"},
                                                        {"swaps: allowed", "swaps"},
                                                        {"cleaning: per_batch", "cleaning"},
                                                        {"pins: [{batch: make-1, stage: 1, unit: U}]", "pins"},
                                                        {"progress: {now: 1}", "progress"},
                                                        {"flows: {steam: {price: 1}}", "flows"},
                                                        {"categories: {climate: }", "categories"},
                                                        {"objective: earliness", "earliness"},
                                                        {"tanks: {T: {max_dirty_hold: 1}}", "max_dirty_hold"},
                                                        {"tanks: {T: {max_clean_hold: 1}}", "max_clean_hold"},
                                                        {"changeovers: [{time: 1, every: 2}]", "every"}}) {
    const std::string message = network_refusal(small_network(text));
    EXPECT_TRUE(is_only(message, "`" + key + "` does not apply to a network plant"));
    EXPECT_THAT(message, HasSubstr("plant.yaml:10: "));
  }
  EXPECT_THAT(refusal_of([] { parse_events("now: 1", parse_plant(small_network(""))); }),
              HasSubstr("`reschedule` does not apply to a network plant"));
}

TEST(NetworkFile, ExplainsABadMode) {
  for (const auto& [mode, words] : std::vector<std::pair<std::string, std::string>>{
           {"3", ":9: tasks.make.units.U: expected a mode"},
           {"{time: 1}", "nothing limits the size"},
           {"{size: 4}", "a batch must take some time"},
           {"{size: {min: 6, max: 5}, time: 1}", "`min` is 6, which is more than `max`, 5"},
           {"{size: 4, time: 1, min_time: 1}", "`min_time` is for a continuous mode"},
           {"{rate: 4, time: 1}", "`time` is for a batch"},
           {"{rate: {min: 4}}", "the rate has no `max`"},
           {"{rate: 0}", "must be more than 0"},
           {"{rate: 1, min_tme: 1}", "Did you mean 'min_time'?"}}) {
    EXPECT_TRUE(is_only(network_refusal(small_network("", mode)), words));
  }
}

TEST(NetworkFile, ExplainsABadMaterial) {
  for (const auto& [material, words] : std::vector<std::pair<std::string, std::string>>{
           {"{initial: plenty}", ":4: materials.P.initial: expected an amount, or `unlimited`"},
           {"{storage: zero_wait}", "expected a capacity"},
           {"{storage: -1}", "-1 is negative"},
           {"{initial: unlimited, demand: 5}", "`demand` does not apply"},
           {"{deliveries: [{at: 11, amount: 1}]}", "11 is after the horizon, 10"},
           {"{orders: [{id: 1, due: 1, amount: 1}, {id: 1, due: 2, amount: 1}]}", "duplicate order '1'"},
           {"{orders: [{id: 1, amount: 1}]}", "`due` is missing"}}) {
    EXPECT_TRUE(is_only(network_refusal(small_network("horizon: 10", "{rate: 1}", material)), words));
  }
}

TEST(NetworkFile, ExplainsANameInTheWrongPlace) {
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
           {"    needs: {crew: 1}", "unknown resource 'crew'"},
           {"    runs: 2", "`runs: {max: 2}`"},
           {"  pack: {uses: {Q: 1}, units: {V: {rate: 1}}}", "unknown material 'Q'"},
           {"  pack: {makes: {P: {share: 1, after: 1}}, units: {V: {rate: 1}}}", "`after` is for batches"},
           {"  pack: {uses: {P: {share: 1, after: 1}}, units: {V: {size: 1, time: 1}}}", "`after` is for outputs"},
           {"tanks: {T: {holds: [make]}}", "'make' is not a material"},
           {"changeovers: [{time: {P: {idle: 1}}}]", "'P' is never in the vessels of this entry"},
           {"changeovers: [{time: {make: {mak: 1}}}]", "unknown task or material 'mak'"}}) {
    EXPECT_TRUE(is_only(network_refusal(small_network(text)), words));
  }
  const std::string half_piped =
      small_network("tanks: {T: {from: [U]}}", "{rate: 1}, V: {rate: 1}", "{storage: tanks}");
  EXPECT_TRUE(is_only(network_refusal(half_piped), "V makes P and is not here"));
  EXPECT_TRUE(is_only(network_refusal("units: [U]\nmaterials: {M: }"), "materials, but no tasks"));
}

TEST(NetworkFile, WritesAndReadsASchedule) {
  const Schedule schedule{.status = Status::feasible,
                          .runs = {{"cook", "R", 0, 2.5, 10}, {"fill", "L", 2.5, 4, 9, {{2.5, 4, 6}}}},
                          .holds = {{"T", "sauce", 2.5, 4}},
                          .shipments = {{"007", 25}}};
  EXPECT_EQ(parse_schedule(to_json(schedule)), schedule);
  EXPECT_EQ(to_csv(parse_plant(kEveryNetworkKey), schedule),
            "kind,unit,task,material,order,amount,rate,start,end,from,to,method,start_date,end_date\n"
            "run,R,cook,,,10,,0,2.5,,,,2026-03-02 06:00:00,2026-03-02 08:30:00\n"
            "run,L,fill,,,9,,2.5,4,,,,2026-03-02 08:30:00,2026-03-02 10:00:00\n"
            "rate,L,fill,,,,6,2.5,4,,,,2026-03-02 08:30:00,2026-03-02 10:00:00\n"
            "hold,T,,sauce,,,,2.5,4,,,,2026-03-02 08:30:00,2026-03-02 10:00:00\n"
            "delivery,,,paste,,30,,4.5,4.5,,,,2026-03-02 10:30:00,2026-03-02 10:30:00\n"
            "shipment,,,jars,007,8,,25,25,,,,2026-03-03 07:00:00,2026-03-03 07:00:00\n");
}

}  // namespace
}  // namespace batchwright
