#include <gmock/gmock.h>

#include "batchwright/export.hpp"
#include "plants.hpp"

namespace batchwright::network {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

SolveOptions aiming_at(const std::string& objective, std::vector<MetricLimit> limits = {}) {
  SolveOptions options = on_grid();
  options.objective = objective;
  options.limits = std::move(limits);
  return options;
}

Plant kondili_over(double horizon) {
  Plant plant = read_plant("examples/kondili.yaml");
  plant.horizon = horizon;
  for (auto& material : plant.materials) material.initial *= horizon;
  return plant;
}

TEST(NetworkSolve, FindsAHorizonForTheMakespan) {
  // Five full batches are packed from 2 on.
  EXPECT_EQ(proven(mix_and_pack("", "demand: {min: 100}")), 17);
}

TEST(NetworkSolve, TakesRatios) {
  // 40 by 8 beats 20 by 5, and 50 by 10 only equals it.
  EXPECT_NEAR(proven("horizon: 10\n" + mix_and_pack(""), aiming_at("productivity")), 5, 1e-6);
  EXPECT_NEAR(proven("horizon: 7\n" + mix_and_pack("", "price: 7"), aiming_at("profitability")), 30, 1e-6);
  const auto with = [](const std::string& demand) {
    return proven("horizon: 2\nunits: [U]\nmaterials: {P: {" + demand + R"(}}
tasks: {a: {makes: {P: 1}, impact: {per_run: 4, per_amount: 1}, units: {U: {size: {max: 8}, time: 1}}}})",
                  aiming_at("relative_impact"));
  };
  EXPECT_NEAR(with("demand: {min: 1}"), 1.5, 1e-6);
  EXPECT_EQ(with(""), 0);
}

TEST(NetworkSolve, KeepsLimits) {
  const std::string plant = "horizon: 12\n" + mix_and_pack("");
  EXPECT_NEAR(proven(plant, aiming_at("profit", {{.metric = "makespan", .max = 7}})), 30, 1e-6);
  EXPECT_EQ(proven(plant, aiming_at("makespan", {{.metric = "profit", .min = 35}})), 8);
  EXPECT_EQ(proven(plant, aiming_at("makespan", {{.metric = "productivity", .min = 4.2}})), 7);
  const Schedule none = solved(plant_from(plant), aiming_at("makespan", {{.metric = "profit", .min = 500}}));
  EXPECT_EQ(none.status, Status::infeasible);
  EXPECT_THAT(none.conflict, Contains(HasSubstr("profit is to be at least 500")));
}

TEST(NetworkSolve, IsNotMisledByALimitJustPastWhatCanBeReached) {
  // The best by 4 h is 110.5 an hour, which the solver's tolerance all but stretches to the limit. By 6 h it is 122.8.
  const Schedule schedule = solved(read_plant("examples/kondili.yaml"),
                                   aiming_at("makespan", {{.metric = "profitability", .min = 110.5005}}));
  EXPECT_EQ(schedule.status, Status::optimal);
  EXPECT_EQ(schedule.objective->value, 6);
}

TEST(NetworkSolve, NamesTheMaterialAndTheLimitingUnit) {
  const Schedule schedule = solved(plant_from("horizon: 11\n" + mix_and_pack("", "demand: {min: 100}")));
  EXPECT_EQ(schedule.status, Status::infeasible);
  EXPECT_THAT(schedule.conflict, ElementsAre(HasSubstr("'Jar' is at least 100"), HasSubstr("Unit 'Packer'")));
  EXPECT_THAT(schedule.cures, ElementsAre("Lower the demand for 'Jar' to 60.", "Extend the horizon to 17."));
}

TEST(NetworkSolve, NamesAStoreThatOnlyTheGridShowsToBeTooSmall) {
  const Schedule schedule = solved(plant_from("horizon: 8\n" + mix_and_pack("storage: 4", "demand: {min: 30}")));
  EXPECT_EQ(schedule.status, Status::infeasible);
  EXPECT_THAT(schedule.conflict, AllOf(Contains(HasSubstr("'Jar'")), Contains(HasSubstr("only 4 of 'Base'"))));
}

