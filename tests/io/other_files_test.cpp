#include <gtest/gtest.h>
#include <unistd.h>

#include "batchwright/files.hpp"
#include "batchwright/pareto.hpp"
#include "batchwright/reschedule.hpp"
#include "io/notation.hpp"
#include "io/text.hpp"
#include "refusal.hpp"

namespace batchwright {
namespace {

namespace fs = std::filesystem;
using Times = std::vector<UnitTime>;

Plant dated_plant() {
  return parse_plant(R"yaml(
start: 2026-03-02 22:00
units: [U1, U2]
storage: tanks
tanks: [T]
products:
  "=SUM(A1)": {batch_size: 2, recipe: [{name: 'mix, "hot"', units: {U1: 1}}, {units: {U2: 2}}]}
orders: [{id: O, product: "=SUM(A1)"}]
)yaml");
}

Schedule one_batch() {
  return {
      .status = Status::optimal,
      .objective = ObjectiveValue{"makespan", 4.5, 4.5},
      .metrics = {{"cost", 0}, {"makespan", 4.5}},
      .batches = {{"O-1", "=SUM(A1)", "O", 2, {{"U1", 0, 0, 0, 1, 1, 1, "T"}, {"U2", 2.5, 2.5, 2.5, 4.5, 4.5, 4.5}}}},
      .cleanings = {{"U1", "=SUM(A1)", "idle", {}, 1.25, 2}}};
}

TEST(Notation, ReadsDurations) {
  for (const auto& [text, hours] : {std::pair{"1.5 h", 1.5},
                                    {"90min", 1.5},
                                    {"1h30m", 1.5},
                                    {"2 Days", 48},
                                    {"1 w 1 d", 192},
                                    {"900 s", 0.25},
                                    {"20 min", 1.0 / 3}}) {
    EXPECT_EQ(io::parse_duration(text, TimeUnit::hours), hours) << text;
  }
  for (const char* text : {"", "h", "1 h 30", "30 min 1 h", "1,500 h", "2 months", "5 ms", "1.2.3 h"}) {
    EXPECT_EQ(io::parse_duration(text, TimeUnit::hours), std::nullopt) << text;
  }
}

TEST(Notation, TidiesNumbersWithoutLosingThem) {
  const auto written = [](double number) {
    std::string text;
    io::append_exact(text, io::tidied(number));
    return text;
  };
  EXPECT_EQ(written(0.1 + 0.2), "0.3");
  EXPECT_EQ(written(0.3 - 0.1 - 0.2), "0");
  EXPECT_EQ(written(10000 + 1.0 / 3), "10000.333333333");
  EXPECT_EQ(written(123456789.1 + 0.2), "123456789.3");
  EXPECT_EQ(written(2.5e-11), "0.000000000025");
  EXPECT_EQ(written(-7), "-7");
}

TEST(ScheduleFile, IsWrittenAsDocumented) {
  EXPECT_EQ(to_json(one_batch()), R"json({
  "format": 1,
  "status": "optimal",
  "objective": {"name": "makespan", "value": 4.5, "bound": 4.5},
  "metrics": {
    "cost": 0,
    "makespan": 4.5
  },
  "batches": [
    {
      "id": "O-1",
      "product": "=SUM(A1)",
      "order": "O",
      "amount": 2,
      "tasks": [
        {"unit": "U1", "start": 0, "load": 0, "process": 0, "process_end": 1, "unload": 1, "end": 1, "tank": "T"},
        {"unit": "U2", "start": 2.5, "load": 2.5, "process": 2.5, "process_end": 4.5, "unload": 4.5, "end": 4.5, "tank": null}
      ]
    }
  ],
  "cleanings": [
    {"unit": "U1", "from": "=SUM(A1)", "to": "idle", "method": null, "start": 1.25, "end": 2}
  ]
}
)json");
}

TEST(ScheduleFile, ReadsBackEqual) {
  const Schedule infeasible{
      .status = Status::infeasible, .objective = ObjectiveValue{"cost"}, .conflict = {"a", "b"}, .cures = {"c"}};
  for (const Schedule& schedule : {one_batch(), infeasible}) EXPECT_TRUE(parse_schedule(to_json(schedule)) == schedule);
}

TEST(ScheduleFile, TakesAnotherProgramsFile) {
  const Plant plant = dated_plant();
  const Schedule schedule = parse_schedule(R"({"solver": {"x": [1]}, "objective": {"name": "cost", "bound": -Infinity},
    "batches": [{"id": 7, "product": "A", "order": 12, "colour": "red", "tasks": [{"unit": "U1", "start": 0, "load": "0.5",
      "process": "2026-03-02T23:00:00.000", "process_end": "2026-03-03", "unload": 2, "end": 2.0, "profile": {}}]}]})",
                                           "s.json", &plant);
  EXPECT_EQ(schedule.batches, (std::vector<Batch>{{"7", "A", "12", {}, {{"U1", 0, 0.5, 1, 2, 2, 2}}}}));
  EXPECT_EQ(schedule.objective, ObjectiveValue{"cost"});
}

