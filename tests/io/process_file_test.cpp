#include <gmock/gmock.h>

#include "batchwright/files.hpp"
#include "refusal.hpp"

namespace batchwright {
namespace {

constexpr auto kProcessPlant = R"(units: [R1, R2]
models:
  m:
    parameters: {k: 2}
    states: {a: charge, b: 0.0}
    controls: {u: {min: 0, max: 5}}
    decisions: {charge: {min: 1, max: 2}}
    intermediates: {r: k*u*a, share: b/charge}
    rates: {a: -r, b: r}
    limits: {r: {max: 3}}
    collocation: legendre
products:
  A:
    batches: 1
    recipe:
    - units: {R1: {min: 30 min, max: 2, nominal: 1}, R2: 1.5}
      cost: 1/t
      conditions: {temperature: 350 - 20*t, speed: [[0.5, 9], [2, 3]], pressure: 0}
      dynamics: {model: m, parameters: {k: 3}, final: {share: {min: 0.5}}, limits: {b: {max: 2}}}
    - units: [R1, R2]
      time: {min: 1, max: 3}
      dynamics: {model: m, initial: {a: b, b: 0}, amount: b, cost: 2*charge + t, impact: 1e-3}
progress:
  now: 1
  batches:
  - id: A-1
    product: A
    tasks:
    - {stage: 1, unit: R1, start: 0, process_end: 2, profile: {time: [0, 2], controls: {u: [1, 2]}, decisions: {charge: 1}}}
)";

std::string process_plant_with(const std::string& old, const std::string& replacement) {
  std::string text = kProcessPlant;
  return text.replace(text.find(old), old.size(), replacement);
}

TEST(ProcessFile, LosesNothingOnTheWayThroughYamlAndJson) {
  std::vector<Diagnostic> warnings;
  const Plant plant = parse_plant(kProcessPlant, "", &warnings);
  EXPECT_TRUE(warnings.empty());
  EXPECT_EQ(plant.products[0].recipe[0].units[0].range, (TimeRange{0.5, 2, 1}));
  EXPECT_EQ(plant.products[0].recipe[1].units[1].range, (TimeRange{1, 3}));
  EXPECT_EQ(plant.models[0].states[1], (ProcessState{"b", "0", "r"}));
  EXPECT_EQ(parse_plant(to_yaml(plant)), plant);
  EXPECT_EQ(parse_plant(to_json(plant)), plant);
  EXPECT_THAT(to_json(plant), testing::HasSubstr(R"("states": {"a": "charge", "b": 0})"));
}

TEST(ProcessFile, AScheduleKeepsItsProfilesAndConditions) {
  const Task task{.unit = "R1",
                  .conditions = {{"temperature", 330}},
                  .profile = Profile{{0, 1, 1}, {{"u", {1, 2, 3}}}, {{"a", {1, 2.5e-9, 0}}}, {{"charge", 1.5}}}};
  const Schedule schedule{.status = Status::feasible, .batches = {{.id = "A-1", .product = "A", .tasks = {task}}}};
  EXPECT_EQ(parse_schedule(to_json(schedule)), schedule);
}

TEST(ProcessFile, EachSlipGetsOneMessageWithItsLine) {
  const std::vector<std::array<std::string, 3>> slips{
      {"k*u*a", "k*u*aa", ":8: models.m.intermediates.r: in 'k*u*aa': unknown name 'aa' at column 5"},
      {"2*charge", "2*chrage", "Did you mean 'charge'?"},
      {"k*u*a", "k*u*share", "only those listed before it"},
      {"k*u*a", "k*u*t", "add a state whose rate is 1"},
      {"k*u*a", "sin(a)", "brackets, exp, log and sqrt"},
      {"k*u*a", "__import__('os')", "at column 1"},
      {"a: -r, ", "", ":9: models.m.rates: `a` is missing"},
      {"b: r}", "b: r, c: 1}", "unknown state 'c'"},
      {"a: charge", "a: b", "only parameters and decisions"},
      {"a: charge", "a: 1/0", "has no finite value"},
      {"{k: 2}", "{k: 2, a: 1}", "something else called 'a'"},
      {"{k: 2}", "{k: 2, t: 1}", "'t' cannot be a name"},
      {"{min: 0, max: 5}", "{min: 0}", "needs both"},
      {"{min: 0, max: 5}", "{min: 6, max: 5}", "min 6 is more than max 5"},
      {"{r: {max: 3}}", "{u: {max: 3}}", "has its own min and max"},
      {"{k: 3}", "{kk: 3}", "unknown parameter 'kk'"},
      {"model: m, initial", "model: n, initial", "unknown model 'n'"},
      {"amount: b", "amount: r", "depends on a control"},
      {"{share: {min: 0.5}}", "{b: {min: 2.5}}", "no value of b"},
      {"parameters: {k: 3}", "initial: {a: b}", "previous dynamic stage"},
      {"nominal: 1}", "nominal: 3}", ":16: products.A.recipe[1].units.R1.nominal: 3 is outside"},
      {"{min: 1, max: 3}", "{min: 4, max: 3}", ":21: products.A.recipe[2].time: min 4 is more than max 3"},
      {"{min: 1, max: 3}", "{min: 1}", "`max` is missing"},
      {"{min: 1, max: 3}", "[1, 3]", "{min: ..., max: ...}"},
      {"1/t", "1/(t - 0.7)", "no finite value at t = 0.7"},
      {"1/t", "6*b", "goes under `dynamics`"},
      {"350 - 20*t", "sqrt(1 - t)", "conditions.temperature"},
  };
  for (const auto& slip : slips) {
    EXPECT_TRUE(is_only(refusal_of([&] { parse_plant(process_plant_with(slip[0], slip[1]), "p.yaml"); }), slip[2]));
  }
}

TEST(ProcessFile, WarnsOfWhatHasNoEffect) {
  const auto warning = [](const std::string& old, const std::string& replacement) {
    std::vector<Diagnostic> warnings;
    parse_plant(process_plant_with(old, replacement), "", &warnings);
    return warnings.size() == 1 ? warnings[0].cause : "";
  };
  EXPECT_THAT(warning("[2, 3]", "[1.5, 3]"), testing::HasSubstr("beyond its ends it is level"));
  EXPECT_THAT(warning("parameters: {k: 3}", "amount: b"), testing::HasSubstr("a later stage gives"));
  EXPECT_EQ(warning("models:\n", "models:\n  n: {states: {x: 0}, rates: {x: 1}}\n"), "no stage uses this model");
}

}  // namespace
}  // namespace batchwright