TEST(NetworkSolve, NamesAnOrderThatCannotBeOnTimeWithoutAHorizon) {
  const Schedule schedule = solved(plant_from(mix_and_pack("", "orders: [{id: rush, due: 6, amount: 40}]")));
  EXPECT_EQ(schedule.status, Status::infeasible);
  EXPECT_THAT(schedule.conflict, AllOf(Contains(HasSubstr("Order 'rush'")), Contains(HasSubstr("Unit 'Packer'"))));
  EXPECT_THAT(schedule.cures, Contains(HasSubstr("'rush' leave as late as 8")));
}

TEST(NetworkSolve, NamesAFeedThatRunsOut) {
  const Schedule schedule = solved(plant_from(R"(units: [U]
materials: {F: {initial: 5}, P: {demand: {min: 6}}}
tasks: {a: {uses: {F: 1}, makes: {P: 1}, units: {U: {size: {max: 2}, time: 1}}}})"));
  EXPECT_THAT(schedule.conflict, ElementsAre(HasSubstr("'P'"), HasSubstr("No task makes 'F'")));
}

TEST(NetworkSolve, RepeatsUnderAWorkLimit) {
  SolveOptions options = on_grid(150);
  options.effort.threads = 2;
  const Schedule first = solved(kondili_over(30), options);
  EXPECT_GT(*first.objective->value, 0);
  EXPECT_EQ(solved(kondili_over(30), options), first);
}

TEST(NetworkSolve, NeverEndsWorseThanItsStart) {
  SolveOptions options = on_grid(1);
  options.start_from = solved(plant_from("objective: profit\nhorizon: 8\n" + mix_and_pack("")));
  const Plant plant = plant_from("objective: profit\nhorizon: 500\n" + mix_and_pack(""));
  EXPECT_GE(*solved(plant, options).objective->value, 40);
  options.start_from->runs.front().amount = 99;
  EXPECT_THAT(solve(plant, options).notes, Contains(HasSubstr("not valid")));
}

TEST(NetworkSolve, StopsWhenAskedWithAValidSchedule) {
  SolveOptions options{.effort = {.threads = 2}};
  options.effort.on_update = [](const Update& update) { return !update.best; };
  EXPECT_EQ(solved(kondili_over(100), options).status, Status::feasible);
}

TEST(NetworkSolve, RefusesByNameWhatDoesNotApply) {
  const auto solving = [](const SolveOptions& options) {
    return [options] { solve(plant_from(mix_and_pack("", "demand: {min: 1}")), options); };
  };
  EXPECT_THAT(solving({.objective = "profit"}), ThrowsMessage<InputError>(HasSubstr("horizon")));
  EXPECT_THAT(solving({.objective = "earliness"}), ThrowsMessage<InputError>(HasSubstr("'earliness'")));
  EXPECT_THAT(solving({.engine = Engine::cpsat}), ThrowsMessage<InputError>(HasSubstr("engine")));
  EXPECT_THAT([] { solve(read_plant("examples/swap.yaml"), {.engine = Engine::grid}); },
              ThrowsMessage<InputError>(HasSubstr("network")));
}

TEST(NetworkExport, WritesTheGridWithWholeCounts) {
  const Plant plant = plant_from("objective: profit\nhorizon: 8\n" + mix_and_pack("storage: 4"));
  EXPECT_THAT(export_model(plant), AllOf(HasSubstr("The grid is exact"), HasSubstr("Maximize"), HasSubstr("Generals"),
                                         HasSubstr("0 <= stock.Base.3 <= 4"), HasSubstr("run.Pack.Packer.5"),
                                         Not(HasSubstr("run.Pack.Packer.6")), Not(HasSubstr("inf"))));
  EXPECT_THAT(export_model(plant, {.format = ModelFormat::mps}), HasSubstr(" UP BOUND stock.Base.3 4"));
  EXPECT_THAT([&] { export_model(plant, {.objective = "productivity"}); },
              ThrowsMessage<InputError>(HasSubstr("ratio")));
  EXPECT_THAT([&] { export_model(plant, {.formulation = Formulation::general_precedence}); },
              ThrowsMessage<InputError>(HasSubstr("formulation")));
}

}  // namespace
}  // namespace batchwright::network
