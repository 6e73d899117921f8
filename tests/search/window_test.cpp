#include "search/window.hpp"

#include <gtest/gtest.h>

#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "search/annealing.hpp"
#include "search/window_sweep.hpp"
#include "shapes.hpp"
#include "support/random_plant.hpp"

namespace batchwright::search {
namespace {

/// Works on a random window for so many steps. Returns whether the whole kept the result.
bool rework_window(Annealing& whole, int steps) {
  const Draft& draft = whole.current();
  const Tick from = whole.dice().below(end_of(draft) + 1);
  Slack slack(draft.layout());
  slack.measure(draft, whole.judge().slack_limits(draft));
  Window window(draft.layout().problem);
  window.cut(draft, slack, from, from + 1 + end_of(draft) / 3, false);
  if (window.problem().batches.empty()) return true;
  const Layout layout(window.problem(), &window.edges());
  Annealing part(layout, kMakespan, 0, 0);
  if (!part.build_from([&](Draft& own) { window.copy_out(draft, own); })) return false;
  for (int step = 0; step < steps; ++step) part.step(0);
  return whole.keep_if_no_worse([&](Draft& own) { window.copy_in(*part.best(), own); });
}

TEST(Window, CutOutAndPutBackChangesNothing) {
  Dice dice(1);
  for (const Storage storage : {Storage::unlimited, Storage::none, Storage::zero_wait}) {
    const Problem problem =
        compile(plant_of({.storage = storage, .parallel = 2, .gaps = true, .crossing = true}, dice), {"makespan"});
    const Layout layout(problem);
    Annealing whole(layout, kMakespan, 0, 0);
    ASSERT_TRUE(whole.build([] { return false; }));
    const Tick makespan = end_of(whole.current());
    for (int window = 0; window < 20; ++window) EXPECT_TRUE(rework_window(whole, 0));
    EXPECT_EQ(end_of(whole.current()), makespan);
  }
}

TEST(Window, ASweepGainsMoreThanTheSameWorkOnTheWhole) {
  Dice dice(2);
  const Shape shape{.storage = Storage::none, .products = 20, .batches_each = 12, .parallel = 2, .gaps = true};
  const Problem problem = compile(plant_of(shape, dice), {"makespan"});
  const Layout layout(problem);
  Annealing swept(layout, kMakespan, 0, 0);
  Annealing whole(layout, kMakespan, 0, 0);
  ASSERT_TRUE(swept.build([] { return false; }) && whole.build([] { return false; }));
  for (Annealing* search : {&swept, &whole}) search->build_with_care([] { return false; });
  const std::unique_ptr<WindowSweep> sweep = WindowSweep::of(swept);
  ASSERT_NE(sweep, nullptr);
  for (int step = 0; step < 1200; ++step) sweep->step();
  for (int step = 0; step < 400; ++step) whole.step(step / 400.0);
  EXPECT_LT(swept.best_score().value, 0.98 * whole.best_score().value);
}

TEST(Window, ABatchThatStraddlesItKeepsOneMethod) {
  // Each method is the quicker on every other unit, so a part of a batch would gain by a method of its own.
  const Plant plant = parse_plant(R"(
cleaning: per_batch
units: [U1, U2, U3, U4]
products:
  A: {batches: 8, recipe: [{units: {U1: 2}}, {units: {U2: 1}}, {units: {U3: 2}}, {units: {U4: 1}}]}
changeovers:
- {method: steam, units: [U1, U3], time: {A: {A: 1}}}
- {method: steam, units: [U2, U4], time: {A: {A: 4}}}
- {method: water, units: [U1, U3], time: {A: {A: 4}}}
- {method: water, units: [U2, U4], time: {A: {A: 1}}})");
  const Problem problem = compile(plant, {"makespan"});
  const Layout layout(problem);
  Annealing whole(layout, kMakespan, 0, 0);
  ASSERT_TRUE(whole.build([] { return false; }));
  for (int window = 0; window < 100; ++window) {
    rework_window(whole, 40);
    const CheckReport report = check(plant, to_schedule(plant, problem, plan_of(whole.current())));
    ASSERT_TRUE(report.violations.empty()) << report.violations.front().message;
  }
}

TEST(Window, LeavesAValidScheduleUnderEveryRule) {
  int kept = 0;
  for (int seed = 0; seed < 60; ++seed) {
    const Plant plant = support::random_plant(seed, support::Size::medium);
    const Problem problem = compile(plant, {"makespan"});
    const Layout layout(problem);
    Annealing whole(layout, kMakespan, 0, 0);
    if (!whole.build([] { return false; }) || !whole.current_score().valid()) continue;
    for (int window = 0; window < 4; ++window) kept += rework_window(whole, 15) ? 1 : 0;
    const CheckReport report = check(plant, to_schedule(plant, problem, plan_of(whole.current())));
    EXPECT_TRUE(report.violations.empty()) << seed;
  }
  EXPECT_GT(kept, 60);
}

}  // namespace
}  // namespace batchwright::search
