#include <algorithm>
#include <set>

#include "check/traffic.hpp"
#include "support/dice.hpp"
#include "written.hpp"

namespace batchwright::written {
namespace {

using checking::find_jams;
using checking::Stop;
using checking::Way;

Plant crossing(const std::string& more) {
  return plant_of(R"(units: [U1, U2]
tanks: {T: {}}
products:
  A: {batches: 1, recipe: [{units: {U1: 1}}, {units: {U2: 1}}]}
  B: {batches: 1, recipe: [{units: {U2: 1}}, {units: {U1: 1}}]}
)" + more);
}

std::vector<Batch> swapping(const char* tank_of_a = nullptr, const char* tank_of_b = nullptr) {
  return {batch("A-1", {task("U1", 0, 1, 1, tank_of_a), task("U2", 1, 2)}),
          batch("B-1", {task("U2", 0, 1, 1, tank_of_b), task("U1", 1, 2)})};
}

TEST(Deadlock, NamesItsRing) {
  const auto violations = check(crossing("storage: none"), schedule_of(swapping())).violations;
  ASSERT_EQ(brief(violations), "deadlock A-1/1 U2");
  EXPECT_EQ(violations[0].message,
            "The moves at 1 h block each other in a ring: A-1 in U1 cannot enter U2 until B-1 has left it; "
            "B-1 in U2 cannot enter U1 until A-1 has left it");
}

TEST(Deadlock, StorageBinsOrAFreeTankBreakARing) {
  EXPECT_EQ(faults(crossing(""), swapping()), "");
  EXPECT_EQ(faults(crossing("storage: none\nswaps: allowed"), swapping()), "");
  EXPECT_EQ(faults(crossing("storage: tanks"), swapping("T")), "");
  // Whichever goes into the tank first keeps the other from emptying its unit.
  EXPECT_EQ(faults(crossing("storage: tanks"), swapping("T", "T")).substr(0, 8), "deadlock");
}

TEST(Deadlock, AUnitAndATankCannotSwap) {
  const Plant plant = plant_of(R"(storage: tanks
units: [U1, U2]
tanks: {T: {}}
products:
  A: {batches: 1, recipe: [{units: {U1: 1}}, {units: {U2: 1}}]}
  B: {batches: 1, recipe: [{units: {U2: 2}}, {units: {U1: 1}}]}
)");
  EXPECT_EQ(faults(plant, {batch("A-1", {task("U1", 0, 1, 1, "T"), task("U2", 2, 3)}),
                           batch("B-1", {task("U2", 0, 2, 2, "T"), task("U1", 3, 4)})}),
            "deadlock A-1/1 U2");
}

/// So many pairs of units swap their batches, one of each pair through vessel 0.
std::vector<Way> swaps_through_one_tank(int pairs) {
  std::vector<Way> ways;
  for (int unit = 1; unit < 2 * pairs; unit += 2) {
    ways.push_back({{unit, Stop::first}, {0, Stop::between}, {unit + 1, Stop::last}});
    ways.push_back({{unit + 1, Stop::first}, {unit, Stop::last}});
  }
  return ways;
}

TEST(Deadlock, ManySwapsThroughOneTankTakeNoSearch) {
  std::vector<Way> ways = swaps_through_one_tank(200);
  EXPECT_TRUE(find_jams(ways).empty());
  ways.back().insert(ways.back().begin() + 1, {0, Stop::between});
  const auto jams = find_jams(ways);
  ASSERT_EQ(jams.size(), 1);
  EXPECT_TRUE(jams[0].proven);
  ASSERT_EQ(jams[0].ring.size(), 2);
  EXPECT_EQ(std::min(jams[0].ring[0].way, jams[0].ring[1].way), 398);
}

/// Tries every order of single moves, each into an empty vessel.
bool has_order(const std::vector<Way>& ways, const std::vector<std::size_t>& at,
               std::set<std::vector<std::size_t>>& seen) {
  if (!seen.insert(at).second) return false;
  bool arrived = true;
  for (std::size_t way = 0; way < ways.size(); ++way) {
    if (at[way] + 1 == ways[way].size()) continue;
    arrived = false;
    const Stop& next = ways[way][at[way] + 1];
    bool full = false;
    for (std::size_t other = 0; other < ways.size(); ++other) {
      const Stop& stop = ways[other][at[other]];
      full = full || (next.turn != Stop::anytime && stop.turn != Stop::anytime && stop.vessel == next.vessel);
    }
    std::vector<std::size_t> moved = at;
    ++moved[way];
    if (!full && has_order(ways, moved, seen)) return true;
  }
  return arrived;
}

std::vector<Way> random_ways(support::Dice& dice) {
  const std::vector<int> vessels{0, 1, 2, 3, 4, 5};
  const int count = dice.between(2, 5);
  const std::vector<int> sources = dice.some_of(vessels, count);
  const std::vector<int> targets = dice.some_of(vessels, count);
  std::vector<Way> ways(count);
  for (int number = 0; number < count; ++number) {
    Way& way = ways[number];
    const auto go = [&](int vessel, Stop::Turn turn) {
      const bool again = !way.empty() && way.back().vessel == vessel;
      way.push_back(again || dice.percent(15) ? Stop{-1, Stop::anytime} : Stop{vessel, turn});
    };
    go(sources[number], Stop::first);
    for (int passes = dice.between(0, 2); passes > 0; --passes) go(dice.one_of(vessels), Stop::between);
    go(targets[number], Stop::last);
  }
  return ways;
}

TEST(Deadlock, AgreesWithTryingEveryOrder) {
  support::Dice dice(1);
  int jammed = 0;
  constexpr int kTrials = 4000;
  for (int trial = 0; trial < kTrials; ++trial) {
    const std::vector<Way> ways = random_ways(dice);
    std::set<std::vector<std::size_t>> seen;
    const auto jams = find_jams(ways);
    ASSERT_EQ(jams.empty(), has_order(ways, std::vector<std::size_t>(ways.size()), seen)) << "trial " << trial;
    for (const checking::Jam& jam : jams) ASSERT_GE(jam.ring.size(), 2) << "trial " << trial;
    jammed += jams.empty() ? 0 : 1;
  }
  EXPECT_GT(jammed, kTrials / 10);
  EXPECT_LT(jammed, kTrials * 4 / 5);
}

}  // namespace
}  // namespace batchwright::written
