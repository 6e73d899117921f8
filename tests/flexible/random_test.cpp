// Random plants with every rule, given ranges and curves.

#include <algorithm>
#include <iostream>

#include "batchwright/reschedule.hpp"
#include "flexible/clocks.hpp"
#include "flexible/retimer.hpp"
#include "plant/defaults.hpp"
#include "property/trial.hpp"
#include "search/search.hpp"
#include "support/dice.hpp"
#include "support/enumerate.hpp"

namespace batchwright::property {
namespace {

using support::Dice;
using Table = std::vector<std::pair<double, double>>;

Curve random_curve(Dice& dice, bool whole_corners) {
  const int size = dice.between(1, 6);
  const int time = dice.between(1, 4);
  switch (dice.between(0, whole_corners ? 2 : 5)) {
    case 0:
      return fmt::format("{} - {} * t / 4", 3 * size, size);
    case 1:
    case 2: {
      Table table;
      for (int at = 0; at <= 8; at += dice.between(1, 2)) table.emplace_back(at, dice.between(0, 2 * size));
      return table;
    }
    case 3:
      return fmt::format("{} / (t + 0.5)", size);
    case 4:
      return fmt::format("1 + (t - {})^2 / {}", time, size);
    default:
      return fmt::format("{} * exp(-(t / {})^2)", size, time);
  }
}

void give_range(Dice& dice, Stage& stage, bool whole_corners) {
  for (UnitTime& mode : stage.units) {
    const double time = std::exchange(mode.time, 0);
    const double least = std::max(0.0, time - dice.between(0, 1));
    mode.range = {least, time + dice.between(least < time ? 0 : 1, 2), time};
  }
  stage.cost = random_curve(dice, whole_corners);
  stage.impact = random_curve(dice, whole_corners);
}

Plant flexible_plant(int seed, Size size) {
  Plant plant = random_plant(seed, size);
  Dice dice(seed);
  for (Product& product : plant.products) {
    for (Stage& stage : product.recipe) {
      if (&stage == &plant.products[0].recipe[0] || dice.percent(40)) give_range(dice, stage, false);
    }
  }
  // Most objectives would ignore the curves.
  if (seed % 2 == 0 && plant.objective == "makespan") plant.objective = "cost";
  return plant;
}

template <class Choose>
Plant fixed_plant(Plant plant, const Choose& choose) {
  for (Product& product : plant.products) {
    for (Stage& stage : product.recipe) {
      for (UnitTime& mode : stage.units) {
        if (mode.range) mode = {mode.unit, choose(*mode.range)};
      }
    }
  }
  return plant;
}

Effort effort_of(std::int64_t steps, int seed) {
  return {.work_limit = steps, .threads = 1, .seed = static_cast<std::uint64_t>(seed)};
}

/// With no word from the checker, which stands between the retimer and a result.
TEST(FlexiblePlants, RetimingKeepsEveryRuleAndIsNoWorse) {
  for_plants(
      120, [](int seed) { return flexible_plant(seed, seed % 8 == 0 ? Size::medium : Size::small); },
      [](const Plant& plant, int seed) {
        const std::vector<std::string> metrics{plant.objective};
        const Problem problem = flexible::compile_finely(plant, metrics);
        const flexible::Tariffs tariffs(plant, metrics, problem);
        const Goal goal = Goal::best(metric_named(problem, plant.objective));
        std::vector<Tick> times;
        for (const flexible::Tariff& tariff : tariffs.all())
          times.push_back(seed % 3 == 0 ? tariff.shortest : tariff.nominal);
        const Problem fixed = tariffs.fixed_at(problem, times);
        Board board;
        Search(fixed, goal, seed, 0).run(20, board);
        if (!board.best().plan || !causes(plant, to_schedule(plant, problem, *board.best().plan)).empty()) return;
        const flexible::Job job{plant, metrics, problem, tariffs, goal};
        const auto retimed = flexible::Retimer(job).retime(
            *board.best().plan, seed % 2 == 0 ? flexible::Care::precise : flexible::Care::tidy);
        ASSERT_TRUE(retimed && retimed->valid());
        const Schedule schedule = to_schedule(plant, problem, retimed->plan);
        EXPECT_EQ(causes(plant, schedule), "");
        EXPECT_NEAR(retimed->value, loss(plant, check(plant, schedule).metrics), 1e-3 * slack(retimed->value));
        EXPECT_LE(retimed->value, board.value() + slack(board.value()));
      });
}

TEST(FlexiblePlants, NoFixedRecipeAndNoSearchBeatsAProof) {
  int proven = 0;
  int all = 0;
  for_plants(
      16, [](int seed) { return flexible_plant(seed, seed % 3 == 0 ? Size::small : Size::tiny); },
      [&](const Plant& plant, int seed) {
        const Result result = solve(plant, {.effort = effort_of(1'500, seed)});
        const Schedule& found = result.schedule;
        const bool settled = found.status == Status::optimal || found.status == Status::infeasible;
        ++all;
        proven += settled ? 1 : 0;
        if (!settled && is_long_run()) std::cout << "not proven: seed " << seed << " " << plant.objective << "\n";
        if (has_schedule(found)) {
          EXPECT_EQ(causes(plant, found), "");
          if (result.nominal) {
            EXPECT_LE(loss(plant, found.metrics),
                      loss(plant, *result.nominal) + 1e-3 * slack(loss(plant, found.metrics)));
          }
        }
        std::vector<Schedule> rivals{search(plant, 150, seed + 1)};
        for (const int level : {0, 1, 2}) {
          const auto choose = [level](const TimeRange& range) {
            return level == 0 ? range.min : level == 1 ? range.nominal.value() : range.max;
          };
          rivals.push_back(search(fixed_plant(plant, choose), 300, seed));
        }
        for (const Schedule& rival : rivals) {
          if (!has_schedule(rival)) continue;
          ASSERT_TRUE(has_schedule(found));
          const double value = loss(plant, rival.metrics);
          const std::optional<double>& bound = found.objective.value().bound;
          EXPECT_LE(bound ? loss(plant, *bound) : -HUGE_VAL, value + slack(value));
          // Only a longer schedule spreads a loss thinner, and that has no end.
          const bool endless = plant.objective == "profitability" && value > 0 && !plant.horizon;
          if (!endless && &rival != &rivals.front()) {
            EXPECT_LE(loss(plant, found.metrics), value + slack(value));
          }
        }
        for (const std::string& note : result.notes) EXPECT_EQ(note.find("beats what was proven"), std::string::npos);
      });
  if (is_long_run()) std::cout << proven << " of " << all << " settled\n";
  EXPECT_GE(proven, all * 3 / 4);
}

int most_batches(const Plant& plant, const Product& product) {
  int ordered = 0;
  for (const Order& order : plant.orders) ordered += order.product == product.name ? batches_of(order, product) : 0;
  return ordered > 0 ? ordered : product.batches ? product.batches->max.value_or(2) : 2;
}

/// With whole times, and corners at whole times, some best schedule has whole times too. Where a product has one batch,
/// each choice of them is a plant with fixed times.
TEST(FlexiblePlants, AgreeWithTryingEveryTime) {
  const auto draw = [](int seed) {
    Dice dice(seed);
    for (int variant = 0;; ++variant) {
      Plant plant = random_plant(100 * seed + variant, Size::tiny, {.decimals = false});
      if (plant.objective == "profitability" || plant.objective == "makespan") plant.objective = "cost";
      int ranges = 0;
      for (Product& product : plant.products) {
        for (Stage& stage : product.recipe) {
          if (most_batches(plant, product) != 1 || ranges + stage.units.size() > 2) continue;
          give_range(dice, stage, true);
          ranges += static_cast<int>(stage.units.size());
        }
      }
      if (ranges == 2) return plant;
    }
  };
  for_plants(12, draw, [](const Plant& plant, int seed) {
    double best = HUGE_VAL;
    for (int code = 0; code < 16; ++code) {
      bool within = true;
      int left = code;
      const Plant fixed = fixed_plant(plant, [&](const TimeRange& range) {
        const double time = range.min + std::exchange(left, left / 4) % 4;
        within = within && time <= range.max;
        return time;
      });
      if (!within) continue;
      if (const auto schedule = support::enumerate_best(fixed)) best = std::min(best, loss(plant, schedule->metrics));
    }
    const Schedule found = solve(plant, {.effort = effort_of(1'500, seed)}).schedule;
    ASSERT_EQ(has_schedule(found), best != HUGE_VAL);
    if (!has_schedule(found)) return;
    const bool open_ended = to_yaml(plant).find("start_in") != std::string::npos;
    EXPECT_LE(loss(plant, found.metrics), best + slack(best));
    EXPECT_GE(loss(plant, found.metrics), open_ended ? -HUGE_VAL : best - slack(best));
  });
}

TEST(FlexiblePlants, ALimitThatAScheduleKeepsIsNotOutOfReach) {
  const std::vector<std::string> metrics{"cost", "impact", "makespan", "tardiness", "earliness"};
  for_plants(
      8, [](int seed) { return flexible_plant(seed, Size::tiny); },
      [&](const Plant& plant, int seed) {
        const std::string& metric = metrics[seed % metrics.size()];
        const Effort effort = effort_of(300, seed);
        const Schedule keeper =
            solve(plant, {.effort = effort, .objective = metric, .engine = Engine::search}).schedule;
        const Schedule free = search(plant, 100, seed);
        if (!has_schedule(keeper) || !has_schedule(free)) return;
        const double most =
            std::max(keeper.metrics.at(metric), (keeper.metrics.at(metric) + free.metrics.at(metric)) / 2);
        const Result result = solve(plant, {.effort = effort, .limits = {{.metric = metric, .max = most}}});
        ASSERT_TRUE(has_schedule(result.schedule));
        EXPECT_LE(result.schedule.metrics.at(metric), most + 1e-3 * slack(most));
        if (const auto bound = result.schedule.objective.value().bound) {
          EXPECT_LE(loss(plant, *bound), loss(plant, keeper.metrics) + slack(*bound));
        }
        for (const std::string& note : result.notes) EXPECT_EQ(note.find("beats what was proven"), std::string::npos);
      });
}

TEST(FlexiblePlants, WorkRepeatsAndAStartIsNeverMadeWorse) {
  for_plants(
      4, [](int seed) { return flexible_plant(seed, Size::small); },
      [](const Plant& plant, int seed) {
        const SolveOptions options{.effort = {.work_limit = 150, .threads = 2}, .engine = Engine::search};
        const Schedule first = solve(plant, options).schedule;
        EXPECT_EQ(first, solve(plant, options).schedule);
        if (!has_schedule(first)) return;
        const Schedule second =
            solve(plant, {.effort = effort_of(1, seed), .engine = Engine::search, .start_from = first}).schedule;
        EXPECT_LE(loss(plant, second.metrics), loss(plant, first.metrics) + 1e-3 * slack(loss(plant, first.metrics)));
      });
}

TEST(FlexiblePlants, ReplanningIsValid) {
  for_plants(
      25, [](int seed) { return flexible_plant(seed, Size::small); },
      [](const Plant& plant, int seed) {
        const Schedule running = search(plant, 40, seed);
        if (!has_schedule(running)) return;
        Events events{.now = std::round(2 * running.metrics.at("makespan")) / 5};
        if (seed % 2 == 0) events.downtime[plant.units[0].name] = {{events.now + 1, events.now + 2.5}};
        for (const Batch& batch : running.batches) {
          const Task& task = batch.tasks[0];
          if (seed % 3 != 0 && task.start < events.now - 0.01 && task.process_end > events.now)
            events.delays.push_back({batch.id, 1, task.process_end + 1});
        }
        const Replan replan = reschedule(plant, running, events, {.effort = effort_of(60, seed)});
        if (events.delays.empty() && events.downtime.empty()) {
          ASSERT_TRUE(has_schedule(replan.result.schedule));
          EXPECT_TRUE(replan.broken.empty());
        }
        if (has_schedule(replan.result.schedule)) {
          EXPECT_EQ(causes(replan.plant, replan.result.schedule), "");
        }
      });
}

}  // namespace
}  // namespace batchwright::property
