// The engines against enumeration, and against each other.

#include <array>
#include <map>
#include <optional>

#include "support/enumerate.hpp"
#include "support/relax.hpp"
#include "trial.hpp"

namespace batchwright::property {
namespace {

constexpr std::int64_t kSearchSteps = 3000;

Plant tiny(int seed) { return random_plant(seed, Size::tiny); }

/// Half are tiny. A third keep to rules that the MILPs are likely to have.
Plant tiny_or_small(int seed) {
  support::Rules rules;
  if (seed % 3 == 0) rules.calendars = rules.resources = rules.hygiene = rules.downtime = false;
  return random_plant(seed, seed % 2 == 0 ? Size::tiny : Size::small, rules);
}

/// The time limit only guards against a hang: every claim that is made in time must hold.
Schedule prove(const Plant& plant, Engine engine) {
  return solve(plant, {.effort = {.time_limit = 10, .threads = 1}, .engine = engine}).schedule;
}

using Answers = std::map<std::string, Schedule>;

Answers answers_for(const Plant& plant, int seed) {
  Answers answers{{"search", search(plant, kSearchSteps, seed)}, {"CP-SAT", prove(plant, Engine::cpsat)}};
  constexpr std::array kFormulations{std::pair("immediate precedence", Engine::immediate_precedence),
                                     std::pair("general precedence", Engine::general_precedence)};
  for (const auto& [name, engine] : kFormulations) {
    try {
      answers[name] = prove(plant, engine);
    } catch (const InputError&) {
      continue;  // The plant has a rule that the formulation lacks.
    }
  }
  if (seed % 2 == 0) answers["enumeration"] = support::enumerate_best(plant).value_or(Schedule{Status::infeasible});
  return answers;
}

/// What the first claims must leave room for the second's schedule.
void expect_no_contradiction(const Plant& plant, const Answers::value_type& claimant,
                             const Answers::value_type& finder) {
  const Schedule& claim = claimant.second;
  if (!has_schedule(finder.second)) return;
  const double found = loss(plant, finder.second.metrics);
  const std::string rebuttal = fmt::format(", but {} finds {}", finder.first, loss(plant, found));
  EXPECT_NE(claim.status, Status::infeasible) << claimant.first << " says infeasible" << rebuttal;
  if (claim.status == Status::optimal) {
    EXPECT_LE(loss(plant, claim.metrics), found + slack(found)) << claimant.first << " says optimal" << rebuttal;
  }
  if (claim.objective && claim.objective->bound) {
    EXPECT_LE(loss(plant, *claim.objective->bound), found + slack(found))
        << claimant.first << " has a bound" << rebuttal;
  }
}

struct Tally {
  int ran = 0;
  int optimal = 0;
  int infeasible = 0;
};

TEST(Engines, NeverContradictEachOther) {
  std::map<std::string, Tally> tallies;
  int known = 0;
  std::vector<int> missed;
  for_plants(24, tiny_or_small, [&](const Plant& plant, int seed) {
    const Answers answers = answers_for(plant, seed);
    std::optional<double> optimum;
    for (const auto& answer : answers) {
      const Schedule& schedule = answer.second;
      EXPECT_EQ(has_schedule(schedule) ? causes(plant, schedule) : "", "") << answer.first;
      for (const auto& other : answers) expect_no_contradiction(plant, answer, other);
      Tally& tally = tallies[answer.first];
      ++tally.ran;
      tally.optimal += schedule.status == Status::optimal ? 1 : 0;
      tally.infeasible += schedule.status == Status::infeasible ? 1 : 0;
      if (schedule.status == Status::optimal) optimum = loss(plant, schedule.metrics);
    }
    if (!optimum) return;
    ++known;
    const Schedule& searched = answers.at("search");
    if (!has_schedule(searched) || loss(plant, searched.metrics) > *optimum + slack(*optimum)) missed.push_back(seed);
  });
  // Rounded up, as one miss in a short run says nothing of the rate.
  EXPECT_LE(std::ssize(missed), (known + 99) / 100) << "seeds " << testing::PrintToString(missed);
  if (!is_long_run()) {
    for (const char* engine : {"CP-SAT", "immediate precedence", "general precedence"}) {
      EXPECT_GT(tallies[engine].optimal, 0) << engine;
    }
    return;
  }
  for (const auto& [engine, tally] : tallies) {
    fmt::print("{}: {} plants, {} proven optimal, {} proven infeasible\n", engine, tally.ran, tally.optimal,
               tally.infeasible);
  }
  fmt::print("The search alone found {} of {} proven optima; it missed seeds {}\n", known - std::ssize(missed), known,
             testing::PrintToString(missed));
}

TEST(Search, EqualsEnumerationOnTinyPlants) {
  for_plants(100, tiny, [](const Plant& plant, int seed) {
    const std::optional<Schedule> best = support::enumerate_best(plant);
    const Schedule found = search(plant, kSearchSteps, seed);
    ASSERT_EQ(has_schedule(found), best.has_value());
    if (!best) return;
    const double optimum = loss(plant, best->metrics);
    EXPECT_NEAR(loss(plant, found.metrics), optimum, slack(optimum)) << to_csv(plant, *best);
  });
}

TEST(Engines, RelaxingARuleNeverLoses) {
  for_plants(40, tiny_or_small, [](const Plant& plant, int seed) {
    std::vector<std::pair<std::string, Plant>> relaxed;
    for (const support::Relaxation& relaxation : support::relaxations()) {
      Plant freer = plant;
      relaxation.relax(freer);
      if (freer != plant) relaxed.emplace_back(relaxation.rule, std::move(freer));
    }
    const Schedule strict = search(plant, kSearchSteps / 10, seed);
    if (relaxed.empty() || !has_schedule(strict)) return;
    const auto& [rule, freer] = relaxed[seed % relaxed.size()];
    expect_no_contradiction(plant, {"without " + rule + ", the default engine", prove(freer, Engine::automatic)},
                            {"with it the search", strict});
  });
}

}  // namespace
}  // namespace batchwright::property
