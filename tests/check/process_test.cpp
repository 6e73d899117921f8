#include <cmath>

#include "check/operation.hpp"
#include "written.hpp"

namespace batchwright {
namespace {

using namespace written;

TEST(FlexibleTime, EachBatchIsChargedForItsOwnOpenTime) {
  const Plant plant = plant_of(R"(
calendars: {c: {closed: [[6, 10]]}}
units: {R: {calendar: c}}
flows: {steam: {price: 10}}
products:
  A:
    batches: 2
    recipe:
    - {units: {R: {min: 1, max: 4}}, pausable: true, cost: 12/t, impact: [[1, 0], [4, 3]], uses: {steam: {per_hour: 1}},
       conditions: {heat: 100 - t}}
)");
  Schedule schedule = schedule_of({batch("A-1", {task("R", 0, 2)}), batch("A-2", {task("R", 5, 12)})});
  state_conditions(plant, schedule);
  EXPECT_EQ(schedule.batches[1].tasks[0].conditions, (std::vector<NamedValue>{{"heat", 97}}));
  const CheckReport report = check(plant, schedule);
  EXPECT_EQ(brief(report.violations), "");
  EXPECT_DOUBLE_EQ(report.metrics.at("cost"), 6 + 4 + 50);
  EXPECT_DOUBLE_EQ(report.metrics.at("impact"), 1 + 2);

  schedule.batches[0].tasks[0].conditions[0].value = 97;
  EXPECT_EQ(brief(check(plant, schedule).violations), "conditions A-1/1 heat");
  EXPECT_EQ(faults(plant, {batch("A-1", {task("R", 0, 0.99)}), batch("A-2", {task("R", 1, 5.01)})}),
            "processing_time A-1/1 R; processing_time A-2/1 R");
}

/// At a constant u, b = charge (1 - exp(-u t)). The second stage starts from that b, and halves it in log(2).
class DynamicStages : public testing::Test {
 protected:
  [[nodiscard]] std::string found() const { return brief(check(plant_, schedule_).violations); }
  Task& first() { return schedule_.batches[0].tasks[0]; }
  Profile& profile() { return first().profile.value(); }  // NOLINT(bugprone-unchecked-optional-access)
  Dynamics& dynamics() {
    return plant_.products[0].recipe[0].dynamics.value();
  }  // NOLINT(bugprone-unchecked-optional-access)

  void SetUp() override {
    schedule_ = schedule_of({batch("A-1", {task("R", 0, 1), task("S", 1, 1 + std::log(2))})});
    first().profile = {{0, 1}, {{"u", {1, 1}}}, {}, {{"charge", 2}}};
    schedule_.batches[0].tasks[1].profile = {{0, std::log(2)}};
    schedule_.batches[0].amount = made_;
  }

