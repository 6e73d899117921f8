// The workbook of a plan, and reading it back.

#include <algorithm>

#include "batchwright/check.hpp"
#include "batchwright/solve.hpp"
#include "io/tables/book.hpp"
#include "io/tables/package.hpp"
#include "scratch.hpp"
#include "support/random_plant.hpp"

namespace batchwright {
namespace {

using io::tables::Book;
using io::tables::Cell;

const std::string kLatePlant = R"yaml(name: "R&D <b>"
start: 2026-03-02 06:00
units: [Mixer, "=SUM(A1)"]
products:
  A: {recipe: [{units: {Mixer: 2}, prepare: 0.5, unload: 0.25}, {units: {"=SUM(A1)": 1}}]}
orders: [{id: 007, product: A, due: 3}]
changeovers: [{units: [Mixer], time: {A: {idle: 1}}}]
)yaml";

Result first_plan(const Plant& plant) {
  return solve(plant, {.effort = {.work_limit = 50, .threads = 1}, .engine = Engine::search});
}

/// A row to a line. A date cell is marked with @.
std::string sheet_text(const Book& book, const std::string& name) {
  std::string text;
  const auto sheet = std::ranges::find(book.sheets, name, &io::tables::Sheet::name);
  if (sheet == book.sheets.end()) return text;
  for (const io::tables::Row& row : sheet->rows) {
    for (const Cell& cell : row.cells) text.append(cell.kind == Cell::Kind::date ? "@" : "").append(cell.text) += '|';
    text.back() = '\n';
  }
  return text;
}

std::string violations_of(const Plant& plant, const std::string& file, const std::string& name = "") {
  std::string text;
  for (const Violation& violation : check(plant, parse_schedule(file, name, &plant)).violations)
    text += violation.message + "\n";
  return text;
}

TEST(PlanWorkbook, HasItsSheetsWithRealDates) {
  const Plant plant = parse_plant(kLatePlant);
  const Book book = io::tables::parse_book(plan_xlsx(plant, first_plan(plant)), "");
  // The mixer is ready at 0.5, mixes until 2.5 and is empty at 2.75; the second stage then ends at 3.75.
  EXPECT_THAT(sheet_text(book, "Tasks"), HasSubstr("007-1|A|007|1|2|=SUM(A1)|@2026-03-02 08:30:00|@2026-03-02 "
                                                   "08:30:00|@2026-03-02 08:45:00|@2026-03-02 09:45:00|"));
  EXPECT_THAT(sheet_text(book, "Orders"), HasSubstr("007|A|1|1|@2026-03-02 09:00:00|@2026-03-02 09:45:00|0.75|It"));
  EXPECT_THAT(sheet_text(book, "Cleanings"), HasSubstr("Mixer|A|idle|@2026-03-02 08:45:00|@2026-03-02 09:45:00"));
  EXPECT_THAT(sheet_text(book, "Summary"), testing::AllOf(HasSubstr("R&D <b>\n"), HasSubstr("makespan (h)|3.75")));
  EXPECT_THAT(sheet_text(book, "Work lists"), testing::AllOf(HasSubstr("|clean|A to idle\n=SUM(A1)\nstart|end|"),
                                                             HasSubstr("stage 2|007-1|A|1|from Mixer")));
  EXPECT_THAT(sheet_text(book, "Gantt"),
              testing::AllOf(HasSubstr("Mon 2 Mar\n06:00|06:30|"), HasSubstr("Mixer|007-1\n=SUM(A1)|007-1\n")));
}

TEST(PlanWorkbook, NamesAreNeverFormulas) {
  const Plant plant = parse_plant(kLatePlant);
  for (const std::string& bytes : {to_xlsx(plant), plan_xlsx(plant, first_plan(plant))}) {
    const Book book = io::tables::parse_book(bytes, "");
    io::tables::Package package(bytes, book);
    std::map<std::string, int> tags;
    for (std::size_t sheet = 1; sheet <= book.sheets.size(); ++sheet) {
      package.parse("xl/worksheets/sheet" + std::to_string(sheet) + ".xml",
                    {[&](const io::Element& element) { ++tags[std::string(element.name)]; }});
    }
    EXPECT_GT(tags["c"], 20);
    EXPECT_EQ(tags["f"], 0);
  }
}

TEST(PlanWorkbook, RandomPlansReadBackAsValid) {
  int plans = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Plant plant = support::random_plant(seed, support::Size::small);
    if (!plant.start && seed % 2 == 0) plant.start = std::chrono::local_days{std::chrono::year{2026} / 3 / 2};
    // No whole number of seconds.
    plant.products[0].recipe[0].units[0].time += 0.0013;
    const Result result = first_plan(plant);
    if (result.schedule.batches.empty()) continue;
    ++plans;
    EXPECT_EQ(violations_of(plant, plan_xlsx(plant, result)), "") << seed;
    EXPECT_EQ(violations_of(plant, to_csv(plant, result.schedule), "s.csv"), "") << seed;
  }
  EXPECT_GT(plans, 20);
}

