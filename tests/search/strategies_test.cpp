// The kernels against the general timing, which the property tests hold to the checker.

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>
#include <numeric>

#include "search/annealing.hpp"
#include "search/flow_list.hpp"
#include "search/line_kernel.hpp"
#include "search/strategy.hpp"

namespace batchwright::search {
namespace {

const Goal kMakespan = Goal::best({Metric::makespan});

struct Shape {
  Storage storage = Storage::unlimited;
  int batches = 19;
  int parallel = 1;
  bool gaps = false;
  bool crossing = false;
  double scale = 1;
};

Plant plant_of(const Shape& shape, Dice& dice) {
  constexpr int kStages = 4;
  Plant plant{.storage = shape.storage};
  for (int unit = 0; unit < kStages * shape.parallel; ++unit) {
    plant.units.push_back({{.name = "U" + std::to_string(unit), .available_from = shape.gaps ? dice.below(9) : 0.0}});
  }
  for (int number = 0; number < shape.batches; ++number) {
    Product product{.name = "P" + std::to_string(number), .batches = BatchRange{1, 1}};
    for (int position = 0; position < kStages; ++position) {
      Stage stage{.prepare = shape.gaps ? dice.below(3) : 0.0, .unload = shape.gaps ? dice.below(3) : 0.0};
      for (int unit = 0; unit < shape.parallel; ++unit) {
        stage.units.push_back({plant.units[position * shape.parallel + unit].name, 1 + dice.below(30) * shape.scale});
      }
      product.recipe.push_back(stage);
    }
    if (shape.crossing) dice.shuffle(product.recipe);
    plant.products.push_back(product);
  }
  PairMatrix times;
  for (const Product& from : plant.products) {
    times["idle"][from.name] = times[from.name]["idle"] = dice.below(5);
    for (const Product& to : plant.products) times[from.name][to.name] = dice.below(9);
  }
  if (shape.gaps) plant.changeovers.push_back({.time = times});
  return plant;
}

/// The makespan of a plan's decisions, by the general timing.
Tick makespan_of(const Problem& problem, const Plan& plan) {
  const Layout layout(problem);
  Judge judge(layout, kMakespan);
  Draft draft(layout, judge.prices);
  take_decisions(plan, draft);
  EXPECT_TRUE(judge.retime(draft));
  return end_of(draft);
}

Tick makespan_in_order(const Problem& problem, const std::vector<int>& order) {
  Plan plan{.tasks = std::vector<PlannedTask>(problem.tasks.size())};
  Tick load = 100;
  for (const int batch : order) {
    for (int task = problem.batches[batch].first_task, unit = 0; unit < problem.units; ++unit)
      plan.tasks[task++] = {.unit = unit, .load = ++load};
  }
  return makespan_of(problem, plan);
}

template <class Time>
void expect_best_places(const Problem& problem, const LineTable<Time>& table, const std::vector<int>& order) {
  // The second block, which the batches do not fill.
  LineQuery<Time> asked{.order = order, .block = 1, .moves = true};
  std::vector<std::vector<Tick>> by_place;
  for (int batch = kBlock; batch < table.batches; ++batch) {
    const auto old_place = std::find(order.begin(), order.end(), batch) - order.begin();
    asked.place[batch - kBlock] = static_cast<Time>(old_place);
    std::vector<Tick>& makespans = by_place.emplace_back();
    for (int place = 0; place < table.batches; ++place) {
      std::vector<int> moved = order;
      std::erase(moved, batch);
      moved.insert(moved.begin() + place, batch);
      makespans.push_back(place == old_place ? kNever : makespan_in_order(problem, moved));
    }
  }
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    LineQuery<Time> query = asked;
    find_places(table, query);
    for (int lane = 0; lane < std::ssize(by_place); ++lane) {
      const auto least = std::min_element(by_place[lane].begin(), by_place[lane].end());
      EXPECT_EQ(query.makespan[lane], *least) << hwy::TargetName(target);
      EXPECT_EQ(query.place[lane], least - by_place[lane].begin()) << hwy::TargetName(target);
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(LineKernel, FindsTheBestPlaceOnEveryInstructionSet) {
  Dice dice(1);
  for (const Storage storage : {Storage::unlimited, Storage::none, Storage::zero_wait}) {
    for (const int kind : {0, 1, 2, 3}) {
      Plant plant = plant_of({.storage = storage, .gaps = kind % 2 == 1, .scale = kind < 2 ? 1.0 : 1000.0}, dice);
      for (Product& product : plant.products) {
        if (storage == Storage::none && kind == 1) product.recipe[1].storage = Storage::unlimited;
      }
      const Problem problem = compile(plant, {"makespan"});
      const std::optional<Line> line = as_line(problem, kMakespan);
      ASSERT_TRUE(line);
      EXPECT_EQ(line->table.index(), kind < 2 ? 0 : 1);
      std::vector<int> order(problem.batches.size());
      std::iota(order.begin(), order.end(), 0);
      dice.shuffle(order);
      std::visit([&](const auto& table) { expect_best_places(problem, table, order); }, line->table);
    }
  }
}

TEST(FlowList, EveryCutGivesTheTrueMakespan) {
  Dice dice(2);
  for (const Storage storage : {Storage::unlimited, Storage::none, Storage::zero_wait}) {
    const Problem problem = compile(plant_of({.storage = storage, .parallel = 2, .gaps = true}, dice), {"makespan"});
    const std::optional<FlowModel> model = FlowModel::of(problem);
    ASSERT_TRUE(model);
    FlowList list(problem, *model, 0, 0);
    std::vector<FlowList::Entry> entries(problem.batches.size());
    for (int batch = 0; batch < std::ssize(entries); ++batch) entries[batch] = {batch, true};
    dice.shuffle(entries);
    list.assign(
        {std::vector<int>(entries.size()), std::vector<const FlowModel::Way*>(entries.size() * model->route_size())});
    const Tick tried = list.try_out(0, entries, {}).makespan;
    list.keep(0, entries);
    EXPECT_EQ(tried, makespan_of(problem, list.plan_of(list.choices())));
    for (int cut = 0; cut <= list.size(); ++cut) EXPECT_EQ(list.read(cut).makespan, tried) << cut;
  }
}

TEST(Strategies, EachImprovesOnTheFirstSchedule) {
  Dice dice(3);
  const auto expect_gain = [&](const Shape& shape, const auto& make) {
    const Problem problem = compile(plant_of(shape, dice), {"makespan"});
    const Layout layout(problem);
    Annealing general(layout, kMakespan, 0, 0);
    ASSERT_TRUE(general.build([] { return false; }));
    const std::unique_ptr<Strategy> strategy = make(problem);
    ASSERT_NE(strategy, nullptr);
    strategy->adopt(plan_of(*general.best()));
    for (int step = 0; step < 60; ++step) strategy->step();
    const std::optional<Plan> plan = strategy->proposal(general.best_score().value);
    ASSERT_TRUE(plan);
    EXPECT_LT(makespan_of(problem, *plan), end_of(*general.best()));
  };
  expect_gain({.storage = Storage::none, .gaps = true},
              [&](const Problem& problem) { return line_strategy(problem, kMakespan, dice, 0); });
  expect_gain({.storage = Storage::none, .batches = 60, .parallel = 2, .gaps = true},
              [&](const Problem& problem) { return flow_strategy(problem, kMakespan, dice, 0); });
  expect_gain({.parallel = 2, .gaps = true, .crossing = true},
              [&](const Problem& problem) { return tabu_strategy(problem, kMakespan, dice); });
}

}  // namespace
}  // namespace batchwright::search
