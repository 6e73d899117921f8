#include <tuple>

#include "batchwright/reschedule.hpp"
#include "io/tables/listing.hpp"
#include "scratch.hpp"
#include "support/random_network.hpp"
#include "support/random_plant.hpp"

namespace batchwright {
namespace {

/// By way of YAML first, since a plant that was made in code need not be as a file would give it.
void expect_round_trips(const Plant& made, bool as_workbook = true) {
  const Plant plant = parse_plant(to_yaml(made));
  const Scratch scratch;
  write_csv_folder(scratch / "plant", plant);
  Plant back;
  EXPECT_EQ(refusal_of([&] { back = read_plant(scratch / "plant"); }), "") << to_yaml(plant);
  EXPECT_TRUE(back == plant) << to_yaml(plant) << "came back from CSV as\n" << to_yaml(back);
  if (!as_workbook) return;
  EXPECT_EQ(refusal_of([&] { back = parse_plant(to_xlsx(plant)); }), "") << to_yaml(plant);
  EXPECT_TRUE(back == plant) << to_yaml(plant) << "came back as\n" << to_yaml(back);
}

bool needs_more_sheet(const Plant& plant) { return io::tables::listings_of(plant).back().name == "More"; }

TEST(PlantTables, EveryExampleComesBackAndHasColumnsForAllItsKeys) {
  int plants = 0;
  for (const auto& entry : std::filesystem::directory_iterator("examples")) {
    if (entry.path().extension() != ".yaml" || entry.path().stem().string().ends_with("events")) continue;
    SCOPED_TRACE(entry.path());
    const Plant plant = read_plant(entry.path());
    expect_round_trips(plant);
    EXPECT_FALSE(needs_more_sheet(plant));
    ++plants;
  }
  EXPECT_GT(plants, 10);
}

TEST(PlantTables, RandomPlantsAndNetworksComeBack) {
  for (std::uint64_t seed = 0; seed < 80 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    expect_round_trips(support::random_plant(seed, support::Size::medium), seed % 6 == 0);
    expect_round_trips(support::random_network(seed), seed % 6 == 0);
  }
}

TEST(PlantTables, AwkwardNamesAndNumbersComeBack) {
  for (const std::string name : {"007",
                                 "NO",
                                 "1.10",
                                 "1,5",
                                 "=SUM(A1)",
                                 "'=x",
                                 "-",
                                 "<b>",
                                 "<r>x</r>",
                                 "_x0041_",
                                 "a, b; c",
                                 " a ",
                                 "\"q\"",
                                 "\" q\"",
                                 "[x]",
                                 "{x",
                                 "from",
                                 "time",
                                 "table",
                                 "null",
                                 "Total",
                                 "a: b",
                                 "x (min)",
                                 "03/04/2026",
                                 "Rührkessel 2",
                                 "a.b",
                                 "*",
                                 "a;b;c;d;e;f",
                                 "a|b|c|d|e|f|g|h|i",
                                 "a\nb",
                                 "a\tb\tc\td\te\tf"}) {
    SCOPED_TRACE(name);
    Plant plant = parse_plant(
        "{start: 2026-03-02, units: [U, V], resources: {R: {capacity: 1}}, products: {B: {batches: 1, recipe: [{units: "
        "{V: 20 min}}]}}}");
    plant.name = plant.units[0].name = plant.resources[0].name = name;
    plant.units[1].feeds = {name, "V"};
    plant.products.push_back({name, {{.name = name, .units = {{name, 0.1 + 0.2}}, .needs = {{name, 1.0 / 3}}}}});
    plant.orders.push_back({.id = name, .product = name, .release = 1.0 / 7, .due = -2});
    plant.changeovers.push_back(
        {std::vector{name}, name, PairMatrix{{name, {{"B", 1}, {name, 2}}}, {"B", {{name, 1e-7}}}}});
    expect_round_trips(plant);
  }
}

TEST(PlantTables, ANameThatWouldNotComeBackIsRefused) {
  const auto named = [](const std::string& name) {
    return parse_plant("{units: [U], products: {" + name + ": {batches: 1, recipe: [{units: {U: 1}}]}}}");
  };
  const Scratch scratch;
  const Plant with_return = named(R"("a\r\nb")");
  const Plant with_zero = named(R"("a\0b")");
  EXPECT_TRUE(parse_plant(to_xlsx(with_return)) == with_return);
  EXPECT_TRUE(is_only(refusal_of([&] { write_csv_folder(scratch / "a", with_return); }),
                      R"(a CSV file cannot hold the control character in 'a\x0D\x0Ab')"));
  EXPECT_TRUE(is_only(refusal_of([&] { write_csv_folder(scratch / "a", with_zero); }), "a CSV file cannot hold"));
  EXPECT_TRUE(is_only(refusal_of([&] { to_xlsx(with_zero); }), "a workbook cannot hold"));
  EXPECT_FALSE(std::filesystem::exists(scratch / "a"));
}

TEST(PlantTables, ChoicesShowTheirControlCharacters) {
  EXPECT_THAT(refusal_of([] { parse_plant(R"({units: ["a\rb"], products: {A: {recipe: [{units: {Mill: 1}}]}}})"); }),
              HasSubstr(R"(Choose from 'a\x0Db'.)"));
}

TEST(PlantTables, WhatHasNoColumnGoesToTheSheetMore) {
  const Plant plant = parse_plant(
      "{start: 2026-03-02, units: [U], calendars: {never: {open: []}}, products: {A: {batches: 1, recipe: [{units: {U: "
      "1}}]}}}");
  EXPECT_TRUE(needs_more_sheet(plant));
  expect_round_trips(plant);
}

TEST(PlantTables, ManyProductsWithFewChangeoversAreListed) {
  Plant plant = parse_plant("{units: [U], products: {A: {batches: 1, recipe: [{units: {U: 1}}]}}}");
  PairMatrix times;
  for (int i = 0; i < 40; ++i) {
    times[plant.products.back().name][std::to_string(i)] = i;
    plant.products.push_back(plant.products[0]);
    plant.products.back().name = std::to_string(i);
  }
  plant.changeovers.push_back({.time = times, .cost = 3.0});
  EXPECT_EQ(io::tables::listings_of(plant).back().name, "Changeovers");
  expect_round_trips(plant);
}

TEST(PlantTables, TheStartersAreOnePlantAndDrawNoWarnings) {
  std::vector<Diagnostic> warnings;
  EXPECT_TRUE(parse_plant(starter_xlsx(), "", &warnings) == parse_plant(starter_yaml(), "", &warnings));
  EXPECT_EQ(lines_of(warnings), "");
}

const Files kTwoProducts{{"units.csv", "Units\nunit\nR1\nR2\nD\n"},
                         {"products.csv", "product,batches\nA,1\nB,2\n"},
                         {"recipes.csv", "product,stage,unit,time\nA,1,R1,2\nA,1,R2,3\nA,2,D,1\nB,1,R1,4\nB,1,R2,4\n"}};
const std::string kTwoProductsYaml =
    "units: [R1, R2, D]\nproducts:\n  A: {batches: 1, recipe: [{units: {R1: 2, R2: 3}}, {units: {D: 1}}]}\n"
    "  B: {batches: 2, recipe: [{units: {R1: 4, R2: 4}}]}\n";

std::string two_products_with(Files files, std::string* warnings = nullptr) {
  files.insert(kTwoProducts.begin(), kTwoProducts.end());
  return folder_as_yaml(files, warnings);
}

TEST(PlantTables, RecipesMayBeLaidOutInSeveralWays) {
  for (const char* recipes :
       {"product;stage;unit;time\nB;10;R1, R2;4\nA;20;D;1\nA;10;R1;2\nA;10;R2;3\n",
        "Product,Step,Machine,Duration (min)\nA,1,R1,120\n,,R2,3:00\n,2,D,60\nB,1,R1,4 h\n,,R2,240\n"}) {
    EXPECT_EQ(two_products_with({{"recipes.csv", recipes}}), normal_yaml(kTwoProductsYaml)) << recipes;
  }
  const std::string in_order =
      "  A: {batches: 1, recipe: [{units: {R1: 2}}, {units: {D: 1}}]}\n  B: {batches: 2, recipe: [{units: {R1: 4}}]}";
  EXPECT_EQ(two_products_with({{"recipes.csv", "product,unit,time\nA,R1,2\nA,D,1\nB,R1,4\n"}}),
            normal_yaml("units: [R1, R2, D]\nproducts:\n" + in_order));
  EXPECT_THAT(two_products_with({{"recipes.csv", "product,stage,unit,time\nA,react,R1,2\nA,dry,D,1\nB,1,R1,4\n"}}),
              HasSubstr("- name: react\n        units: {R1: 2}\n      - name: dry"));
}

TEST(PlantTables, ChangeoversAreAGridOrAList) {
  for (const char* table :
       {"from,to,time\nA,B,0.5\nB,A,forbidden\n", "from/to,A,B\nA,-,0.5\nB,Forbidden,-\n",
        "Cleaning times\n;A;B\nA;;0,5\nB;forbidden;\n", "from \\ to (min),B,A,remarks\nA,30,,short\nB,,forbidden,\n",
        "hours,A,B\nA,,0:30\nB,forbidden,\n", "b,FROM,a,Table,Method\n0.5,A,,time,\n,B,forbidden,,\n"}) {
    EXPECT_EQ(two_products_with({{"changeovers.csv", table}}),
              normal_yaml(kTwoProductsYaml + "changeovers: [{time: {A: {B: 0.5}, B: {A: forbidden}}}]"))
        << table;
  }
  EXPECT_EQ(two_products_with({{"changeovers.csv", "from,to,time\nA,B,3\n,,1\n"}}),
            normal_yaml(kTwoProductsYaml + "changeovers: [{time: 1}, {time: {A: {B: 3}}}]"));
}

TEST(PlantTables, ANameInAHeadingMayBeInAnyCase) {
  EXPECT_THAT(two_products_with(
                  {{"resources.csv", "resource,capacity\nSkid,1\n"}, {"changeovers.csv", "TIME,NEEDS: SKID\n1,1\n"}}),
              HasSubstr("needs: {Skid: 1}"));
}

TEST(PlantTables, SettingsRunDownOrAcross) {
  for (const char* table : {"setting,value\nTime unit,min\nstorage,NIS\n", "My plant\ntime_unit;min\nstorage;none\n",
                            "time unit,storage\nmin,none\n"}) {
    EXPECT_EQ(two_products_with({{"plant.csv", table}}),
              normal_yaml(kTwoProductsYaml + "time_unit: min\nstorage: none"))
        << table;
  }
}

TEST(PlantTables, EachFaultNamesItsCell) {
  for (const auto& [file, table, words] : std::initializer_list<std::tuple<std::string, std::string, const char*>>{
           {"plant.csv", "setting,value\nformat,2\n", "plant.csv:2: cell B2 (format): expected 1, the only format"},
           {"plant.csv", "setting,value\nhorizn,2\n", "cell A2: unknown setting 'horizn'. Did you mean 'horizon'?"},
           {"units.csv", "unit\nR1\nR2\nD\nR1\n", "cell A5 (unit): 'R1' is there twice, first in cell A2"},
           {"products.csv", "product,batches,max batches\nA,1,2\nB,1,\n",
            "cell C2 (max batches): this cannot be given as well as cell B2 (batches)"},
           {"products.csv", "product,price,Price\nA,1,2\nB,1,\n", "cell C1 (Price): this heading is there twice"},
           {"recipes.csv", "product,stage,unit,time\nA,1,R3,2\nB,1,D,1\n", "cell C2 (unit): unknown unit 'R3'"},
           {"recipes.csv", "product,stage,unit,time\nA,1,R1,-2\nB,1,D,1\n", "cell D2 (time): -2 is negative"},
           {"recipes.csv", "product,stage,unit,time\nA,1,R1,\nB,1,D,1\n", "cell C2 (unit): 'R1' has no time"},
           {"recipes.csv", "product,stage,unit,time\nA,1,R1,1\nB,1,D,1\nC,1,D,1\n",
            "cell A4 (product): unknown product 'C'. Give it a row in Products."},
           {"recipes.csv", "product,stage,unit,time,unload\nA,1,R1,1,1\nA,1,R2,1,2\nB,1,D,1,\n",
            "cell E3 (unload): this differs from cell E2"},
           {"downtime.csv", "unit,from,to\nR1,5,\n", "cell C2 (to): this cell must be filled in"},
           {"changeovers.csv", "from,to,time\nA,C,1\n", "cell B2 (to): unknown product 'C'"},
           {"changeovers.csv", "from,A,Bb\nA,,1\n", "cell C1: unknown product 'Bb'"},
           {"changeovers.csv", "from,to,time\nA,,1\n", "changeovers.csv:2: only one of `from` and `to`"},
           {"more.csv", "key,value\n\"products, A, batches\",3\n", "a place which the other sheets leave free"}}) {
    EXPECT_TRUE(is_only(two_products_with({{file, table}}), words));
  }
}

TEST(PlantTables, SaysWhichTablesAreLackingOrUnused) {
  EXPECT_THAT(folder_as_yaml({{"units.csv", "unit\nU\n"}, {"stock.csv", "item\nA\n"}}),
              HasSubstr("to be a plant, this still lacks the tables Products and Recipes; it has 'stock' and 'units'"));
  std::string warnings;
  two_products_with({{"changeovrs.csv", "time\n1\n"}}, &warnings);
  EXPECT_THAT(warnings, HasSubstr("changeovrs.csv: this table is not used. Did you mean 'Changeovers'?"));
  Files exported;
  for (const auto& [name, text] : kTwoProducts) exported["Week 10 - " + name] = text;
  EXPECT_EQ(folder_as_yaml(exported), normal_yaml(kTwoProductsYaml));
}

TEST(PlantTables, AnEmptyFileIsMentioned) {
  std::string warnings;
  folder_as_yaml({{"units.csv", "unit\nU\n"},
                  {"products.csv", "product,batches\nA,1\n"},
                  {"recipes.csv", "product,unit,time\nA,U,1\n"},
                  {"downtime.csv", ""}},
                 &warnings);
  EXPECT_THAT(warnings, HasSubstr("downtime.csv: this file is empty"));
}

TEST(PlantTables, WhatTheSolverObjectsToIsFoundInTheTables) {
  const Scratch scratch(kTwoProducts);
  EXPECT_EQ(scratch.shortened(lines_of(located_in(scratch / "", {{.key = "products.B.batches", .cause = "too many"}}))),
            "products.csv:3: cell B3 (batches): too many");
}

TEST(PlantTables, ANetworkTakesItsOrdersFromAFile) {
  const std::string head =
      "horizon: 9\nunits: [U]\ntasks: {T: {makes: {P: 1}, units: {U: {size: 5, time: 1}}}}\nmaterials: {P: {orders: [";
  const Scratch scratch(
      {{"p.yaml", head + "{id: old, due: 1, amount: 1}]}}"}, {"o.csv", "order,product,due,qty\nnew,P,4,2\n"}});
  EXPECT_EQ(to_yaml(read_plant_with_orders(scratch / "p.yaml", scratch / "o.csv")),
            normal_yaml(head + "{id: new, due: 4, amount: 2}]}}"));
}

TEST(PlantTables, EventsMayBeTablesToo) {
  const Scratch scratch(
      {{"events.csv", "now;1,5\n"}, {"downtime.csv", "unit,from,to\nD,2,3\n"}, {"orders.csv", "order,product\n7,A\n"}});
  const Events events = read_events(scratch / "", parse_plant(kTwoProductsYaml));
  EXPECT_EQ(events.now, 1.5);
  EXPECT_EQ(events.downtime.at("D"), (std::vector<Interval>{{2, 3}}));
  EXPECT_EQ(events.orders.at(0).id, "7");
}

}  // namespace
}  // namespace batchwright
