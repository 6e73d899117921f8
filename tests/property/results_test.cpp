// What holds for every result, optimal or not.

#include <algorithm>
#include <functional>

#include "support/spoil.hpp"
#include "trial.hpp"

namespace batchwright::property {
namespace {

Plant small_or_medium(int seed) { return random_plant(seed, seed % 3 == 0 ? Size::medium : Size::small); }

Schedule without_claims(const Schedule& schedule) {
  return {.status = Status::feasible, .batches = schedule.batches, .cleanings = schedule.cleanings};
}

TEST(Results, PassTheCheckUntilSpoilt) {
  int plants = 0;
  int solved = 0;
  for_plants(90, small_or_medium, [&](const Plant& plant, int seed) {
    const Schedule schedule = search(plant, 200, seed);
    ++plants;
    if (!has_schedule(schedule)) return;
    ++solved;
    ASSERT_EQ(causes(plant, schedule), "");
    for (const support::Spoiler& spoiler : support::spoilers()) {
      support::Victim victim{plant, without_claims(schedule), support::Dice(seed)};
      if (!spoiler.spoil(victim)) continue;
      const std::vector<Violation> found = check(victim.plant, victim.schedule).violations;
      const auto own = std::ranges::count(found, spoiler.rule, &Violation::rule);
      EXPECT_TRUE(own > 0 && (!spoiler.alone || own == std::ssize(found))) << "spoilt for " << spoiler.rule << ":\n"
                                                                           << causes(victim.plant, victim.schedule);
    }
  });
  EXPECT_GE(solved, plants * 2 / 3);
}

/// Whether the schedule stays valid, and no worse, with the chosen tasks and cleanings a little earlier.
bool can_start_earlier(const Plant& plant, const Schedule& schedule, const std::function<bool(const Task&)>& chosen,
                       double cleanings_from) {
  constexpr double kLittle = 0.01;
  Schedule earlier = without_claims(schedule);
  for (std::size_t batch = 0; batch < schedule.batches.size(); ++batch) {
    for (std::size_t stage = 0; stage < schedule.batches[batch].tasks.size(); ++stage) {
      if (!chosen(schedule.batches[batch].tasks[stage])) continue;
      Task& task = earlier.batches[batch].tasks[stage];
      for (double* time : {&task.start, &task.load, &task.process, &task.process_end, &task.unload, &task.end}) {
        *time -= kLittle;
      }
    }
  }
  for (Cleaning& cleaning : earlier.cleanings) {
    if (cleaning.start < cleanings_from) continue;
    cleaning.start -= kLittle;
    cleaning.end -= kLittle;
  }
  const CheckReport report = check(plant, earlier);
  return report.violations.empty() && loss(plant, report.metrics) <= loss(plant, schedule.metrics) + 1e-9;
}

TEST(Results, NoTaskWaitsWithoutAReason) {
  constexpr double kNoCleanings = 1e30;
  for_plants(60, small_or_medium, [](const Plant& plant, int seed) {
    const Schedule schedule = search(plant, 100, seed);
    for (const Batch& batch : schedule.batches) {
      for (const Task& task : batch.tasks) {
        const auto alone = [&](const Task& other) { return &other == &task; };
        const auto rest_of_batch = [&](const Task& other) {
          return std::any_of(&task, &batch.tasks.back() + 1, [&](const Task& later) { return &later == &other; });
        };
        const auto all_later = [&](const Task& other) { return other.start >= task.start; };
        ASSERT_FALSE(can_start_earlier(plant, schedule, alone, kNoCleanings) ||
                     can_start_earlier(plant, schedule, rest_of_batch, kNoCleanings) ||
                     can_start_earlier(plant, schedule, all_later, task.start))
            << batch.id << " could start earlier on " << task.unit << " in\n"
            << to_csv(plant, schedule);
      }
    }
  });
}

TEST(Results, StartFromNeverEndsWorse) {
  for_plants(30, small_or_medium, [](const Plant& plant, int seed) {
    const Schedule start = search(plant, 500, seed);
    if (!has_schedule(start)) return;
    const Effort effort{.work_limit = 1, .threads = 1, .seed = 99};
    const Schedule next = solve(plant, {.effort = effort, .engine = Engine::search, .start_from = start}).schedule;
    ASSERT_TRUE(has_schedule(next));
    EXPECT_LE(loss(plant, next.metrics), loss(plant, start.metrics) + 1e-9);
  });
}

// This suite also runs under the thread sanitizer.
TEST(Threads, WorkLimitRepeatsExactly) {
  for_plants(12, small_or_medium, [](const Plant& plant, int) {
    const SolveOptions options{.effort = {.work_limit = 300, .threads = 2, .seed = 7}, .engine = Engine::search};
    EXPECT_EQ(to_json(solve(plant, options).schedule), to_json(solve(plant, options).schedule));
  });
}

TEST(Threads, RunningFreeGiveAValidResult) {
  const auto medium = [](int seed) { return random_plant(seed, Size::medium); };
  for_plants(4, medium, [](const Plant& plant, int) {
    const Schedule schedule =
        solve(plant, {.effort = {.time_limit = 0.1, .threads = 3}, .engine = Engine::search}).schedule;
    EXPECT_EQ(has_schedule(schedule) ? causes(plant, schedule) : "", "");
  });
}

}  // namespace
}  // namespace batchwright::property
