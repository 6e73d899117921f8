#include "network/events/campaigns.hpp"

#include <algorithm>

#include "trial.hpp"

namespace batchwright::network {
namespace {

const std::string kMixAndPack = R"(
objective: profit
horizon: 10
units: {M: {}, L1: {}, L2: {available_from: 4}}
materials: {I: {storage: none}, P: {price: 1}, Q: {price: 1}}
tasks:
  mix: {makes: {I: 1}, runs: {max: 1}, units: {M: {rate: {max: 10}}}}
  pack P: {uses: {I: 1}, makes: {P: 1}, runs: {max: 1}, units: {L1: {rate: {max: 4}}}}
  pack Q: {uses: {I: 1}, makes: {Q: 1}, runs: {max: 1}, units: {L2: {rate: {max: 5}}}}
)";

/// One mixer at a fixed rate serves two slow lines, each from an intermediate of its own.
std::string two_intermediates(const std::string& storage, const std::string& rest = "") {
  return R"(
objective: makespan
horizon: 30
units: [M, L1, L2]
materials:
  I: {storage: )" +
         storage + R"(}
  J: {storage: )" +
         storage + R"(}
  P: {demand: {min: 40}}
  Q: {demand: {min: 40}}
tasks:
  mix I: {makes: {I: 1}, runs: {max: 1}, units: {M: {rate: 20}}}
  mix J: {makes: {J: 1}, runs: {max: 1}, units: {M: {rate: 20}}}
  pack P: {uses: {I: 1}, makes: {P: 1}, runs: {max: 1}, units: {L1: {rate: {max: 5}}}}
  pack Q: {uses: {J: 1}, makes: {Q: 1}, runs: {max: 1}, units: {L2: {rate: {max: 5}}}}
)" + rest;
}

TEST(Campaigns, ARateChangesOnTheWay) {
  // 4 an hour for 10 h, and 5 for 6 h.
  Trial trial(kMixAndPack);
  solve_by_events(trial.job);
  EXPECT_NEAR(trial.value(), 70, 1e-6);
  EXPECT_TRUE(trial.board.optimal());
  const auto mix = std::ranges::find(trial.schedule().runs, "mix", &TaskRun::task);
  EXPECT_EQ(mix->rates, (std::vector<RateStep>{{0, 4, 4}, {4, 10, 9}}));
}

TEST(Campaigns, ASketchThatPromisesTooMuchIsMadeTrue) {
  // A mixer of 7 cannot keep up with both lines: 4 * 4 + 7 * 6.
  Plant plant = parse_plant("format: 1\n" + kMixAndPack);
  std::get<ContinuousMode>(plant.tasks[0].modes[0].way).max_rate = 7;
  Trial(plant).expect_best(58);
}

TEST(Campaigns, StorageOfTheirOwnLetsTheLinesRunTogether) {
  // The second line starts when the first mix ends, at 2, and takes 8 h.
  Trial(two_intermediates("30")).expect_best(10);
}

TEST(Campaigns, ATankPassesFromOneMaterialToAnother) {
  // The tank is empty of the first at 8.
  Trial trial(two_intermediates("tanks", "tanks: {T: {capacity: 30}}"));
  trial.expect_best(16);
  ASSERT_EQ(trial.schedule().holds.size(), 2U);
  EXPECT_NE(trial.schedule().holds[0].material, trial.schedule().holds[1].material);
}

TEST(Campaigns, ATankIsCleanedBetweenMaterials) {
  Trial(two_intermediates("tanks", "tanks: {T: {capacity: 30}}\nchangeovers: [{units: [T], time: 1.5}]"))
      .expect_best(17.5);
}

TEST(Campaigns, AMaterialTakesTwoTanksIfOneIsTooSmall) {
  Trial trial(two_intermediates("tanks", "tanks: {T1: {capacity: 15}, T2: {capacity: 15}}"));
  trial.expect_best(16);
  EXPECT_EQ(trial.schedule().holds.size(), 4U);
}