  const double made_ = 1 - std::exp(-1);
  Plant plant_ = plant_of(R"(
units: [R, S]
tanks: {T: {}}
storage: tanks
models:
  react:
    states: {a: charge, b: 0}
    controls: {u: {min: 0, max: 2}}
    decisions: {charge: {min: 1, max: 2}}
    intermediates: {hump: a*b}
    rates: {a: -u*a, b: u*a}
  decay: {states: {x: 7}, rates: {x: -x}}
products:
  A:
    price: 10
    batches: {max: 1}
    demand: {min: 1}
    shortfall_penalty: 3
    recipe:
    - {units: {R: {min: 0.5, max: 2}}, cost: 1, dynamics: {model: react, cost: charge + t, impact: b}}
    - {units: {S: {min: 0.5, max: 2}}, dynamics: {model: decay, initial: {x: b}, amount: x}}
)");
  Schedule schedule_;
};

TEST_F(DynamicStages, TheProfilesGiveTheMetrics) {
  const CheckReport report = check(plant_, schedule_);
  EXPECT_EQ(brief(report.violations), "");
  EXPECT_NEAR(report.metrics.at("revenue"), 10 * made_, 1e-7);
  EXPECT_NEAR(report.metrics.at("cost"), 1 + 3 + 3 * (1 - made_), 1e-7);
  EXPECT_NEAR(report.metrics.at("impact"), 2 * made_, 1e-7);
}

TEST_F(DynamicStages, AnAmountMustFollowFromTheProfiles) {
  profile().decisions[0].value = 1.99;
  EXPECT_EQ(found(), "amount A-1/0 A");
  EXPECT_NEAR(check(plant_, schedule_).metrics.at("amount"), 0.995 * made_, 1e-7);
}

TEST_F(DynamicStages, DemandIsOnTheAmountMade) {
  plant_.products[0].shortfall_penalty.reset();
  EXPECT_EQ(found(), "demand /0 A");
  plant_.products[0].demand = Demand{0.6, 0.7};
  EXPECT_EQ(found(), "");
  plant_.products[0].demand = Demand{0.5, 0.6};
  EXPECT_EQ(found(), "demand /0 A");
}

TEST_F(DynamicStages, ATankMustTakeTheAmountMade) {
  plant_.products[0].recipe[1].dynamics = Dynamics{"decay"};
  dynamics().amount = "b";
  schedule_.batches[0].amount = 2 * made_;
  first().tank = "T";
  plant_.tanks[0].capacity = 1.3;
  EXPECT_EQ(found(), "");
  plant_.tanks[0].capacity = 1.2;
  EXPECT_EQ(found(), "tank A-1/1 T");
}

TEST_F(DynamicStages, ChoicesStayInTheirRanges) {
  schedule_.batches[0].amount.reset();
  profile().controls[0].values[1] = 2.001;
  profile().decisions[0].value = 0.9;
  EXPECT_EQ(found(), "control A-1/1 u; control A-1/1 charge");
}

TEST_F(DynamicStages, LimitsHoldBetweenTheProfilesPoints) {
  // a*b peaks at 1 at log(2), and ends at 0.93.
  dynamics().limits["hump"].max = 1;
  dynamics().final["hump"].max = 0.94;
  EXPECT_EQ(found(), "");
  dynamics().limits["hump"].max = 0.99;
  dynamics().final["b"].min = 2 * made_ + 0.002;
  EXPECT_EQ(found(), "limit A-1/1 hump; final A-1/1 b");
}

TEST_F(DynamicStages, AProfileThatCannotBeRunIsOneFault) {
  const Profile sound = profile();
  for (const Profile& broken : {Profile{}, Profile{{0, 1}}, Profile{{0, 1}, {{"u", {1}}}, {}, sound.decisions},
                                Profile{{0, 1}, sound.controls}, Profile{{0.5, 1}, sound.controls, {}, sound.decisions},
                                Profile{{0, 2, 1}, {{"u", {1, 1, 1}}}, {}, sound.decisions},
                                Profile{{0, 0.5}, {{"u", {2, 2}}}, {}, sound.decisions}}) {
    first().profile = broken;
    EXPECT_EQ(found(), "profile A-1/1 react");
  }
  first().profile.reset();
  EXPECT_EQ(found(), "profile A-1/1 react");
}

TEST_F(DynamicStages, DivergenceNamesTheStageAndTheState) {
  plant_.models[0].states[0].rate = "a^2";
  const CheckReport report = check(plant_, schedule_);
  ASSERT_EQ(brief(report.violations), "divergence A-1/1 a");
  EXPECT_EQ(report.violations[0].message,
            "A-1 stage 1 cannot follow its profile: 0.5 h into it, the state a grows without bound");
}

TEST_F(DynamicStages, ATaskUnderWayKeepsItsProfile) {
  plant_.progress = {0.5, {{"A-1", "A", {}, {{1, {.unit = "R", .process_end = 1, .profile = profile()}}}}}};
  EXPECT_EQ(found(), "");
  profile().controls[0].values = {0.5, 1.5};
  EXPECT_EQ(found(), "progress A-1/1 R");
}

}  // namespace
}  // namespace batchwright
