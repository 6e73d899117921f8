#include "random_line.hpp"

#include <string>

#include "support/dice.hpp"

namespace batchwright::support {
namespace {

Stage random_stage(Dice& dice, const Plant& plant, const std::string& unit, bool first) {
  Stage stage{.units = {{unit, 1.0 * dice.between(1, dice.percent(30) ? 12 : 4)}}};
  if (dice.percent(30)) stage.prepare = dice.between(1, 3) / 2.0;
  if (dice.percent(30)) stage.unload = dice.between(1, 2) / 2.0;
  if (dice.percent(20)) stage.load = dice.between(0, 1);
  if (!first && dice.percent(12)) stage.sync = dice.percent(50) ? Sync::load : Sync::process;
  if (dice.percent(12)) stage.storage = Storage::zero_wait;
  if (dice.percent(plant.same_sequence ? 40 : 2)) stage.storage = Storage::unlimited;
  if (dice.percent(10)) stage.max_wait = dice.between(0, 3);
  stage.cost = 1.0 * dice.between(0, 2);
  return stage;
}

void add_quantity(Dice& dice, Plant& plant, Product& product, int batches) {
  if (dice.percent(35)) {
    product.batches = {batches, batches};
  } else if (dice.percent(35)) {
    product.batches = {dice.between(0, batches), batches};
  } else if (dice.percent(25)) {
    product.demand = {.min = batches * product.batch_size, .cover = true};
    product.shortfall_penalty = dice.between(1, 6);
  } else {
    while (batches > 0) {
      Order order{"O" + std::to_string(plant.orders.size()), product.name, dice.between(1, batches)};
      if (dice.percent(35)) order.release = dice.between(1, 8);
      if (dice.percent(80)) order.due = dice.between(5, 25);
      if (dice.percent(15)) order.deadline = dice.between(15, 45);
      order.weight = dice.between(1, 3);
      batches -= *order.batches;
      plant.orders.push_back(order);
    }
  }
}

Changeover random_changeover(Dice& dice, const Plant& plant) {
  std::vector<std::string> states{"idle"};
  for (const Product& product : plant.products) states.push_back(product.name);
  Changeover entry;
  PairMatrix time;
  PairMatrix cost;
  PairMatrix impact;
  for (const std::string& from : states) {
    for (const std::string& to : states) {
      if (dice.percent(from == to || from == "idle" || to == "idle" ? 60 : 10) || from + to == "idleidle") continue;
      if (dice.percent(4)) {
        entry.forbidden.emplace_back(from, to);
        continue;
      }
      time[from][to] = dice.between(0, 8) / 2.0;
      cost[from][to] = dice.between(0, 30) / 10.0;
      impact[from][to] = dice.between(0, 30) / 10.0;
    }
  }
  entry.time = time, entry.cost = cost, entry.impact = impact;
  if (dice.percent(50)) entry.units = {dice.one_of(plant.units).name};
  return entry;
}

}  // namespace

Plant random_line(std::uint64_t seed, int most_batches, int units) {
  Dice dice(seed);
  Plant plant{.name = "line-" + std::to_string(seed), .storage = Storage::none};
  plant.same_sequence = dice.percent(15);
  plant.swaps_allowed = dice.percent(15);
  plant.cleaning_per_batch = dice.percent(65);
  if (dice.percent(25)) plant.horizon = dice.between(15, 12 * most_batches);
  plant.units.resize(units);
  for (int index = 0; Unit & unit : plant.units) {
    unit.name = "U" + std::to_string(index++);
    if (dice.percent(15)) unit.available_from = dice.between(1, 6);
    if (dice.percent(15)) unit.last_product = "A";
    if (dice.percent(15)) (dice.percent(50) ? unit.max_dirty_hold : unit.max_clean_hold) = dice.between(0, 1);
  }

  const int products = dice.between(2, 3);
  const int skipped = dice.between(1, units - 2);
  for (int index = 0, left = most_batches; index < products; ++index) {
    Product product{.name = std::string(1, static_cast<char>('A' + index)), .batch_size = dice.between(2, 4) / 2.0};
    product.price = dice.between(150, 170);
    product.impact = dice.between(1, 40) / 10.0;
    for (int unit = 0; unit < units; ++unit) {
      const bool skips = dice.percent(unit == skipped && index > 0 ? 65 : 6);
      if (skips && (unit + 1 < units || !product.recipe.empty())) continue;
      product.recipe.push_back(random_stage(dice, plant, plant.units[unit].name, product.recipe.empty()));
    }
    const int batches = index + 1 == products ? left : dice.between(1, left - (products - index - 1));
    left -= batches;
    add_quantity(dice, plant, product, batches);
    plant.products.push_back(product);
  }
  for (int count = dice.between(0, 2); count > 0; --count) {
    plant.changeovers.push_back(random_changeover(dice, plant));
    if (dice.percent(85)) plant.changeovers.back().method = "M" + std::to_string(count);
  }
  return plant;
}

}  // namespace batchwright::support
