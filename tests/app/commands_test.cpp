#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <numeric>
#include <random>
#include <thread>

#include "batchwright/files.hpp"
#include "program.hpp"

namespace batchwright {
namespace {

// A takes 1 + 3 and B takes 3 + 1. A first ends at 5, and B first at 7.
const std::string kLine = R"(units: [U1, U2]
products:
  A: {recipe: [{units: {U1: 1}}, {units: {U2: 3}}]}
  B: {recipe: [{units: {U1: 3}}, {units: {U2: 1}}]}
orders: [{id: a, product: A}, {id: b, product: B}]
)";

// Each batch earns 10 and has an impact of 2.
const std::string kChoice = R"(objective: profit
units: [U1]
products: {A: {batches: {min: 1, max: 3}, price: 10, impact: 2, recipe: [{units: {U1: 1}}]}}
)";

/// A job shop whose simple bounds lie far below its optimum, so that the search does not end by itself.
std::string job_shop(int size) {
  std::mt19937 random(5);
  std::string text = fmt::format("{0} {0}\n", size);
  std::vector<int> route(size);
  std::iota(route.begin(), route.end(), 0);
  for (int job = 0; job < size; ++job) {
    for (int i = size - 1; i > 0; --i) std::swap(route[i], route[random() % (i + 1)]);
    for (const int machine : route) text += fmt::format("{} {} ", machine, 1 + random() % 99);
  }
  return to_yaml(parse_benchmark(text, Layout::jobshop));
}