TEST(Campaigns, TooLittleStorageIsProvenInfeasible) {
  // A mix of 40 takes 2 h, in which its line packs 10.
  Trial trial(two_intermediates("29"));
  solve_by_events(trial.job);
  EXPECT_TRUE(trial.board.infeasible());
}

TEST(Campaigns, ATaskRunsSeveralTimesToKeepALineFed) {
  // The line never stops if the mixer fills the store again and again. A run adds 8 an hour, for 1 h to 1.5 h.
  Trial trial(R"(
objective: profit
horizon: 9
units: [M, L]
materials: {I: {storage: 12}, P: {price: 1}}
tasks:
  mix: {makes: {I: 1}, cost: 1, units: {M: {rate: 10, min_time: 1}}}
  pack: {uses: {I: 1}, makes: {P: 1}, units: {L: {rate: {max: 2}}}}
)");
  // One run gives 15, and two all of the 18 that the line can pack.
  trial.expect_best(18 - 2);
}

TEST(Campaigns, AMinimumRunLengthAndAChangeoverTakeTheirTime) {
  // B is needed, and so takes 3 h; with the cleaning that leaves A 6 h.
  Trial(R"(
objective: profit
horizon: 10
units: [L]
materials: {A: {price: 2}, B: {price: 1, demand: {min: 1}}}
tasks:
  a: {makes: {A: 1}, units: {L: {rate: {max: 1}}}}
  b: {makes: {B: 1}, units: {L: {rate: {max: 1}, min_time: 3}}}
changeovers: [{time: {a: {b: 1}, b: {a: 2}}}]
)")
      .expect_best(6 * 2 + 3);
}

TEST(Campaigns, AnEmptyRunBridgesAForbiddenSuccession) {
  Trial trial(R"(
horizon: 10
units: [L]
materials: {A: {demand: {min: 2}}, B: {demand: {min: 3}}, W: {demand: {max: 0}}}
tasks:
  a: {makes: {A: 1}, runs: {max: 1}, units: {L: {rate: 1}}}
  b: {makes: {B: 1}, runs: {max: 1}, units: {L: {rate: 1}}}
  rinse: {makes: {W: 1}, runs: {max: 1}, units: {L: {rate: {max: 1}, min_time: 0.5}}}
changeovers: [{time: {a: {b: forbidden}, b: {a: forbidden}}}]
)");
  solve_by_events(trial.job);
  EXPECT_NEAR(trial.value(), 5.5, 1e-6);
  EXPECT_TRUE(trial.board.optimal());
}

TEST(Campaigns, RatesShareAUtility) {
  // Steam of 10: A takes 2 for each amount and B 1, so B runs flat out at 6, and A at 2.
  Trial(R"(
objective: profit
horizon: 5
units: [L1, L2]
resources: {steam: {capacity: 10}}
materials: {A: {price: 1}, B: {price: 1}}
tasks:
  a: {makes: {A: 1}, needs: {steam: {per_amount: 2}}, units: {L1: {rate: {max: 6}}}}
  b: {makes: {B: 1}, needs: {steam: {per_amount: 1}}, units: {L2: {rate: {max: 6}}}}
)")
      .expect_best(5 * (6 + 2));
}

TEST(Campaigns, TheModelBoundsThePlantOnlyIfItHasEveryRun) {
  const auto bounds = [](const std::string& text) {
    const Trial trial(text);
    const events::Layout layout(trial.network);
    return events::CampaignModel(layout, 1).bounds_the_plant();
  };
  EXPECT_TRUE(bounds(two_intermediates("30")));
  EXPECT_FALSE(bounds(two_intermediates("tanks", "tanks: {T: {capacity: 30}}")));
  std::string unlimited = two_intermediates("30");
  const std::string limit = "runs: {max: 1}, ";
  unlimited.erase(unlimited.find(limit), limit.size());
  EXPECT_FALSE(bounds(unlimited));
}

}  // namespace
}  // namespace batchwright::network
