#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "batchwright/files.hpp"
#include "batchwright/tables.hpp"
#include "io/text.hpp"
#include "refusal.hpp"
#include "support/random_plant.hpp"

namespace batchwright {
namespace {

using namespace std::chrono_literals;
using Strings = std::vector<std::string>;

const std::string kSmall = "units: [U1, U2]\nproducts:\n  A:\n    batches: 1\n    recipe:\n    - units: {U1: 2}\n";

// 2 March 2026 is a Monday.
const std::string kEveryKey = R"(format: 1
name: "A \"full\" plant: Rührkessel"
time_unit: min
start: 2026-03-02 06:00
horizon: 2026-03-09
objective: climate
storage: nis
sequence: same
swaps: allowed
cleaning: per_batch
units:
  007: {available_from: 1 h, downtime: [[2026-03-01, 2026-03-02T07:30:30]], last_product: NO, feeds: [Rührkessel 2]}
  Rührkessel 2: {calendar: day, max_dirty_hold: 1 h 30 min, max_clean_hold: 2 d}
  spare:
tanks:
  T: {from: [007], to: [Rührkessel 2], capacity: 9, holds: [NO], available_from: 5}
calendars:
  day:
    open: [{days: [Sat-Mon, wednesday], from: 06:00, to: "24:00"}]
    closed: [[10, 20]]
  always:
resources:
  crew: {capacity: [{calendar: day, amount: 2}, {amount: 1}]}
  skid: {capacity: 1}
categories:
  climate: {unit: kg CO2-eq, weight: 0.00001}
flows:
  steam: {unit: kg, price: 0.03, impact: {climate: 0.2, water: 1e-3}}
products:
  NO:
    batch_size: 2.5
    demand: 6
    shortfall_penalty: 4
    price: -1
    cost: -2
    impact: 3
    uses: {steam: 5}
    recipe:
    - {name: "yes", units: [007, spare], time: 1.1 h, prepare: 1, load: 0, unload: 2, storage: FIS, max_wait: 20 min,
       cost: 2*t + 1, impact: [[0, 1], [2 h, 3]], uses: {steam: {amount: 1, per_hour: 2}}, needs: {crew: 1}}
    - {units: {Rührkessel 2: 0.1}, sync: load, pausable: true, start_in: day}
  B: {recipe: [{units: {spare: 3}}]}
  C: {batches: {min: 1}, demand: {min: 1, max: 3}, recipe: [{units: {spare: 3}}]}
orders:
- {id: 1001, product: B, amount: 2, release: 2026-03-01, due: 2026-03-02 05:00, deadline: 1 d, weight: 0}
- {id: 1.10, product: B, batches: 2}
changeovers:
- {method: cip, units: [007, T], time: {NO: {idle: 5 min, B: forbidden}, B: }, cost: {NO: {idle: 2}}, impact: 1,
   uses: {steam: {per_hour: 3}}, needs: {skid: 1}}
- {time: 0, every: 4}
pins:
- {batch: 1001-2, stage: 1, unit: spare, start: 2026-03-02 16:00}
progress:
  now: 70.00000000000001
  batches:
  - {id: lot 9, product: NO, tasks: [{stage: 1, unit: 007, start: 0.30000000000000004, process_end: 68, unload: 69, tank: T}]}
  - {id: 1.10-2, product: B, order: 1.10, tasks: [{stage: 1, unit: spare, start: 69, process_end: 75}]}
  cleanings: [{unit: T, from: idle, to: NO, method: cip, start: 0, end: 5}]
  waived: [{rule: max_wait, batch: lot 9, stage: 1, subject: T}]
)";

std::string refusal(const std::string& text, const std::string& name = "p.yaml") {
  return refusal_of([&] { parse_plant(text, name); });
}

TEST(PlantFile, ReadsDatesAndDurationsInThePlantsUnit) {
  const Plant plant = parse_plant(kEveryKey);
  EXPECT_EQ(plant.start, std::chrono::local_days{2026y / 3 / 2} + 6h);
  EXPECT_EQ(plant.horizon, (7 * 24 - 6) * 60);
  EXPECT_EQ(plant.units[0].available_from, 60);
  EXPECT_EQ(plant.units[0].downtime, (std::vector<Interval>{{0, 90.5}}));
  EXPECT_EQ(plant.units[1].max_dirty_hold, 90);
  EXPECT_EQ(plant.units[1].max_clean_hold, 2880);
  EXPECT_EQ(plant.products[0].recipe[0].units, (std::vector<UnitTime>{{"007", 66}, {"spare", 66}}));
  EXPECT_EQ(plant.orders[0], (Order{"1001", "B", {}, 2, 0, -60, 1440, 0}));
  EXPECT_EQ(plant.pins, (std::vector<Pin>{{"1001-2", 1, "spare", 600}}));
  EXPECT_EQ(plant.calendars[0].open, (std::vector<Shift>{{{true, false, true, false, false, true, true}, 6h, 24h}}));
}

TEST(PlantFile, ReadsEveryOtherKey) {
  const Plant plant = parse_plant(kEveryKey);
  EXPECT_TRUE(plant.same_sequence && plant.swaps_allowed && plant.cleaning_per_batch);
  EXPECT_EQ(plant.storage, Storage::none);
  EXPECT_EQ(plant.units[0].feeds, Strings{"Rührkessel 2"});
  EXPECT_EQ(plant.tanks[0], (Tank{{"T", 5}, Strings{"007"}, Strings{"Rührkessel 2"}, Strings{"NO"}, 9}));
  EXPECT_EQ(plant.resources, (std::vector<Resource>{{"crew", {{"day", 2}, {{}, 1}}}, {"skid", {{{}, 1}}}}));
  EXPECT_EQ(plant.categories, (std::vector<ImpactCategory>{{"climate", "kg CO2-eq", 1e-5}, {"water", "", 1}}));
  EXPECT_EQ(plant.flows, (std::vector<Flow>{{"steam", "kg", 0.03, {{"climate", 0.2}, {"water", 0.001}}}}));
  const Stage first{"yes",
                    {{"007", 66}, {"spare", 66}},
                    1,
                    0,
                    2,
                    Sync::unload,
                    Storage::tanks,
                    20,
                    "2*t + 1",
                    std::vector<std::pair<double, double>>{{0, 1}, {120, 3}},
                    {{"steam", {1, 2}}},
                    {{"crew", 1}}};
  const Stage second{.units = {{"Rührkessel 2", 0.1}}, .sync = Sync::load, .pausable = true, .start_in = "day"};
  EXPECT_EQ(plant.products[0],
            (Product{"NO", {first, second}, 2.5, {}, Demand{6, {}, true}, 4, -1, -2, 3, {{"steam", {5}}}}));
  EXPECT_EQ(plant.products[2].batches, (BatchRange{1, {}}));
  EXPECT_EQ(plant.products[2].demand, (Demand{1, 3}));
  EXPECT_EQ(plant.orders[1].id, "1.10");
  EXPECT_EQ(plant.changeovers[0], (Changeover{Strings{"007", "T"},
                                              "cip",
                                              PairMatrix{{"NO", {{"idle", 5}}}},
                                              {{"NO", "B"}},
                                              PairMatrix{{"NO", {{"idle", 2}}}},
                                              1.0,
                                              {{"steam", {0, 3}}},
                                              {{"skid", 1}}}));
  EXPECT_EQ(plant.changeovers[1].every, 4);
  const std::vector<StartedBatch> started{{"lot 9", "NO", {}, {{1, {"007", 0.1 + 0.2, 68, 69, "T"}}}},
                                          {"1.10-2", "B", "1.10", {{1, {"spare", 69, 75}}}}};
  EXPECT_EQ(
      plant.progress,
      (Progress{70.00000000000001, started, {{"T", "idle", "NO", "cip", 0, 5}}, {{"max_wait", "lot 9", 1, "T"}}}));
}

TEST(PlantFile, WritingLosesNothing) {
  std::vector<Plant> plants{parse_plant(kEveryKey)};
  for (const auto& file : std::filesystem::directory_iterator("examples")) {
    const bool is_events = file.path().stem().string().find("events") != std::string::npos;
    if (file.path().extension() == ".yaml" && !is_events) plants.push_back(read_plant(file.path()));
  }
  for (const char* name : {"null", "~", "<<", "a: b", "#x", " x ", "it's \"so\"\\", "1e3", "-", "\u2028\x01\n", "😀"}) {
    Plant& plant = plants.emplace_back(parse_plant(kSmall));
    plant.name = plant.units[0].name = plant.products[0].name = plant.products[0].recipe[0].units[0].unit = name;
  }
  for (const Plant& plant : plants) {
    EXPECT_TRUE(parse_plant(to_yaml(plant)) == plant) << to_yaml(plant);
    EXPECT_TRUE(parse_plant(to_json(plant), "p.json") == plant) << to_json(plant);
  }
}

TEST(PlantFile, RandomPlantsReadBackEqual) {
  for (int seed = 0; seed < 300; ++seed) {
    Plant plant = support::random_plant(seed, support::Size::small);
    // A file gives bans in order, and only within a matrix.
    for (Changeover& entry : plant.changeovers) {
      std::ranges::sort(entry.forbidden);
      if (std::holds_alternative<double>(entry.time)) entry.forbidden.clear();
    }
    ASSERT_TRUE(parse_plant(seed % 2 == 0 ? to_yaml(plant) : to_json(plant)) == plant) << seed << to_yaml(plant);
  }
}

TEST(PlantFile, WritesWhatYaml11ReadsAlike) {
  const std::string text = to_yaml(parse_plant(kEveryKey));
  for (const char* part :
       {"\"NO\":", "\"007\":", "name: \"yes\"", "weight: 0.00001", "from: \"06:00\"", "horizon: 9720"}) {
    EXPECT_NE(text.find(part), std::string::npos) << part;
  }
}

TEST(PlantFile, BansBesideOneTimeAreWrittenAsAnEntryOfTheirOwn) {
  Plant plant = parse_plant(kSmall);
  plant.changeovers = {{.time = 2.0, .forbidden = {{"A", "A"}}}};
  EXPECT_EQ(parse_plant(to_yaml(plant)).changeovers,
            (std::vector<Changeover>{{.time = 2.0}, {.time = PairMatrix{}, .forbidden = {{"A", "A"}}}}));
}

TEST(PlantFile, FollowsAnchorsAndMergeKeys) {
  const Plant plant = parse_plant(R"(
units: &all [U1, U2]
products:
  A: &base {batches: 2, price: 5, recipe: [&mix {units: *all, time: 3}]}
  B: {price: 7, <<: [*base, {batches: 9, cost: 1}], recipe: [*mix, {<<: *mix, time: 4}]}
)");
  const Product& b = plant.products[1];
  EXPECT_EQ(b.batches, (BatchRange{2, 2}));
  EXPECT_EQ(b.price, 7);
  EXPECT_EQ(b.cost, 1);
  EXPECT_EQ(b.recipe[0], plant.products[0].recipe[0]);
  EXPECT_EQ(b.recipe[1].units[1], (UnitTime{"U2", 4}));
}

TEST(PlantFile, KeywordsMayBeInAnyCase) {
  const Plant plant = parse_plant(kSmall + "objective: PROFIT\nstorage: Zero_Wait\ntime_unit: Days\n");
  EXPECT_EQ(plant.objective, "profit");
  EXPECT_EQ(plant.storage, Storage::zero_wait);
  EXPECT_EQ(plant.time_unit, TimeUnit::days);
  EXPECT_EQ(parse_plant(kSmall + "objective: Cost\ncategories: {Cost: }\n").objective, "Cost");
}

TEST(PlantFile, TheManualsExampleIsAPlant) {
  const std::string page = io::read_bytes("docs/plant-file.md");
  const std::size_t begin = page.find("format: 1");
  std::vector<Diagnostic> warnings;
  EXPECT_EQ(parse_plant(page.substr(begin, page.find("```", begin) - begin), "", &warnings).name, "Two resins");
  EXPECT_TRUE(warnings.empty());
}

TEST(PlantFile, TextThatLooksLikeARowStaysText) {
  const Plant plant = parse_plant("name: |\n  see {a: 1, b: 2}\n" + kSmall);
  EXPECT_EQ(plant.name, "see {a: 1, b: 2}\n");
  EXPECT_EQ(plant.products, parse_plant(kSmall).products);
}

TEST(PlantFile, ReadsEveryEncodingAlike) {
  const Plant plant = parse_plant("name: é\n" + kSmall);
  std::string windows = "\xEF\xBB\xBFname: é\r\n";
  std::string little;
  std::string big = "\xFE\xFF";
  for (const char c : kSmall) windows += c == '\n' ? "\r\n" : std::string(1, c);
  for (const char c : "name: \xE9\n" + kSmall) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  for (const std::string& text : {windows, little, "\xFF\xFE" + little, big}) EXPECT_TRUE(parse_plant(text) == plant);
  EXPECT_TRUE(
      is_only(refusal(kSmall + "name: \u00E9t\u00E9 \xE9\n"), "p.yaml:7: the text is not valid UTF-8 (byte 0xE9)"));
}

TEST(PlantFile, ReportsAllFaultsInOrderAndNoneThatOnlyFollows) {
  EXPECT_EQ(
      refusal(R"(unts: [U1, U2]
products:
  A:
    batches: 1.5
    recipe:
    - units: {U1: -2}
      storage: zerowait
    - units: {U3: 1}
      unload: 1
      unload: 2
)"),
      "p.yaml:1: unts: unknown key 'unts'. Did you mean 'units'?\n"
      "p.yaml:4: products.A.batches: expected a whole number, but found '1.5'\n"
      "p.yaml:6: products.A.recipe[1].units.U1: -2 is negative. It must be 0 or more.\n"
      "p.yaml:7: products.A.recipe[1].storage: unknown value 'zerowait'. Did you mean 'zero_wait'?\n"
      "p.yaml:8: products.A.recipe[2].units.U3: unknown unit 'U3'. Did you mean 'U1'?\n"
      "p.yaml:10: products.A.recipe[2].unload: duplicate key 'unload', first on line 9. Keep one, or join the two.");
}

TEST(PlantFile, NamesTheLineAndTheCause) {
  for (const auto& [added, words] : std::initializer_list<std::pair<const char*, const char*>>{
           {"format: 2", ":7: format: expected 1"},
           {"horizon: .inf", ":7: horizon: '.inf' is not a finite number"},
           {"horizon: 1,500", "Write 1500 for thousands, or 1.5000 for decimals"},
           {"horizon: 2026-03-02", "a date needs the plant's `start`"},
           {"start: 2026-03-02\nhorizon: 2026-03-01", ":8: horizon: 2026-03-01 is before the plant's start"},
           {"start: 2026-02-30", ":7: start: expected a date"},
           {"start: 02/03/2026\nhorizon: 2026-03-05", "year first"},
           {"start: 2026-03-02T06:00:00+01:00", "has a time zone"},
           {"    - units: [U1]", ":7: products.A.recipe[2]: `time` is missing"},
           {"    - units: {U1: 1:70}", "expected a duration"},
           {"      dynamics: {model: m}", "unknown model 'm'"},
           {"      cost: 3*x", "unknown name 'x' at column 3"},
           {"materials: {m: }", "`materials` does not apply to a plant with `products`"},
           {"tanks: {T: {downtime: [1, 2]}}", "two brackets"},
           {"changeovers: [{time: {A: {A: forbiden}}}]", "Did you mean 'forbidden'?"},
           {"changeovers: [{time: {A: {A: 1,5}}}]", "decimals with a point"},
           {"changeovers: [{cost: 1}]", "`time` is missing"},
           {"orders: [{product: A}]", "orders[1]: `id` is missing"},
           {"flows: {steam: {impact: {cost: 1}}}", "'cost' is the name of a metric"},
           {"---\nname: another", ":8: the file holds a second YAML document"},
           {"name: !secret x", "the YAML tag '!secret'"},
           {"name: *nowhere", "has no anchor"},
           {"```", "Delete the ``` lines"},
           {"name:\u00A0x\nhorizon: 1", "Line 7 has a no-break space"},
           {"    - units: {U\u00A01: 1}", "unknown unit 'U\\u00A01'"},
           {"\tname: x", "Indent with spaces"},
           {"tanks: [T1\nname: x", "begins on line 7"},
       }) {
    EXPECT_TRUE(is_only(refusal(kSmall + added + "\n"), words)) << added;
  }
  EXPECT_TRUE(is_only(refusal("# nothing\n"), "the file is empty"));
  EXPECT_TRUE(is_only(refusal("3 3\n1 2 3\n"), "this is not a plant"));
  EXPECT_TRUE(is_only(refusal("PK\x03\x04"), "workbook"));
}

TEST(PlantFile, EveryKeyComesBackFromAWorkbook) {
  const Plant plant = parse_plant(kEveryKey);
  EXPECT_EQ(to_yaml(parse_plant(to_xlsx(plant))), to_yaml(plant));
}

TEST(PlantFile, JsonHasLinesToo) {
  const std::string head = "{\"units\": [\"\\ud83d\\ude00\"],\n\t\"products\": {\"A\": {\"batches\": 1,\n";
  const std::string recipe = "\"recipe\": [{\"units\": {\"😀\": 2}}]";
  EXPECT_EQ(parse_plant(head + recipe + "}}}").units[0].name, "😀");
  EXPECT_TRUE(
      is_only(refusal(head + recipe + ",\n\"batch_size\": 0\n}}}", "p.json"), "p.json:4: products.A.batch_size"));
  EXPECT_TRUE(
      is_only(refusal(head + recipe + ",\n\"batches\": 2}}}", "p.json"), "p.json:4: products.A.batches: duplicate"));
  EXPECT_TRUE(is_only(refusal(head + recipe, "p.json"), "p.json:3: bad JSON"));
}

TEST(PlantFile, WarningsHaveLines) {
  std::vector<Diagnostic> warnings;
  parse_plant(kSmall + "      max_wait: 1\n", "p.yaml", &warnings);
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_EQ(to_string(warnings[0]), "p.yaml:7: products.A.recipe[1].max_wait: has no effect on a last stage");
}

TEST(PlantFile, LimitsNestingAndAliases) {
  EXPECT_TRUE(is_only(refusal("units: " + std::string(100'000, '[')), "levels of nesting"));
  EXPECT_TRUE(is_only(refusal("{\"units\": " + std::string(100'000, '['), "p.json"), "levels of nesting"));
  std::string doubling = "a0: &a0 [x, x]\n";
  for (int i = 1; i < 60; ++i) doubling += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", i, i - 1);
  EXPECT_TRUE(is_only(refusal(doubling), "the aliases expand"));
}

TEST(PlantFile, ASpoiltFileIsRefusedOrReadWhole) {
  constexpr std::string_view kTyped = " \n-:,[]{}#&*'\"019.eAB";
  std::mt19937 random(1);
  int accepted = 0;
  for (int round = 0; round < 2000; ++round) {
    std::string text = kEveryKey;
    const std::size_t at = random() % text.size();
    const std::size_t removed = random() % 4;
    text.replace(at, removed, 1, kTyped[random() % kTyped.size()]);
    std::optional<Plant> plant;
    if (!refusal_of([&] { plant = parse_plant(text); }).empty()) continue;
    ++accepted;
    ASSERT_TRUE(parse_plant(to_yaml(*plant)) == plant) << text;
  }
  EXPECT_GT(accepted, 50);
  EXPECT_LT(accepted, 1000);
}

}  // namespace
}  // namespace batchwright