TEST(ScheduleFile, RefusesWhatIsNoSchedule) {
  for (const auto& [text, words] : std::initializer_list<std::pair<const char*, const char*>>{
           {"{\"batches\": [\n{\"id\": \"A-1\"}]}", "s.json:2: batches[1]: `product` is missing"},
           {R"({"points": [], "status": "exact"})", "this is a front"},
           {"products: {A: }", "this is a plant"},
           {R"({"format": 1, "jobs": []})", "this is not a schedule"},
           {R"({"runs": [{"task": "T", "unit": "U", "start": 0, "end": 1}]})", "`amount` is missing"},
       }) {
    EXPECT_TRUE(is_only(refusal_of([text = text] { parse_schedule(text, "s.json"); }), words));
  }
}

TEST(ScheduleFile, CsvHasDatesAndKeepsNamesAsText) {
  EXPECT_EQ(
      to_csv(dated_plant(), one_batch()),
      "kind,unit,batch,product,order,amount,stage,stage_name,start,load,process,process_end,unload,end,from,to,"
      "method,start_date,load_date,process_date,process_end_date,unload_date,end_date\n"
      "task,U1,O-1,\"'=SUM(A1)\",O,2,1,\"mix, \"\"hot\"\"\",0,0,0,1,1,1,,,,2026-03-02 22:00:00,2026-03-02 22:00:00,"
      "2026-03-02 22:00:00,2026-03-02 23:00:00,2026-03-02 23:00:00,2026-03-02 23:00:00\n"
      "tank,T,O-1,\"'=SUM(A1)\",O,2,1,\"mix, \"\"hot\"\"\",1,,,,,2.5,,,,2026-03-02 23:00:00,,,,,2026-03-03 00:30:00\n"
      "cleaning,U1,,,,,,,1.25,,,,,2,\"'=SUM(A1)\",idle,,2026-03-02 23:15:00,,,,,2026-03-03 00:00:00\n"
      "task,U2,O-1,\"'=SUM(A1)\",O,2,2,,2.5,2.5,2.5,4.5,4.5,4.5,,,,2026-03-03 00:30:00,2026-03-03 00:30:00,"
      "2026-03-03 00:30:00,2026-03-03 02:30:00,2026-03-03 02:30:00,2026-03-03 02:30:00\n");
}

TEST(FrontFile, HasAPointToALine) {
  const Schedule empty{.status = Status::feasible, .metrics = {{"cost", 2}, {"profit", -1}}};
  const Front front{{"profit", "impact"}, true, {{{-1, 0.1 + 0.2}, empty}}, {-1, 0.3}, {-1, 0.3}};
  EXPECT_EQ(to_json(front), R"({
  "format":1,
  "objectives":["profit","impact"],
  "status":"exact",
  "utopia":[-1,0.3],
  "nadir":[-1,0.3],
  "nearest_utopia":0,
  "farthest_from_nadir":0,
  "points":[
    {"values":[-1,0.3],"schedule":{"format":1,"status":"feasible","metrics":{"cost":2,"profit":-1},"batches":[],"cleanings":[]}}
  ]
}
)");
  EXPECT_EQ(to_csv(front), "profit,impact,point,nearest_utopia,farthest_from_nadir,batches,cost\n-1,0.3,0,1,1,0,2\n");
}

TEST(EventsFile, IsReadOnThePlantsClock) {
  const Events events = parse_events(R"yaml(
now: 2026-03-03 01:00
downtime: {T: [[2026-03-03 01:00, 5 h]]}
orders: [{id: 17, product: "=SUM(A1)", due: 1 d}]
cancel: [O]
delays: [{batch: O-1, stage: 2, process_end: 6 h 30 min}]
)yaml",
                                     dated_plant());
  EXPECT_EQ(events.now, 3);
  EXPECT_EQ(events.downtime.at("T"), (std::vector<Interval>{{3, 5}}));
  EXPECT_EQ(events.orders, (std::vector<Order>{{.id = "17", .product = "=SUM(A1)", .due = 24}}));
  EXPECT_EQ(events.cancel, std::vector<std::string>{"O"});
  EXPECT_EQ(events.delays.at(0).process_end, 6.5);
}

TEST(EventsFile, IsCheckedAgainstThePlantAndTheSchedule) {
  const Schedule running = one_batch();
  for (const auto& [text, words] : std::initializer_list<std::pair<const char*, const char*>>{
           {"cancel: [O]", "`now` is missing"},
           {"now: -1", "e.yaml:1: now: -1 is negative"},
           {"now: 1\ndowntime: {u2: [[1, 2]]}", "e.yaml:2: downtime.u2: unknown unit or tank 'u2'. Did you mean 'U2'?"},
           {"now: 1\ncancel:\n- O\n- P", "e.yaml:4: cancel.P: unknown order"},
           {"now: 1\norders: [{id: O, product: =SUM(A1)}]", "already has an order 'O'"},
           {"now: 1\ndelays: [{batch: O-2, stage: 1, process_end: 3}]", "Did you mean 'O-1'?"},
           {"now: 1\ndelays: [{batch: O-1, stage: 3, process_end: 3}]", "O-1 has no stage 3"},
       }) {
    EXPECT_TRUE(
        is_only(refusal_of([&, text = text] { parse_events(text, dated_plant(), "e.yaml", &running); }), words));
  }
}

