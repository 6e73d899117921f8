#include "shapes.hpp"

#include <gtest/gtest.h>

#include "search/judge.hpp"
#include "search/line_table.hpp"

namespace batchwright::search {

Plant plant_of(const Shape& shape, Dice& dice) {
  constexpr int kStages = 4;
  Plant plant{.storage = shape.storage};
  for (int unit = 0; unit < kStages * shape.parallel; ++unit) {
    plant.units.push_back({{.name = "U" + std::to_string(unit), .available_from = shape.gaps ? dice.below(9) : 0.0}});
  }
  for (int number = 0; number < shape.products; ++number) {
    Product product{.name = "P" + std::to_string(number),
                    .batches = BatchRange{shape.batches_each, shape.batches_each}};
    for (int position = 0; position < kStages; ++position) {
      Stage stage{.prepare = shape.gaps ? dice.below(3) : 0.0, .unload = shape.gaps ? dice.below(3) : 0.0};
      for (int unit = 0; unit < shape.parallel; ++unit) {
        stage.units.push_back({plant.units[position * shape.parallel + unit].name, 1 + dice.below(30) * shape.scale});
        if (shape.equal_units) stage.units.back().time = stage.units.front().time;
      }
      stage.pausable = shape.closures && number % 2 == 0;
      product.recipe.push_back(stage);
    }
    if (shape.crossing) dice.shuffle(product.recipe);
    plant.products.push_back(product);
  }
  if (shape.closures) {
    plant.calendars.push_back({.name = "days"});
    for (int day = 0; day < 200; ++day) plant.calendars.back().closed.push_back({100.0 * day + 80, 100.0 * day + 100});
    for (std::size_t unit = 0; unit < plant.units.size(); unit += 2) plant.units[unit].calendar = "days";
  }
  PairMatrix times;
  for (const Product& from : plant.products) {
    times["idle"][from.name] = times[from.name]["idle"] = dice.below(5);
    for (const Product& to : plant.products) times[from.name][to.name] = dice.below(9);
  }
  if (shape.gaps) plant.changeovers.push_back({.time = times});
  return plant;
}

Tick timed_makespan(const Problem& problem, const Plan& plan) {
  const Layout layout(problem);
  Judge judge(layout, kMakespan);
  Draft draft(layout, judge.prices);
  take_decisions(plan, draft);
  EXPECT_TRUE(judge.retime(draft));
  return end_of(draft);
}

Tick makespan_in_order(const Problem& problem, const std::vector<int>& order) {
  return timed_makespan(problem, plan_in_order(problem, order));
}

}  // namespace batchwright::search
