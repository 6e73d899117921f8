// What a random plant makes, and how.

#include "support/draft.hpp"

#include <algorithm>

#include "plant/defaults.hpp"

namespace batchwright::support {
namespace {

struct Shape {
  int units = 0;
  int products = 0;
  int stages = 0;
  int batches = 0;
  int tasks = 0;
};

Shape draw_shape(Draft& draft) {
  Dice& dice = draft.dice;
  if (draft.size == Size::tiny) return {dice.between(2, 3), dice.between(2, 3), 3, 4, 7};
  if (draft.size == Size::small) return {dice.between(2, 4), dice.between(2, 4), 3, dice.between(4, 6), 14};
  return {dice.between(4, 8), dice.between(3, 6), 5, dice.between(10, 30), 150};
}

/// The units of each stage of a line: every unit serves one stage.
std::vector<std::vector<std::string>> draw_line(Draft& draft, const Shape& shape) {
  const int most = std::min(shape.stages, shape.units);
  const int stages = draft.rules.parallel_units ? draft.dice.between(std::min(2, most - 1), most) : most;
  std::vector<std::vector<std::string>> line(stages);
  for (int unit = 0; unit < (draft.rules.parallel_units ? shape.units : stages); ++unit) {
    line[unit < stages ? unit : draft.dice.between(0, stages - 1)].push_back(draft.plant.units[unit].name);
  }
  return line;
}

std::vector<std::vector<std::string>> draw_route(Draft& draft, int most_stages) {
  std::vector<std::vector<std::string>> route(draft.dice.between(draft.dice.percent(70) ? 2 : 1, most_stages));
  const bool comes_back = draft.dice.percent(35);
  std::vector<std::string> fresh = draft.some_units(static_cast<int>(route.size()));
  for (std::vector<std::string>& units : route) {
    if (draft.rules.parallel_units && draft.dice.percent(40)) {
      units = draft.some_units(2);
    } else if (comes_back || fresh.empty()) {
      units = draft.some_units(1);
    } else {
      units = {fresh.back()};
      fresh.pop_back();
    }
  }
  return route;
}

Curve draw_curve(Dice& dice) {
  if (dice.percent(5)) return "0.5 * t + 1";
  if (dice.percent(5)) return std::vector<std::pair<double, double>>{{1, 3}, {5, 1}};
  return static_cast<double>(dice.percent(50) ? 0 : dice.between(1, 3));
}

Stage draw_stage(Draft& draft, const std::vector<std::string>& units, bool may_be_instant) {
  Dice& dice = draft.dice;
  Stage stage;
  for (const std::string& unit : units) {
    const bool alike = !stage.units.empty() && dice.percent(30);
    const double time = may_be_instant ? draft.time_or_zero(1, 5) : draft.time(1, 5);
    stage.units.push_back({unit, alike ? stage.units.back().time : time});
  }
  if (draft.rules.phases) {
    if (dice.percent(35)) stage.prepare = draft.time(1, 1);
    if (dice.percent(25)) stage.load = draft.time(0, 1);
    if (dice.percent(35)) stage.unload = draft.time(1, 1);
  }
  stage.cost = draw_curve(dice);
  stage.impact = draw_curve(dice);
  return stage;
}

Storage draw_storage(Draft& draft) {
  if (draft.rules.tanks && draft.dice.percent(60)) return Storage::tanks;
  constexpr std::array kPolicies{Storage::unlimited, Storage::none, Storage::none, Storage::zero_wait};
  return draft.rules.storage ? draft.dice.one_of(kPolicies) : Storage::unlimited;
}

void draw_link(Draft& draft, Stage& earlier, Stage& later) {
  const auto is_shared = [&](const UnitTime& mode) {
    return std::ranges::find(later.units, mode.unit, &UnitTime::unit) != later.units.end();
  };
  if (draft.rules.sync && draft.dice.percent(35) && std::ranges::none_of(earlier.units, is_shared)) {
    later.sync = draft.dice.percent(50) ? Sync::load : Sync::process;
    return;
  }
  if ((draft.rules.storage || draft.rules.tanks) && draft.dice.percent(30)) earlier.storage = draw_storage(draft);
  if (draft.rules.max_wait && draft.dice.percent(50)) earlier.max_wait = draft.time(0, 3);
}

void add_orders(Draft& draft, const Product& product, int batches) {
  Dice& dice = draft.dice;
  while (batches > 0) {
    Order order{.id = "O" + std::to_string(draft.plant.orders.size() + 1), .product = product.name};
    const int count = batches > 1 && dice.percent(30) ? 2 : 1;
    batches -= count;
    if (dice.percent(20)) {
      order.amount = (count - 0.5) * product.batch_size;
    } else if (count > 1) {
      order.batches = count;
    }
    if (dice.percent(35)) order.release = draft.time(0, draft.span / 2);
    if (dice.percent(85)) order.due = draft.time(2, draft.span + 2);
    if (dice.percent(draft.size == Size::medium ? 8 : 25)) order.deadline = draft.time(draft.span, 2 * draft.span);
    if (dice.percent(40)) order.weight = dice.between(1, 6) / 2.0;
    draft.plant.orders.push_back(order);
  }
}

void add_count(Draft& draft, Product& product, int most) {
  Dice& dice = draft.dice;
  const double size = product.batch_size;
  switch (draft.rules.counts ? dice.between(0, 3) : 0) {
    case 0:
      product.batches = {most, most};
      return;
    case 1:
      product.batches = {dice.between(0, most), most};
      return;
    case 2:
      product.demand = {.min = (most - 0.5 * dice.between(0, 1)) * size, .cover = true};
      break;
    default:
      product.demand = {dice.between(0, 2 * most) * size / 2, (most + 0.5 * dice.between(0, 1)) * size};
  }
  if (dice.percent(60)) product.shortfall_penalty = dice.between(1, 12) / size;
}

std::vector<std::string> product_names(const Plant& plant) {
  std::vector<std::string> names;
  names.reserve(plant.products.size());
  for (const Product& product : plant.products) names.push_back(product.name);
  return names;
}

PairMatrix draw_times(Draft& draft, bool with_idle) {
  std::vector<std::string> states = product_names(draft.plant);
  if (with_idle) states.emplace_back(kIdle);
  PairMatrix times;
  for (const std::string& from : states) {
    for (const std::string& to : states) {
      if (from != to && draft.dice.percent(75)) times[from][to] = draft.time_or_zero(1, 3);
      if (from == to && from != kIdle && draft.dice.percent(20)) times[from][to] = draft.time(1, 2);
    }
  }
  return times;
}

PairValues draw_figures(Dice& dice, const PairValues& times) {
  if (dice.percent(30)) return 0.0;
  if (!std::holds_alternative<PairMatrix>(times) || dice.percent(50)) return static_cast<double>(dice.between(1, 4));
  PairMatrix figures = std::get<PairMatrix>(times);
  for (auto& [from, row] : figures) {
    for (auto& [to, figure] : row) figure = dice.between(0, 4);
  }
  return figures;
}

void forbid_a_pair(Draft& draft, Changeover& entry) {
  auto* times = std::get_if<PairMatrix>(&entry.time);
  if (times == nullptr || times->empty()) return;
  auto& [from, row] = draft.dice.one_of(*times);
  if (row.size() < 2) return;
  const std::string to = draft.dice.one_of(row).first;
  if (from == to && draft.size != Size::tiny) return;
  entry.forbidden.emplace_back(from, to);
  row.erase(to);
}

}  // namespace

double Draft::time(int low, int high) {
  const int whole = dice.between(low, high);
  if (!rules.decimals || dice.percent(40)) return whole;
  return dice.percent(50) ? whole + dice.between(1, 3) / 4.0 : (10 * whole + dice.between(1, 9)) / 10.0;
}

double Draft::time_or_zero(int low, int high) { return rules.zero_times && dice.percent(35) ? 0 : time(low, high); }

std::vector<std::string> Draft::some_units(int count) {
  std::vector<std::string> names;
  names.reserve(plant.units.size());
  for (const Unit& unit : plant.units) names.push_back(unit.name);
  return dice.some_of(names, count);
}

std::vector<Vessel*> Draft::vessels() {
  std::vector<Vessel*> all;
  all.reserve(plant.units.size() + plant.tanks.size());
  for (Unit& unit : plant.units) all.push_back(&unit);
  for (Tank& tank : plant.tanks) all.push_back(&tank);
  return all;
}

void add_recipes(Draft& draft) {
  Dice& dice = draft.dice;
  Plant& plant = draft.plant;
  const Shape shape = draw_shape(draft);
  plant.units.resize(shape.units);
  for (int unit = 0; unit < shape.units; ++unit) plant.units[unit].name = "U" + std::to_string(unit + 1);
  plant.storage = draw_storage(draft);
  const auto line = draw_line(draft, shape);
  int tasks = 0;
  for (int number = 0; number < shape.products; ++number) {
    const auto route = draft.rules.routes ? draw_route(draft, shape.stages) : line;
    const int stages = static_cast<int>(route.size());
    if (tasks + stages > shape.tasks) break;
    tasks += stages;
    Product product{.name = std::string(1, static_cast<char>('A' + number))};
    // A batch that takes no time at all would leave a ratio to the makespan without a best value.
    const int lasting = dice.between(0, stages - 1);
    for (int stage = 0; stage < stages; ++stage) {
      product.recipe.push_back(draw_stage(draft, route[stage], stage != lasting));
      if (stage > 0) draw_link(draft, product.recipe[stage - 1], product.recipe[stage]);
    }
    plant.products.push_back(std::move(product));
  }
  draft.batches.assign(plant.products.size(), 1);
  for (auto made = std::ssize(plant.products); made < shape.batches; ++made) {
    const int product = dice.between(0, static_cast<int>(plant.products.size()) - 1);
    const int stages = static_cast<int>(plant.products[product].recipe.size());
    if (tasks + stages > shape.tasks) continue;
    tasks += stages;
    ++draft.batches[product];
  }
  draft.span = 6 + 5 * tasks / shape.units;
}

void add_quantities(Draft& draft) {
  Dice& dice = draft.dice;
  for (std::size_t number = 0; number < draft.batches.size(); ++number) {
    Product& product = draft.plant.products[number];
    constexpr std::array kSizes{1.0, 1.0, 2.0, 2.5, 4.0};
    product.batch_size = dice.one_of(kSizes);
    // At a loss, profitability would gain by idling. Only for profit may a batch be not worth making.
    const bool marginal = draft.plant.objective == "profit" && dice.percent(50);
    product.price = (marginal ? dice.between(4, 14) : 5 * dice.between(16, 30)) / product.batch_size;
    product.cost = dice.between(0, 4);
    product.impact = dice.between(0, 4);
    if (draft.rules.orders && (number == 0 || dice.percent(80))) {
      add_orders(draft, product, draft.batches[number]);
    } else {
      add_count(draft, product, draft.batches[number]);
    }
  }
}

void add_tanks_and_feeds(Draft& draft) {
  Dice& dice = draft.dice;
  const int units = static_cast<int>(draft.plant.units.size());
  const int tanks = draft.rules.tanks ? dice.between(1, draft.size == Size::medium ? 3 : 2) : 0;
  for (int number = 1; number <= tanks; ++number) {
    Tank tank;
    tank.name = "T" + std::to_string(number);
    if (dice.percent(25)) tank.from = draft.some_units(dice.between(1, units));
    if (dice.percent(25)) tank.to = draft.some_units(dice.between(1, units));
    if (dice.percent(15)) tank.holds = dice.some_of(product_names(draft.plant), 2);
    if (dice.percent(20)) tank.capacity = dice.between(2, 4);
    draft.plant.tanks.push_back(tank);
  }
  if (!draft.rules.feeds) return;
  for (Unit& unit : draft.plant.units) {
    if (dice.percent(60)) unit.feeds = draft.some_units(dice.between(0, units - 1));
  }
  // Most products keep one way through the plant.
  for (const Product& product : draft.plant.products) {
    if (dice.percent(draft.size == Size::medium ? 0 : 8)) continue;
    std::string from;
    for (const Stage& stage : product.recipe) {
      const std::string& to = dice.one_of(stage.units).unit;
      const auto unit = std::ranges::find(draft.plant.units, from, &Unit::name);
      if (unit != draft.plant.units.end() && unit->feeds && std::ranges::count(*unit->feeds, to) == 0) {
        unit->feeds->push_back(to);
      }
      from = to;
    }
  }
}

void add_changeovers(Draft& draft) {
  Dice& dice = draft.dice;
  Plant& plant = draft.plant;
  const bool with_idle = dice.percent(35);
  const int entries = dice.between(1, dice.percent(20) ? 3 : 2);
  for (int number = 0; number < entries; ++number) {
    Changeover entry;
    constexpr std::array kMethods{"steam", "water"};
    if (dice.percent(entries > 1 ? 85 : 30)) entry.method = kMethods[number % 2];
    if (dice.percent(35)) {
      entry.units = draft.some_units(dice.between(1, static_cast<int>(plant.units.size())));
      if (!plant.tanks.empty() && dice.percent(80)) entry.units->push_back(dice.one_of(plant.tanks).name);
    }
    entry.time = dice.percent(35) ? PairValues(draft.time_or_zero(1, 2)) : PairValues(draw_times(draft, with_idle));
    if (dice.percent(25)) forbid_a_pair(draft, entry);
    if (const auto* times = std::get_if<PairMatrix>(&entry.time); times && times->empty()) entry.time = 1.0;
    entry.cost = draw_figures(dice, entry.time);
    entry.impact = draw_figures(dice, entry.time);
    plant.changeovers.push_back(std::move(entry));
  }
  plant.cleaning_per_batch = entries > 1 && dice.percent(40);
  for (Vessel* vessel : draft.vessels()) {
    if (dice.percent(20)) vessel->last_product = dice.one_of(plant.products).name;
  }
}

}  // namespace batchwright::support