TEST(PlanWorkbook, RunsAndSetPointsComeBack) {
  const Plant network = parse_plant(
      "{horizon: 9, units: [U], tanks: [T], materials: {P: {storage: tanks, orders: [{id: o, due: 4, amount: 2, "
      "lateness_price: 1}]}},"
      " tasks: {mix: {makes: {P: 1}, units: {U: {rate: {max: 3}}}}}}");
  const Schedule runs{.status = Status::feasible,
                      .runs = {{"mix", "U", 0, 2, 4, {{0, 1, 1}, {1, 2, 3}}}, {"mix", "U", 2, 3, 1, {{2, 3, 1}}}},
                      .holds = {{"T", "P", 0, 9}},
                      .shipments = {{"o", 5}}};
  EXPECT_TRUE(parse_schedule(plan_xlsx(network, Result{runs}), "", &network) == runs);
  EXPECT_TRUE(parse_schedule(to_csv(network, runs), "s.csv", &network) == runs);

  const Plant plant = parse_plant(
      "{units: [R], models: {m: {states: {a: c}, controls: {u: {min: 0, max: 2}}, decisions: {c: {min: 0, max: 1}}, "
      "rates: {a: u}}},"
      " products: {A: {batches: 1, recipe: [{units: {R: 1}, dynamics: {model: m}}]}}}");
  const Profile profile{{0, 0.5, 0.5, 1}, {{"u", {0, 0, 2, 2}}}, {{"a", {1, 1, 1, 2}}}, {{"c", 1}}};
  const Schedule dynamic{
      .status = Status::feasible,
      .batches = {
          {"A-1", "A", std::nullopt, 1, {{.unit = "R", .process_end = 1, .unload = 1, .end = 1, .profile = profile}}}}};
  EXPECT_TRUE(parse_schedule(plan_xlsx(plant, Result{dynamic}), "", &plant) == dynamic);
}

TEST(PlanWorkbook, AnEditedTaskSheetIsChecked) {
  Plant plant = parse_plant(kLatePlant);
  plant.changeovers.clear();
  const std::string head =
      "Batch;Product;Order;Stage;Unit;Start;End\n007-1;A;007;1;Mixer;02.03.2026 07:00;02.03.2026 09:45\n";
  EXPECT_EQ(violations_of(plant, head + "007-1;A;007;2;=SUM(A1);02.03.2026 10:00;02.03.2026 11:15\n", "t.csv"), "");
  EXPECT_THAT(violations_of(plant, head + "007-1;A;007;2;=SUM(A1);02.03.2026 09:00;02.03.2026 10:15\n", "t.csv"),
              HasSubstr("007-1"));
  EXPECT_TRUE(is_only(refusal_of([&] { violations_of(plant, head + "007-1;A;007;2;Mixer;later;5\n", "t.csv"); }),
                      "t.csv:3: cell F3 (Start): expected an instant"));

  std::string csv = to_csv(plant, first_plan(plant).schedule);
  csv.replace(csv.find("2026-03-02 06:00"), 16, "2026-03-02 07:00");
  EXPECT_TRUE(is_only(refusal_of([&] { parse_schedule(csv, "s.csv", &plant); }),
                      "(start_date): this does not agree with the column `start`"));
}

TEST(PlanWorkbook, IsNotMistakenForAPlant) {
  const Plant plant = parse_plant(kLatePlant);
  EXPECT_THAT(refusal_of([&] { parse_plant(plan_xlsx(plant, first_plan(plant))); }),
              HasSubstr("this is a plan, not a plant"));
  EXPECT_THAT(refusal_of([&] { parse_schedule(to_xlsx(plant)); }), HasSubstr("this is not a plan"));
}

}  // namespace
}  // namespace batchwright
