#include <gtest/gtest.h>

#include <cmath>

#include "batchwright/files.hpp"

namespace batchwright {
namespace {

Plant sound_plant() {
  return parse_plant(R"(
units: [U1, U2]
storage: tanks
tanks: {T: }
products:
  A: {batches: {min: 1, max: 2}, recipe: [{units: {U1: 2}}, {units: {U2: 3}}]}
  B: {recipe: [{units: {U2: 1}}]}
orders: [{id: O, product: B, batches: 2}]
changeovers: [{time: 1}]
)");
}

/// One change to the sound plant, and the only finding that it must bring.
struct Case {
  const char* key;
  const char* words;
  void (*spoil)(Plant&);
};

void expect_only(const std::vector<Diagnostic>& found, const Case& expected) {
  ASSERT_EQ(found.size(), 1U) << expected.key << ": " << InputError(found).what();
  EXPECT_EQ(found[0].key, expected.key);
  EXPECT_NE(to_string(found[0]).find(expected.words), std::string::npos) << to_string(found[0]);
}

std::vector<Diagnostic> errors_in(const Plant& plant) {
  try {
    validate(plant);
  } catch (const InputError& error) {
    return error.diagnostics();
  }
  return {};
}

void expect_errors(std::initializer_list<Case> cases) {
  for (const Case& each : cases) {
    Plant plant = sound_plant();
    each.spoil(plant);
    expect_only(errors_in(plant), each);
  }
}

Stage& first_stage(Plant& plant) { return plant.products[0].recipe[0]; }

StartedBatch started(const std::string& id) { return {id, "B", "O", {{1, {"U2", 0, 1}}}}; }

TEST(Validate, ASoundPlantHasNoFindings) { EXPECT_TRUE(validate(sound_plant()).empty()); }

TEST(Validate, RefusesBadNumbers) {
  expect_errors({
      {"horizon", "not a finite", [](Plant& p) { p.horizon = NAN; }},
      {"horizon", "too large", [](Plant& p) { p.horizon = 1e12; }},
      {"products.A.recipe[1].units.U1", "negative", [](Plant& p) { first_stage(p).units[0].time = -1; }},
      {"products.A.price", "not a finite", [](Plant& p) { p.products[0].price = INFINITY; }},
      {"products.A.batch_size", "more than 0", [](Plant& p) { p.products[0].batch_size = 0; }},
      {"products.A.batches", "min 3 is more than max 2", [](Plant& p) { p.products[0].batches->min = 3; }},
      {"units.U1.downtime[1]", "before it begins",
       [](Plant& p) {
         p.units[0].downtime = {{5, 4}};
       }},
      {"orders[1].weight", "negative", [](Plant& p) { p.orders[0].weight = -1; }},
      {"orders[1].amount", "not both", [](Plant& p) { p.orders[0].amount = 3; }},
      {"orders[1]", "The most is 200000", [](Plant& p) { p.orders[0].batches = 1'000'000'000; }},
      {"changeovers[1].every", "more than 0", [](Plant& p) { p.changeovers[0].every = 0; }},
      {"changeovers[1].time.A.B", "negative",
       [](Plant& p) {
         p.changeovers[0].time = PairMatrix{{"A", {{"B", -1}}}};
       }},
      {"products.A.recipe[1].cost", "no finite value at t = 2", [](Plant& p) { first_stage(p).cost = "1/(t - 2)"; }},
      {"products.A.recipe[1].cost[2]", "does not come after",
       [](Plant& p) {
         first_stage(p).cost = std::vector<std::pair<double, double>>{{2, 0}, {1, 0}};
       }},
  });
}

TEST(Validate, RefusesBadNames) {
  expect_errors({
      {"objective", "Did you mean 'profit'?", [](Plant& p) { p.objective = "proft"; }},
      {"units.U1", "duplicate unit", [](Plant& p) { p.units.push_back(p.units[0]); }},
      {"tanks.U1", "also the name of a unit", [](Plant& p) { p.tanks[0].name = "U1"; }},
      {"tanks.T.from.U9", "unknown unit",
       [](Plant& p) {
         p.tanks[0].from = std::vector<std::string>{"U1", "U9"};
       }},
      {"products.A.recipe[1].units.T", "is a tank", [](Plant& p) { first_stage(p).units[0].unit = "T"; }},
      {"products.A.recipe[1].needs.crew", "has no resource", [](Plant& p) { first_stage(p).needs["crew"] = 1; }},
      {"products.A.uses.steam", "has no flow", [](Plant& p) { p.products[0].uses["steam"] = {1}; }},
      {"products.idle", "cannot be called 'idle'", [](Plant& p) { p.products[0].name = "idle"; }},
      {"categories.revenue", "name of a metric", [](Plant& p) { p.categories = {{"revenue"}}; }},
      {"calendars.day.open", "need the plant's `start`",
       [](Plant& p) {
         p.calendars = {{"day", std::vector{Shift{}}}};
       }},
      {"changeovers[1].time.A.C", "unknown product",
       [](Plant& p) {
         p.changeovers[0].forbidden = {{"A", "C"}};
       }},
      {"orders[2].id", "duplicate order", [](Plant& p) { p.orders.push_back(p.orders[0]); }},
      {"orders[1].id", "would both be named A-1", [](Plant& p) { p.orders[0].id = "A"; }},
  });
}

TEST(Validate, RefusesPinsAndProgressThatCannotBe) {
  expect_errors({
      {"pins[1].batch", "A has at most 2", [](Plant& p) { p.pins = {{"A-3"}}; }},
      {"pins[1].batch", "Did you mean 'O-1'?", [](Plant& p) { p.pins = {{"O"}}; }},
      {"pins[1].batch", "Did you mean 'A-1'?", [](Plant& p) { p.pins = {{"A-01"}}; }},
      {"pins[1].batch", "<order id>-<n>", [](Plant& p) { p.pins = {{"B-1"}}; }},
      {"pins[1].stage", "A has no stage 3",
       [](Plant& p) {
         p.pins = {{"A-1", 3}};
       }},
      {"pins[1].unit", "cannot run stage 1",
       [](Plant& p) {
         p.pins = {{"A-1", 1, "U2"}};
       }},
      {"pins[2]", "an earlier pin",
       [](Plant& p) {
         p.pins = {{"A-1", 1, {}, 2}, {"A-1", 1, {}, 3}};
       }},
      {"progress.batches[3]", "room for 2",
       [](Plant& p) {
         p.progress = {5, {started("x"), started("y"), started("z")}};
       }},
      {"pins[1]", "room for 2",
       [](Plant& p) {
         p.progress = {5, {started("x"), started("y")}};
         p.pins = {{"O-1"}};
       }},
      {"progress.batches[1].tasks[1].start", "after `now`",
       [](Plant& p) {
         p.progress = {5, {{"x", "B", "O", {{1, {"U2", 6, 7}}}}}};
       }},
      {"progress.batches[1].order", "not for A",
       [](Plant& p) {
         p.progress = {5, {{"x", "A", "O"}}};
       }},
  });
}

TEST(Validate, AStartedBatchMayHaveAnyIdAndBePinned) {
  Plant plant = sound_plant();
  plant.progress = {5, {started("lot 17"), started("O-9")}};
  plant.pins = {{"lot 17", 1, "U2"}, {"O-9", 1, "U2"}};
  EXPECT_TRUE(errors_in(plant).empty());
}

TEST(Validate, WarnsOfWhatHasNoEffect) {
  for (const Case& each : std::initializer_list<Case>{
           {"products.B.batches", "orders alone",
            [](Plant& p) {
              p.products[1].batches = {1, 1};
            }},
           {"products.B", "never made", [](Plant& p) { p.orders.clear(); }},
           {"products.B.recipe[1].max_wait", "last stage", [](Plant& p) { p.products[1].recipe[0].max_wait = 1; }},
           {"changeovers[2]", "replaces changeovers[1]", [](Plant& p) { p.changeovers.push_back({.time = 2.0}); }},
           {"changeovers[1].cost.A.A", "no time",
            [](Plant& p) {
              p.changeovers[0].cost = PairMatrix{{"A", {{"A", 1}}}};
            }},
           {"storage", "no tank fits", [](Plant& p) { p.tanks[0].capacity = 0.5; }},
           {"tanks", "no stage may use", [](Plant& p) { p.storage = Storage::none; }},
       }) {
    Plant plant = sound_plant();
    each.spoil(plant);
    expect_only(validate(plant), each);
  }
}

TEST(Validate, CountsTheErrorsPastAHundred) {
  Plant plant = sound_plant();
  plant.pins.assign(250, {"A-9"});
  const auto errors = errors_in(plant);
  ASSERT_EQ(errors.size(), 101U);
  EXPECT_EQ(errors.back().cause, "and 150 more");
}

}  // namespace
}  // namespace batchwright