testing::AssertionResult has(const std::string& text, const std::string& words) {
  if (text.find(words) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "no \"" << words << "\" in:\n" << text.substr(0, 2000);
}

TEST_F(Program, SolveWritesEveryFormatAndCheckAcceptsIt) {
  put("p.yaml", kLine);
  const Outcome solved = run("solve -o s.json p.yaml -o s.csv -o s.svg -o S.HTML");
  ASSERT_EQ(solved.status, 0) << solved.err;
  EXPECT_EQ(solved.err, "") << "progress is for terminals alone";
  EXPECT_TRUE(has(solved.out, "Wrote s.json, s.csv, s.svg, S.HTML\n"));
  EXPECT_EQ(read_schedule(path("s.json")).objective, (ObjectiveValue{"makespan", 5, 5}));
  EXPECT_TRUE(has(get("s.csv"), "task,U2,b-1,B,b,1,2,,4,4,4,5,5,5"));
  EXPECT_TRUE(has(get("s.svg"), "<svg"));
  EXPECT_TRUE(has(get("S.HTML"), "<html"));

  const Outcome checked = run("check p.yaml s.json");
  EXPECT_EQ(checked.status, 0);
  EXPECT_TRUE(has(checked.out, "s.json is valid"));
  put("tight.yaml", kLine + "horizon: 4\n");
  const Outcome rejected = run("check tight.yaml s.json");
  EXPECT_EQ(rejected.status, 1);
  EXPECT_TRUE(has(rejected.out, "[horizon]"));
}

TEST_F(Program, QuietHidesAllButErrors) {
  put("p.yaml", kLine + "tanks: [T]\n");
  const Outcome loud = run("solve p.yaml");
  EXPECT_TRUE(has(loud.err, "warning: p.yaml:6: tanks:"));
  EXPECT_TRUE(has(loud.out, "add -o"));
  const Outcome quiet = run("solve p.yaml --quiet");
  EXPECT_EQ(quiet.status, 0);
  EXPECT_EQ(quiet.out + quiet.err, "");
}

TEST_F(Program, BadInputAndBadUsageExit2AndSpareEarlierOutput) {
  put("p.json", to_json(parse_plant(kLine)));
  put("bad.yaml", kLine + "horizn: 9\n");
  put("crew.yaml", kLine + "resources: {crew: {capacity: 1}}\nchangeovers: [{time: 1, needs: {crew: 1}}]\n");
  put("s.json", "earlier");
  const std::string plant = get("p.json");
  for (const auto& [line, words] : std::initializer_list<std::pair<const char*, const char*>>{
           {"", "Usage"},
           {"slove p.json", "unknown command 'slove'"},
           {"solve", "PLANT is required"},
           {"solve p.json --fast", "--fast"},
           {"solve bad.yaml -o s.json", "bad.yaml:6: horizn: unknown key 'horizn'. Did you mean 'horizon'?"},
           {"solve absent.yaml -o s.json", "absent.yaml: cannot be read"},
           {"solve p.json -o s.json --objective speed", "speed"},
           {"solve p.json -o s.json --time-limit -1", "--time-limit"},
           {"solve p.json -o s.json --threads two", "--threads"},
           {"solve p.json -o s.json --engine gurobi", "cpsat"},
           {"solve p.json -o s.json --limit impact<5", "METRIC<=NUMBER"},
           {"solve p.json -o s.json --limit colour<=5", "colour"},
           {"solve p.json -o s.json -o s.pdf", "cannot write .pdf"},
           {"solve p.json -o s.json -o s.ods", "cannot write .ods files"},
           {"solve p.json -o s.json -o absent/s.csv", "there is no folder absent"},
           {"solve p.json -o s.json -o ./s.json", "named twice"},
           {"solve p.json -o ./p.json", "this is an input"},
           {"export crew.yaml -o m.lp", "crew.yaml:7: changeovers"},
           {"import --from jobshop p.json -o s.json --storage some", "--storage: expected unlimited"},
           {"check p.json p.json", "this is a plant, not a schedule"},
           {"pareto p.json --objectives cost -o s.json", "two or three"},
           {"convert p.json -o p.csv", "End the name in .yaml, .json, .xlsx or /"},
           {"import --from b2mml p.json -o s.json", "this XML is damaged"},
           {"serve p.json --port 80800", "--port"},
           {"import --from jobshop p.json crew.yaml -o s.json", "one file, and 2 are named"},
       }) {
    const Outcome outcome = run(line);
    EXPECT_EQ(outcome.status, 2) << line;
    EXPECT_TRUE(has(outcome.err, words)) << line;
  }
  EXPECT_EQ(get("s.json"), "earlier");
  EXPECT_EQ(get("p.json"), plant);
}

TEST_F(Program, HelpAndVersionAreNoErrors) {
  for (const char* line : {"--help", "--version", "solve --help", "help", "help check", "reschedule -h"}) {
    const Outcome outcome = run(line);
    EXPECT_EQ(outcome.status, 0) << line;
    EXPECT_TRUE(has(outcome.out, "batchwright"));
  }
}

TEST_F(Program, AnInfeasiblePlantExits3WithItsConflict) {
  put("p.yaml", kLine + "horizon: 4\n");
  put("s.json", "earlier");
  put("s.svg", "earlier");
  const Outcome outcome = run("solve p.yaml -o s.json -o s.svg --quiet");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_TRUE(has(outcome.err, "horizon"));
  const Schedule result = read_schedule(path("s.json"));
  EXPECT_EQ(result.status, Status::infeasible);
  EXPECT_FALSE(result.conflict.empty());
  EXPECT_EQ(get("s.svg"), "earlier");
}

TEST_F(Program, FindingNothingExits4AndReplacesNoFile) {
  // The horizon lies between the bounds and the optimum: the search can neither meet it nor prove that nothing does.
  put("open.yaml", job_shop(10));
  ASSERT_EQ(run("solve open.yaml --engine search --work-limit 5 --threads 1 -o old.json").status, 0);
  const double bound = read_schedule(path("old.json")).objective.value().bound.value();
  put("p.yaml", job_shop(10) + fmt::format("horizon: {}\n", bound + 1));
  const std::string earlier = get("old.json");
  EXPECT_EQ(run("solve p.yaml --engine search --work-limit 5 --threads 1 -o old.json -o new.json").status, 4);
  EXPECT_EQ(get("old.json"), earlier);
  EXPECT_EQ(read_schedule(path("new.json")).status, Status::unknown);
}

TEST_F(Program, AWorkLimitRepeatsExactlyAndStartFromIsNoWorse) {
  put("p.yaml", job_shop(8));
  for (const char* name : {"a", "b"}) {
    ASSERT_EQ(run(fmt::format("solve p.yaml --work-limit 2e2 --threads 2 --seed 7 -o {}.json", name)).status, 0);
  }
  EXPECT_EQ(get("a.json"), get("b.json"));
  ASSERT_EQ(run("solve p.yaml --engine search --work-limit 1 --start-from b.json -o b.json").status, 0);
  EXPECT_LE(read_schedule(path("b.json")).metrics.at("makespan"), read_schedule(path("a.json")).metrics.at("makespan"));
}

TEST_F(Program, ObjectiveLimitsAndEnginesReachTheSolver) {
  put("p.yaml", kChoice);
  for (const auto& [options, profit] : {std::pair{"", 30},
                                        {"--limit impact<=5", 20},
                                        {"--objective impact", 10},
                                        {"--objective impact --limit profit>=15 --limit makespan<=9", 20},
                                        {"--engine cpsat", 30}}) {
    ASSERT_EQ(run(fmt::format("solve p.yaml -o s.json {}", options)).status, 0) << options;
    EXPECT_EQ(read_schedule(path("s.json")).metrics.at("profit"), profit) << options;
  }
}

TEST_F(Program, ATerminalShowsProgressAndASignalWritesTheBestSoFar) {
  put("p.yaml", job_shop(15));
  for (const int signal : {SIGINT, SIGTERM}) {
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    ASSERT_TRUE(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    start(fmt::format("solve p.yaml --engine search --threads 1 --time-limit 3600 -o {}.json", signal),
          ptsname(terminal));
    std::string shown;
    std::array<char, 256> block{};
    for (ssize_t size = 0;
         shown.find("gap") == shown.npos && (size = read(terminal, block.data(), block.size())) > 0;) {
      shown.append(block.data(), size);
    }
    EXPECT_TRUE(has(shown, "bound"));
    send(signal);
    EXPECT_EQ(finish().status, 0);
    close(terminal);
    EXPECT_EQ(run(fmt::format("check p.yaml {}.json", signal)).status, 0);
  }
}

TEST_F(Program, ASecondSignalKills) {
  // The program waits for ever on a pipe that stays empty. It has its handlers by the time it opens it.
  ASSERT_EQ(mkfifo(path("p.yaml").c_str(), 0600), 0);
  put("s.json", "earlier");
  start("solve p.yaml -o s.json");
  const int pipe = open(path("p.yaml").c_str(), O_WRONLY | O_CLOEXEC);
  int sent = 0;
  for (; sent < 1000 && !has_ended(); ++sent) {
    send(SIGINT);
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  close(pipe);
  EXPECT_EQ(finish().status, -SIGINT);
  EXPECT_GT(sent, 1);
  EXPECT_EQ(get("s.json"), "earlier");
}

TEST_F(Program, ImportConvertAndExportChain) {
  put("two.txt", "2 2\n0 1 1 3\n0 3 1 1\n");
  ASSERT_EQ(run("import --from flowshop two.txt -o p.yaml --storage ZW --sequence same --swaps allowed").status, 0);
  const Plant plant = read_plant(path("p.yaml"));
  EXPECT_TRUE(plant.storage == Storage::zero_wait && plant.same_sequence && plant.swaps_allowed);
  ASSERT_EQ(run("convert p.yaml -o p.json").status, 0);
  EXPECT_EQ(get("p.json"), to_json(plant));
  put("line.yaml", kLine);
  ASSERT_EQ(run("export line.yaml -o m.lp -o m.mps --formulation general-precedence").status, 0);
  EXPECT_TRUE(has(get("m.lp"), "Subject To"));
  EXPECT_TRUE(has(get("m.mps"), "ENDATA"));
}

TEST_F(Program, ImportJoinsB2mmlFiles) {
  put("r.xml", "<MasterRecipe><ID>A</ID></MasterRecipe>");
  put("s.xml",
      "<OperationsSchedule><OperationsRequest><ID>7</ID><OperationsDefinitionID>A</OperationsDefinitionID>"
      "</OperationsRequest></OperationsSchedule>");
  const Outcome outcome = run("import r.xml -o p.yaml s.xml --from b2mml");
  EXPECT_TRUE(has(outcome.out, "products: 1, units: 1, orders: 1")) << outcome.err;
}

TEST_F(Program, ParetoWritesTheFront) {
  put("p.yaml", kChoice);
  ASSERT_EQ(
      run("pareto p.yaml --objectives profit,impact --limit impact<=5 -o f.json -o f.csv -o f.html -o f.svg").status,
      0);
  EXPECT_TRUE(has(get("f.json"), "\"status\":\"exact\""));
  const std::string table = get("f.csv");
  EXPECT_EQ(std::ranges::count(table, '\n'), 3);
  EXPECT_TRUE(has(table, "\n10,2,"));
  EXPECT_TRUE(has(table, "\n20,4,"));
}

TEST_F(Program, RescheduleWritesAPlantThatChecksItsResult) {
  put("p.yaml", kLine);
  ASSERT_EQ(run("solve p.yaml -o s.json").status, 0);
  // A leaves U2 at 4, and B, which takes 1 there, must now wait until 6.
  put("e.yaml", "now: 2\ndowntime: {U2: [[4, 6]]}\n");
  const Outcome outcome = run(
      "reschedule p.yaml s.json --events e.yaml -o t.json -o t.html --updated-plant q.yaml --price-moved-start 0.1");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(read_schedule(path("t.json")).metrics.at("makespan"), 7);
  EXPECT_EQ(run("check q.yaml t.json").status, 0);
  EXPECT_EQ(run("check q.yaml s.json").status, 1);
  EXPECT_EQ(run("reschedule p.yaml s.json --events e.yaml -o s.json").status, 2);
}

}  // namespace
}  // namespace batchwright
