// Random plants meet random events, day after day. Each result is checked against the plant that comes with it.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <map>
#include <set>

#include "batchwright/files.hpp"
#include "batchwright/reschedule.hpp"
#include "search/dice.hpp"
#include "support/random_plant.hpp"

namespace batchwright {
namespace {

using search::Dice;

const Effort kBriefEffort{.work_limit = 150, .threads = 1};

double quarters(double time) { return std::round(4 * time) / 4; }

Events random_events(Dice& dice, const Plant& plant, const Schedule& running, int day) {
  const double last = plant.progress ? plant.progress->now : 0;
  const double left = std::max(2.0, running.metrics.at("makespan") - last);
  Events events{.now = last + quarters(0.6 * left * dice.fraction())};
  if (dice.chance(0.5)) {
    const double from = events.now + quarters(0.3 * left * dice.fraction());
    const std::string& vessel =
        !plant.tanks.empty() && dice.chance(0.2) ? dice.pick(plant.tanks).name : dice.pick(plant.units).name;
    events.downtime[vessel] = {{from, from + 1 + dice.below(5)}};
  }
  if (dice.chance(0.4) && !running.batches.empty()) {
    events.orders.push_back({.id = "rush" + std::to_string(day),
                             .product = dice.pick(running.batches).product,
                             .due = events.now + dice.below(12)});
  }
  if (dice.chance(0.3) && !plant.orders.empty()) events.cancel.push_back(dice.pick(plant.orders).id);
  for (const Batch& batch : running.batches) {
    for (int stage = 1; const Task& task : batch.tasks) {
      if (task.start < events.now - 0.01 && task.process_end > events.now && dice.chance(0.3)) {
        events.delays.push_back({batch.id, stage, task.process_end + 1 + dice.below(3)});
      }
      ++stage;
    }
  }
  return events;
}

void expect_past_kept(const Schedule& running, const Schedule& replanned, double now) {
  std::map<std::pair<std::string, std::size_t>, const Task*> started;
  for (const Batch& batch : running.batches) {
    for (std::size_t stage = 0; stage < batch.tasks.size(); ++stage) {
      if (batch.tasks[stage].start < now - 1e-6) started[{batch.id, stage}] = &batch.tasks[stage];
    }
  }
  for (const Batch& batch : replanned.batches) {
    for (std::size_t stage = 0; stage < batch.tasks.size(); ++stage) {
      const Task& task = batch.tasks[stage];
      const auto was = started.extract({batch.id, stage});
      if (was.empty()) {
        EXPECT_GE(task.start, now - 1e-6) << batch.id;
        continue;
      }
      EXPECT_EQ(task.unit, was.mapped()->unit) << batch.id;
      EXPECT_NEAR(task.start, was.mapped()->start, 1e-6) << batch.id;
    }
  }
  EXPECT_TRUE(started.empty());
}

/// A batch that has not started can always be planned to keep the rules of its own recipe and units.
void expect_only_batches_under_way_excused(const Replan& replan) {
  const auto& started = replan.plant.progress.value().batches;
  for (const Violation& broken : replan.broken) {
    const std::set<std::string> own_rules{"zero_wait", "max_wait", "sync",     "phases",
                                          "start_in",  "calendar", "downtime", "max_dirty_hold"};
    if (!own_rules.contains(broken.rule) || broken.batch.empty()) continue;
    EXPECT_TRUE(std::any_of(started.begin(), started.end(), [&](const StartedBatch& batch) {
      return batch.id == broken.batch;
    })) << broken.message;
  }
}

TEST(Chains, EveryReplanningIsValidAndKeepsThePast) {
  const char* asked = std::getenv("BATCHWRIGHT_PLANTS");
  const int plants = asked != nullptr ? std::atoi(asked) : 60;
  int replanned = 0;
  int unplanned = 0;
  int with_broken_rules = 0;
  for (int seed = 0; seed < plants; ++seed) {
    Plant plant = support::random_plant(seed, seed % 6 == 0 ? support::Size::medium : support::Size::small);
    Schedule running = solve(plant, {.effort = kBriefEffort, .engine = Engine::search}).schedule;
    Dice dice(seed);
    for (int day = 0; day < 3 && !running.batches.empty(); ++day) {
      const Events events = random_events(dice, plant, running, day);
      SCOPED_TRACE("seed " + std::to_string(seed) + ", day " + std::to_string(day));
      const RescheduleOptions options{.effort = kBriefEffort, .prices = {.moved_start = day == 1 ? 0.5 : 0}};
      Replan replan;
      EXPECT_NO_THROW(replan = reschedule(plant, running, events, options));
      if (replan.result.schedule.status == Status::unknown) {
        ++unplanned;
        break;
      }
      ++replanned;
      with_broken_rules += replan.broken.empty() ? 0 : 1;
      expect_past_kept(running, replan.result.schedule, events.now);
      expect_only_batches_under_way_excused(replan);
      // Tomorrow's planner has only the files.
      plant = parse_plant(to_yaml(replan.plant));
      running = parse_schedule(to_json(replan.result.schedule));
      for (const Violation& violation : check(plant, running).violations) ADD_FAILURE() << violation.message;

      if (events.downtime.empty() && events.delays.empty() && events.cancel.empty() && events.orders.empty()) {
        EXPECT_TRUE(replan.broken.empty());
      }
    }
  }
  std::cout << replanned << " replanned, " << with_broken_rules << " of them with a rule waived; " << unplanned
            << " with no schedule\n";
  EXPECT_GT(replanned, plants);
  EXPECT_LE(unplanned, replanned / 50);
  EXPECT_LT(with_broken_rules, replanned / 2);
}

}  // namespace
}  // namespace batchwright