TEST(Benchmarks, EachLayoutGivesItsPlant) {
  const Plant jobshop = parse_benchmark("# a comment\n2 2\n1 5 0 6\n0 7 1 0\n", Layout::jobshop, "some/ft02.txt");
  EXPECT_EQ(jobshop.name, "ft02");
  EXPECT_EQ(jobshop.products[0],
            (Product{"J1", {{.units = {{"M2", 5}}}, {.units = {{"M1", 6}}}}, 1, BatchRange{1, 1}}));

  const Plant flowshop = parse_benchmark("1 2\r\n0 3 1 4\r\n", Layout::flowshop);
  EXPECT_EQ(flowshop.products[0].recipe[1].units, (Times{{"M2", 4}}));
  EXPECT_FALSE(flowshop.same_sequence);

  const Plant setups = parse_benchmark("2\n1\n3\n4\n0 5\n6 0\n", Layout::flowshop_sdst);
  EXPECT_TRUE(setups.same_sequence);
  EXPECT_EQ(setups.changeovers.at(0).time, PairValues(PairMatrix{{"J1", {{"J2", 5}}}, {"J2", {{"J1", 6}}}}));

  for (const std::string header : {"1 3 1.5\n", "1 3\n"}) {
    const Plant flexible = parse_benchmark(header + "2 2 1 4 3 5 1 2 6\n", Layout::fjsp);
    EXPECT_EQ(flexible.products[0].recipe,
              (std::vector<Stage>{{.units = {{"M1", 4}, {"M3", 5}}}, {.units = {{"M2", 6}}}}));
  }

  const Plant hybrid = parse_benchmark("1\n2\n1 2\n7 8\n", Layout::hybrid_flowshop);
  EXPECT_EQ(hybrid.products[0].recipe[1].units, (Times{{"M2", 8}, {"M3", 8}}));
  for (const Plant* plant : {&jobshop, &flowshop, &setups, &hybrid}) EXPECT_TRUE(validate(*plant).empty());
}

TEST(Benchmarks, AMalformedFileGetsItsLine) {
  for (const auto& [text, words] : std::initializer_list<std::pair<const char*, const char*>>{
           {"", "b.txt:1: expected a count of jobs, but the file ends"},
           {"2 2\n0 1 1 2\n0 3\n", "b.txt:3: job 2: expected machine, but the file ends"},
           {"1 2\n1 1 0 2\n", "b.txt:2: job 1: expected machine 0, but found '1'"},
           {"1 1\n0 -4\n", "b.txt:2: job 1: expected a duration from 0"},
           {"1 1\n0 x\n", "but found 'x'"},
           {"1 1\n0 4\n\n9\n", "b.txt:4: expected the end of the file"},
           {"99999999999 1\n", "a count of jobs from 1 to 200000"},
       }) {
    EXPECT_TRUE(is_only(refusal_of([text = text] { parse_benchmark(text, Layout::flowshop, "b.txt"); }), words));
  }
}

TEST(WriteFile, ReplacesTheTextButKeepsTheLinkAndThePermissions) {
  const fs::path folder = fs::path(testing::TempDir()) / ("batchwright-io-" + std::to_string(getpid()));
  fs::create_directories(folder);
  write_file(folder / "a.json", "first");
  const fs::perms only_mine = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(folder / "a.json", only_mine);
  fs::create_symlink("a.json", folder / "link.json");
  fs::create_hard_link(folder / "a.json", folder / "old.json");
  write_file(folder / "link.json", "second");

  EXPECT_EQ(io::read_bytes(folder / "a.json"), "second");
  EXPECT_EQ(io::read_bytes(folder / "old.json"), "first") << "the old file must be replaced, not written over";
  EXPECT_EQ(fs::status(folder / "a.json").permissions(), only_mine);
  EXPECT_TRUE(fs::is_symlink(folder / "link.json"));
  EXPECT_TRUE(is_only(refusal_of([&] { write_file(folder / "no" / "b.json", ""); }), "there is no folder"));
  EXPECT_TRUE(is_only(refusal_of([&] { write_file(folder, ""); }), "it is a folder"));
  EXPECT_TRUE(is_only(refusal_of([&] { read_plant(folder); }), "a folder with no .csv files"));
  EXPECT_EQ(fs::remove_all(folder), 4U) << "no draft may be left behind";
}

}  // namespace
}  // namespace batchwright
