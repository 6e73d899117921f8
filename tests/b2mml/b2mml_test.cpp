#include "batchwright/b2mml.hpp"

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "../io/refusal.hpp"
#include "../tables/scratch.hpp"
#include "batchwright/files.hpp"
#include "io/text.hpp"

namespace batchwright {
namespace {

struct Imported {
  explicit Imported(const std::string& text) {
    std::vector<Diagnostic> found;
    plant = parse_b2mml(text, "f.xml", &found);
    for (const Diagnostic& warning : found) warnings += to_string(warning) + "\n";
  }

  Plant plant;
  std::string warnings;
};

std::string recipe_xml() { return io::read_bytes("examples/b2mml/recipe.xml"); }
std::string schedule_xml() { return io::read_bytes("examples/b2mml/schedule.xml"); }
std::string refusal(const std::string& text) {
  return refusal_of([&] { parse_b2mml(text, "f.xml"); });
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

TEST(B2mmlImport, FollowsTheChartOfAMasterRecipe) {
  const Imported imported(recipe_xml());
  // Heating (45 min) outlasts the dosing beside it, and the hold takes 2 h.
  EXPECT_EQ(to_yaml(imported.plant), to_yaml(parse_plant(R"(
units: [Rührkessel 2, L1, L2]
products:
  "007":
    batch_size: 500
    batches: 1
    recipe: [{name: React, units: {Rührkessel 2: 2.75}}, {name: Pack, units: {L1: 0.5, L2: 0.5}}])")));
  EXPECT_THAT(imported.warnings, HasSubstr("f.xml:9: Formula/Parameter: left out"));
}

TEST(B2mmlImport, CountsALoopOnce) {
  const Imported imported(replaced(recipe_xml(), "<b:Step><b:ID>A",
                                   "<Link><FromID><FromIDValue>C</FromIDValue></FromID>"
                                   "<ToID><ToIDValue>join</ToIDValue></ToID></Link><b:Step><b:ID>A"));
  EXPECT_EQ(imported.plant.products.at(0).recipe.at(0).units.at(0).time, 2.75);
  EXPECT_THAT(imported.warnings, HasSubstr("has a loop"));
}

TEST(B2mmlImport, MakesOrdersOfRequestsAndSaysWhatIsMissing) {
  const Imported imported(schedule_xml());
  // 07:00 UTC is 08:00 on the schedule's clock.
  EXPECT_EQ(to_yaml(imported.plant), to_yaml(parse_plant(R"(
name: Week 10
start: 2026-03-02 06:00
objective: tardiness
units: [M1, M2, Fill]
products:
  Soup & more: {batch_size: 1200, recipe: [{name: Mix, units: {M1: 1.5, M2: 1.5}}, {name: Fill, units: {Fill: 0}}]}
orders: [{id: "4711", product: Soup & more, amount: 1200, release: 2, due: 24}])")));
  EXPECT_THAT(imported.warnings, HasSubstr("f.xml:15: SegmentRequirement: 'Fill' has no duration"));
  EXPECT_THAT(imported.warnings, HasSubstr("'Fill' names no equipment"));
  EXPECT_THAT(imported.warnings, HasSubstr("f.xml:9: ProductionRequest/Priority: left out"));
}

TEST(B2mmlImport, RequestsUseAMasterRecipeOfTheSameFile) {
  const Imported imported(
      replaced(recipe_xml(), "<b:EquipmentElement>",
               "<OperationsSchedule><OperationsRequest><ID>a</ID><OperationsDefinitionID>MR-7"
               "</OperationsDefinitionID></OperationsRequest></OperationsSchedule><b:EquipmentElement>"));
  EXPECT_EQ(imported.plant.products.size(), 1U);
  EXPECT_EQ(imported.plant.orders.at(0).product, "007");
}

TEST(B2mmlImport, CombinesFilesInAnyOrder) {
  const Scratch scratch(
      Files{{"recipe.xml", recipe_xml()}, {"week.xml", replaced(schedule_xml(), "Soup &amp; more", "007")}});
  std::vector<Diagnostic> warnings;
  const Plant plant = read_b2mml_files({scratch / "week.xml", scratch / "recipe.xml"}, &warnings);
  ASSERT_EQ(plant.products.size(), 1U);
  EXPECT_TRUE(plant.products[0].recipe == Imported(recipe_xml()).plant.products[0].recipe);
  EXPECT_TRUE(
      (plant.orders == std::vector<Order>{{.id = "4711", .product = "007", .amount = 1200, .release = 2, .due = 24}}));
  EXPECT_TRUE(plant == read_b2mml_files({scratch / "recipe.xml", scratch / "week.xml"}));
  EXPECT_THAT(lines_of(warnings), HasSubstr("recipe.xml:9: Formula/Parameter: left out"));
  EXPECT_THAT(lines_of(warnings), HasSubstr("week.xml:9: ProductionRequest/Priority: left out"));
}

TEST(B2mmlImport, NamesTheFileOfEachFault) {
  const Scratch scratch(Files{{"a.xml", replaced(schedule_xml(), "PT1H30M", "P1M")}, {"b.xml", schedule_xml()}});
  const std::string message = scratch.shortened(refusal_of([&] {
    read_b2mml_files({scratch / "a.xml", scratch / "b.xml"});
  }));
  EXPECT_THAT(message, testing::StartsWith("a.xml:12: Duration: expected a duration"));
  EXPECT_THAT(message, HasSubstr("b.xml:5: ProductionRequest: an earlier request has the ID '4711'"));
  EXPECT_TRUE(is_only(refusal_of([] { read_b2mml_files({}); }), "no B2MML file"));
}

TEST(B2mmlImport, TakesUtf16) {
  std::string wide = "\xFF\xFE";
  for (const char c : schedule_xml()) wide.append({c, '\0'});
  EXPECT_EQ(to_yaml(Imported(wide).plant), to_yaml(Imported(schedule_xml()).plant));
}

TEST(B2mmlImport, ObeysADeclaredCodePage) {
  const auto name_in = [](const std::string& encoding) {
    return Imported(replaced(replaced(schedule_xml(), "UTF-8", encoding), "Week 10",
                             "K\xF8"
                             "en"))
        .plant.name;
  };
  EXPECT_EQ(name_in("ISO-8859-2"), "Křen");
  EXPECT_EQ(name_in("Windows-1250"), "Křen");
  EXPECT_EQ(name_in("UTF-8"), "Køen");
}

TEST(B2mmlImport, ReportsAllBadValuesTogether) {
  const std::string message = refusal(replaced(replaced(schedule_xml(), "PT1H30M", "P1M"), "1200.000", "many"));
  EXPECT_THAT(message, HasSubstr("f.xml:12: Duration: expected a duration, but found 'P1M'"));
  EXPECT_THAT(message, HasSubstr("f.xml:19: QuantityString: expected a number"));
}

TEST(B2mmlImport, RefusesEntitiesAndWhatIsNoRecipe) {
  EXPECT_TRUE(is_only(refusal("<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>"), "XML entities are never read"));
  EXPECT_TRUE(is_only(refusal("<a>\n<b></a>"), "f.xml:2: this XML is damaged"));
  EXPECT_TRUE(is_only(refusal(""), "this XML is damaged"));
  EXPECT_TRUE(is_only(refusal("<MaterialLot/>"), "there is no master recipe"));
}

constexpr auto kPlant = R"(
start: 2026-03-02 06:00
units: ["<b>"]
products: {"=A&B": {batches: 1, batch_size: 5, recipe: [{name: mix, units: {"<b>": 1.5}}]}})";

Schedule one_batch(double start) {
  const double end = start + 1.5;
  return {.batches = {{.id = "x", .product = "=A&B", .tasks = {{"<b>", start, start, start, end, end, end}}}},
          .cleanings = {{"<b>", "=A&B", "idle", "rinse", end, end + 1}}};
}

TEST(B2mmlExport, KeepsNamesAsTextAndReadsBack) {
  const std::string xml = to_b2mml(parse_plant(kPlant), one_batch(20));
  EXPECT_THAT(xml, HasSubstr("<EquipmentID>&lt;b&gt;</EquipmentID>"));
  EXPECT_THAT(xml, HasSubstr("<EarliestStartTime>2026-03-03T02:00:00</"));
  EXPECT_THAT(xml, HasSubstr("<ProcessSegmentID>rinse</"));
  const Plant back = Imported(xml).plant;
  EXPECT_TRUE(back.products.at(0).recipe == parse_plant(kPlant).products[0].recipe);
  EXPECT_TRUE(
      (back.orders == std::vector<Order>{{.id = "x", .product = "=A&B", .amount = 5, .release = 20, .due = 21.5}}));
}

TEST(B2mmlExport, RefusesWhatTheSchemaCannotHold) {
  EXPECT_TRUE(is_only(refusal_of([] { to_b2mml(parse_plant(kPlant), {}); }), "the schedule is empty"));
  EXPECT_TRUE(is_only(refusal_of([] { to_b2mml(parse_plant(kPlant), one_batch(1e8)); }), "after the year 9999"));
}

}  // namespace
}  // namespace batchwright
