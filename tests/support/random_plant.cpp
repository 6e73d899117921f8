#include "support/random_plant.hpp"

#include <algorithm>

#include "plant/objectives.hpp"
#include "support/draft.hpp"

namespace batchwright::support {
namespace {

struct Family {
  bool Rules::*member;
  int percent;  ///< Of the plants that take it, when many families are on.
};

constexpr std::array<Family, 23> kFamilies{{
    {&Rules::parallel_units, 50}, {&Rules::routes, 65},        {&Rules::phases, 35},      {&Rules::sync, 20},
    {&Rules::storage, 70},        {&Rules::tanks, 35},         {&Rules::feeds, 15},       {&Rules::max_wait, 25},
    {&Rules::swaps, 12},          {&Rules::same_sequence, 12}, {&Rules::changeovers, 55}, {&Rules::downtime, 25},
    {&Rules::orders, 45},         {&Rules::counts, 40},        {&Rules::horizon, 20},     {&Rules::zero_times, 20},
    {&Rules::decimals, 25},       {&Rules::objectives, 70},    {&Rules::flows, 20},       {&Rules::calendars, 25},
    {&Rules::resources, 25},      {&Rules::hygiene, 25},       {&Rules::pins, 15},
}};

Rules draw_families(Dice& dice, const Rules& allowed) {
  const bool few = std::ranges::count_if(kFamilies, [&](const Family& family) { return allowed.*family.member; }) <= 6;
  Rules taken;
  for (const Family& family : kFamilies) {
    taken.*family.member = dice.percent(few ? 85 : family.percent) && allowed.*family.member;
  }
  return taken;
}

std::string draw_objective(Draft& draft) {
  if (!draft.rules.objectives) return "makespan";
  if (draft.rules.flows && draft.dice.percent(25)) return "climate";
  if (draft.rules.orders && draft.dice.percent(55)) return draft.dice.percent(55) ? "tardiness" : "earliness";
  const std::string_view objective = draft.dice.one_of(kObjectives);
  const bool needs_orders = objective == "tardiness" || objective == "earliness";
  return std::string(needs_orders && !draft.rules.orders ? "makespan" : objective);
}

std::vector<Stage*> stages_of(Plant& plant) {
  std::vector<Stage*> stages;
  for (Product& product : plant.products) {
    for (Stage& stage : product.recipe) stages.push_back(&stage);
  }
  return stages;
}

std::vector<Interval> draw_stops(Draft& draft, int most) {
  std::vector<Interval> stops;
  int from = 0;
  for (int count = draft.dice.between(1, most); count > 0; --count) {
    from = draft.dice.between(from, from + draft.span / 2);
    const int to = from + draft.dice.between(1, 4);
    stops.push_back({draft.time(from, from), draft.time(to, to)});
    from = to + 1;
  }
  return stops;
}

void add_downtime(Draft& draft) {
  for (Vessel* vessel : draft.vessels()) {
    if (draft.dice.percent(25)) vessel->available_from = draft.time(1, 4);
    if (draft.dice.percent(45)) vessel->downtime = draw_stops(draft, 2);
  }
}

void add_hygiene(Draft& draft) {
  Dice& dice = draft.dice;
  Plant& plant = draft.plant;
  if (plant.changeovers.empty() || dice.percent(60)) {
    Changeover entry{.time = draft.time(1, 2), .cost = static_cast<double>(dice.between(0, 2))};
    entry.every = dice.between(1, draft.size == Size::medium ? 4 : 2);
    if (dice.percent(50)) entry.method = "rinse";
    if (dice.percent(50)) entry.units = {dice.one_of(plant.units).name};
    if (entry.units && !plant.tanks.empty() && dice.percent(50)) entry.units->push_back(plant.tanks.front().name);
    plant.changeovers.push_back(entry);
  }
  for (Vessel* vessel : draft.vessels()) {
    if (dice.percent(40)) vessel->max_dirty_hold = draft.time(0, 2);
    if (dice.percent(40)) vessel->max_clean_hold = draft.time(0, 2);
  }
}

Shift draw_shift(Dice& dice) {
  constexpr std::array<std::pair<int, int>, 5> kHours{{{6, 14}, {8, 18}, {6, 22}, {14, 0}, {20, 8}}};
  const auto [from, to] = dice.one_of(kHours);
  Shift shift{.from = std::chrono::hours{from}, .to = std::chrono::hours{to}};
  if (dice.percent(60)) shift.days[5] = shift.days[6] = false;
  return shift;
}

void add_calendars(Draft& draft) {
  using namespace std::chrono;
  Dice& dice = draft.dice;
  Plant& plant = draft.plant;
  const bool weekly = dice.percent(50);
  if (weekly) {
    plant.start = local_days{2026y / January / 5} + days{dice.between(0, 6)};
    *plant.start += hours{2 * dice.between(0, 7)};
  }
  for (int count = dice.between(1, 2); count > 0; --count) {
    Calendar calendar{.name = "C" + std::to_string(plant.calendars.size() + 1)};
    if (weekly) calendar.open = {draw_shift(dice)};
    if (!weekly || dice.percent(20)) calendar.closed = draw_stops(draft, 3);
    plant.calendars.push_back(calendar);
  }
  for (Vessel* vessel : draft.vessels()) {
    if (dice.percent(55)) vessel->calendar = dice.one_of(plant.calendars).name;
  }
  for (Stage* stage : stages_of(plant)) {
    stage->pausable = dice.percent(40);
    // There is no last instant before a calendar closes, so earliness would have no least value.
    if (dice.percent(15) && plant.objective != "earliness") stage->start_in = dice.one_of(plant.calendars).name;
  }
  if (weekly) draft.span *= 4;
}

void add_resources(Draft& draft) {
  Dice& dice = draft.dice;
  Plant& plant = draft.plant;
  for (const char* name : {"crew", "steam"}) {
    const double scale = draft.rules.decimals && dice.percent(30) ? 0.5 : 1;
    const int most = dice.between(1, 3);
    Resource resource{name, {{std::nullopt, most * scale}}};
    if (!plant.calendars.empty() && dice.percent(65)) {
      const int always = dice.between(0, most - 1);
      resource.capacity = {{dice.one_of(plant.calendars).name, (most - always) * scale}};
      if (always > 0) resource.capacity.push_back({std::nullopt, always * scale});
    }
    for (Stage* stage : stages_of(plant)) {
      if (dice.percent(stage->sync == Sync::unload ? 55 : 10)) stage->needs[name] = dice.between(1, most) * scale;
    }
    for (Changeover& entry : plant.changeovers) {
      if (dice.percent(55)) entry.needs[name] = dice.between(1, most) * scale;
    }
    plant.resources.push_back(resource);
    if (dice.percent(75)) break;
  }
}

void add_flows(Draft& draft) {
  Dice& dice = draft.dice;
  Plant& plant = draft.plant;
  plant.categories = {{"climate", "kg", 1}, {"water_use", "m3", 0.5}};
  plant.flows = {{"power", "kWh", dice.between(0, 2) / 4.0, {{"climate", dice.between(1, 4) / 2.0}}},
                 {"water", "m3", dice.between(1, 2) / 4.0, {{"climate", 0.25}, {"water_use", 1}}}};
  const auto draw_use = [&](FlowUses& uses, bool lasts) {
    if (dice.percent(35)) return;
    const std::string& flow = dice.one_of(plant.flows).name;
    uses[flow] = {1.0 * dice.between(lasts ? 0 : 1, 3), lasts ? dice.between(0, 2) / 2.0 : 0};
  };
  for (Product& product : plant.products) draw_use(product.uses, false);
  for (Stage* stage : stages_of(plant)) draw_use(stage->uses, true);
  for (Changeover& entry : plant.changeovers) draw_use(entry.uses, true);
  if (!plant.start && dice.percent(25)) plant.time_unit = TimeUnit::minutes;
}

void add_pins(Draft& draft) {
  Dice& dice = draft.dice;
  Plant& plant = draft.plant;
  const int products = static_cast<int>(plant.products.size());
  const int first = dice.between(0, products - 1);
  for (int count = dice.between(1, std::min(2, products)); count > 0; --count) {
    const int number = (first + count) % products;
    const Product& product = plant.products[number];
    const auto order = std::ranges::find(plant.orders, product.name, &Order::product);
    const bool ordered = order != plant.orders.end();
    const int batch = ordered ? 1 : dice.between(1, draft.batches[number]);
    Pin pin{(ordered ? order->id : product.name) + "-" + std::to_string(batch),
            dice.between(1, static_cast<int>(product.recipe.size()))};
    const int earliest = 5 * (pin.stage - 1) + (ordered ? static_cast<int>(order->release) + 1 : 0);
    if (dice.percent(plant.start ? 30 : 70)) pin.start = draft.time(earliest, earliest + draft.span / 2);
    if (!pin.start || dice.percent(50)) pin.unit = dice.one_of(product.recipe[pin.stage - 1].units).unit;
    plant.pins.push_back(pin);
  }
}

}  // namespace

Rules Rules::none() {
  Rules rules;
  for (const Family& family : kFamilies) rules.*family.member = false;
  return rules;
}

Plant random_plant(std::uint64_t seed, Size size, const Rules& rules) {
  Draft draft{.dice = Dice(3 * seed + static_cast<std::uint64_t>(size)), .size = size};
  draft.rules = draw_families(draft.dice, rules);
  Plant& plant = draft.plant;
  plant.name = "random-" + std::to_string(seed);
  plant.objective = draw_objective(draft);
  plant.swaps_allowed = draft.rules.swaps;
  plant.same_sequence = draft.rules.same_sequence;
  add_recipes(draft);
  add_tanks_and_feeds(draft);
  if (draft.rules.changeovers) add_changeovers(draft);
  if (draft.rules.hygiene) add_hygiene(draft);
  if (draft.rules.downtime) add_downtime(draft);
  if (draft.rules.calendars) add_calendars(draft);
  if (draft.rules.resources) add_resources(draft);
  add_quantities(draft);
  if (draft.rules.flows) add_flows(draft);
  if (draft.rules.pins) add_pins(draft);
  if (draft.rules.horizon) plant.horizon = draft.time(draft.span, 2 * draft.span);
  // Enumeration tries each holder of a resource in each shift, so it needs an end to them.
  if (size == Size::tiny && plant.start && draft.rules.resources && !plant.horizon) plant.horizon = 120;
  return plant;
}

}  // namespace batchwright::support
