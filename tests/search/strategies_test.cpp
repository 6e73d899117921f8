// The kernels against the general timing, which the property tests hold to the checker.

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>
#include <numeric>

#include "search/annealing.hpp"
#include "search/flow_list.hpp"
#include "search/line_kernel.hpp"
#include "search/mirror.hpp"
#include "search/strategy.hpp"
#include "search/task_graph.hpp"
#include "search/tour.hpp"
#include "shapes.hpp"

namespace batchwright::search {
namespace {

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

/// Returns the makespan that the trial gave.
Tick fill_at_random(FlowList& list, const Problem& problem, Dice& dice) {
  std::vector<int> order(problem.batches.size());
  std::iota(order.begin(), order.end(), 0);
  list.assign(order);
  dice.shuffle(order);
  std::vector<FlowList::Entry> entries(order.size());
  std::ranges::transform(order, entries.begin(), [](int batch) { return FlowList::Entry{batch, true}; });
  const Tick tried = list.try_out(0, entries, {.snug = true}, {.cut = list.size() + 1})->makespan;
  list.keep(0, entries);
  return tried;
}

TEST(FlowModel, SnugUnitsDifferAndEndNoLater) {
  Dice dice(3);
  for (const Storage storage : {Storage::none, Storage::zero_wait}) {
    const Problem problem = compile(plant_of({.storage = storage, .parallel = 3, .gaps = true}, dice), {"makespan"});
    const std::optional<FlowModel> model = FlowModel::of(problem);
    ASSERT_TRUE(model);
    std::vector<FlowModel::Head> heads = model->opening();
    std::vector<const FlowModel::Way*> plain(model->route_size());
    std::vector<const FlowModel::Way*> snug(plain.size());
    std::vector<FlowModel::Time> times(2 * plain.size());
    std::int64_t work = 0;
    int differing = 0;
    for (int batch = 0; batch < std::ssize(problem.batches); ++batch) {
      model->choose(batch, heads.data(), {}, plain.data());
      model->choose(batch, heads.data(), {.snug = true}, snug.data());
      differing += plain != snug ? 1 : 0;
      std::vector<FlowModel::Head> other = heads;
      EXPECT_LE(model->append(batch, snug.data(), other.data(), times.data(), work),
                model->append(batch, plain.data(), heads.data(), times.data(), work));
    }
    EXPECT_GT(differing, 0);
  }
}

TEST(Mirror, AListHasTheSameMakespanBothWaysRound) {
  Dice dice(6);
  for (int kind = 0; kind < 12; ++kind) {
    Plant plant = plant_of({.storage = std::array{Storage::unlimited, Storage::none, Storage::zero_wait}[kind % 3],
                            .parallel = 2,
                            .gaps = true,
                            .crossing = kind % 2 == 1},
                           dice);
    for (Unit& unit : plant.units) unit.available_from = 0;
    for (Product& product : plant.products) {
      if (kind >= 6) product.recipe[1].storage = Storage::unlimited;
    }
    const Problem problem = compile(plant, {"makespan"});
    const std::optional<Problem> mirror = mirror_of(problem);
    ASSERT_TRUE(mirror);
    const std::optional<FlowModel> model = FlowModel::of(*mirror);
    ASSERT_TRUE(model);
    FlowList list(*mirror, *model, 0, 0);
    const Tick backwards = fill_at_random(list, *mirror, dice);
    EXPECT_EQ(timed_makespan(problem, mirror_of(*mirror, list.plan_of(list.choices()))), backwards) << kind;

    plant.units[0].available_from = 1;
    EXPECT_FALSE(mirror_of(compile(plant, {"makespan"})));
  }
}

TEST(FlowList, EveryCutGivesTheTrueMakespan) {
  Dice dice(2);
  for (int kind = 0; kind < 12; ++kind) {
    const Shape shape{.storage = std::array{Storage::unlimited, Storage::none, Storage::zero_wait}[kind % 3],
                      .parallel = 2,
                      .gaps = true,
                      .crossing = kind % 2 == 1,
                      .closures = kind >= 6 && kind % 3 < 2};
    const Problem problem = compile(plant_of(shape, dice), {"makespan"});
    const std::optional<FlowModel> model = FlowModel::of(problem);
    ASSERT_TRUE(model);
    FlowList list(problem, *model, 0, 0);
    const Tick tried = fill_at_random(list, problem, dice);
    EXPECT_EQ(tried, timed_makespan(problem, list.plan_of(list.choices())));
    std::vector<double> late;
    list.take_stock(late);
    // Closed hours can leave slack at a cut.
    for (int cut = 0; cut <= list.size(); ++cut) {
      EXPECT_LE(list.read(cut).makespan, tried) << kind << " " << cut;
      EXPECT_TRUE(shape.closures || list.read(cut).makespan == tried) << kind << " " << cut;
    }
  }
}

TEST(Tour, TheAssignmentBoundsEveryTourAndChildrenAreTours) {
  Dice dice(4);
  constexpr int kStops = 7;
  for (int round = 0; round < 20; ++round) {
    std::vector<std::int32_t> lengths(std::size_t{kStops} * kStops);
    for (std::int32_t& length : lengths) length = dice.below(30);
    Distances distances(kStops, lengths);
    while (distances.prepare(dice) > 0) {
    }
    std::vector<int> next(kStops);
    std::iota(next.begin(), next.end(), 0);
    const auto length_of = [&](const std::vector<int>& steps) {
      Tick length = 0;
      for (int stop = 0; stop < kStops; ++stop)
        length += steps[stop] == stop ? 1000 : distances.between(stop, steps[stop]);
      return length;
    };
    Tick least = kNever;
    while (std::next_permutation(next.begin(), next.end())) least = std::min(least, length_of(next));
    EXPECT_EQ(distances.least(), least);

    const Tour mother = distances.greedy_tour(dice);
    const Tour father = distances.greedy_tour(dice);
    Crossover crossover(distances);
    for (int cycle = crossover.pair(mother, father, dice); cycle-- > 0;) {
      const Tour& child = crossover.child(cycle);
      EXPECT_EQ(child.length, length_of(child.next));
      int stops = 1;
      for (int stop = child.next[0]; stop != 0 && stops <= kStops; stop = child.next[stop]) ++stops;
      EXPECT_EQ(stops, kStops);
    }
  }
}

TEST(TaskGraph, KeepsTheTrueTimesThroughMovesAndRefusesCycles) {
  Dice dice(5);
  const Problem problem = compile(plant_of({.parallel = 2, .gaps = true, .crossing = true}, dice), {"makespan"});
  Arrangement arrangement;
  for (int task = 0; task < std::ssize(problem.tasks); ++task) {
    arrangement.units.push_back(problem.stage_of(task).modes[0].unit);
    arrangement.times.push_back(problem.tasks[task].stage);
  }
  TaskGraph graph(problem);
  graph.arrange(arrangement);
  int refused = 0;
  for (int move = 0; move < 200; ++move) {
    const int task = dice.below(graph.tasks());
    int next = graph[graph.opening(dice.pick(problem.stage_of(task).modes).unit)].next;
    while (graph.is_task(next) && (next == task || dice.chance(0.85))) next = graph[next].next;
    refused += graph.move(task, next) ? 0 : 1;
    Plan plan;
    Tick longest = 0;
    for (int own = 0; own < graph.tasks(); ++own) {
      plan.tasks.push_back({graph[own].unit, kNone, graph[own].head, graph[own].done(), graph[own].done()});
      longest = std::max(longest, graph[own].head + graph[own].tail);
    }
    ASSERT_EQ(graph.makespan(), timed_makespan(problem, plan)) << move;
    ASSERT_EQ(graph.makespan(), longest) << move;
  }
  EXPECT_GT(refused, 0);
}

TEST(Cycles, DoubleUntilTheLastTakesTheRestOfTheRun) {
  const auto starts_with = [](double progress_of_step) {
    Cycles cycles(10, 1e9);
    std::vector<int> starts;
    for (int step = 0; step < 1000; ++step) {
      if (cycles.advance(step * progress_of_step)) starts.push_back(step);
    }
    return std::pair(starts, cycles.phase());
  };
  EXPECT_EQ(starts_with(0).first, (std::vector{0, 10, 30, 70, 150, 310, 630}));
  EXPECT_EQ(starts_with(0.001).first, (std::vector{0, 10, 30, 70}));
  EXPECT_NEAR(starts_with(0.001).second, 1, 0.01);
}

}  // namespace
}  // namespace batchwright::search
