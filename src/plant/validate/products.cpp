#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "plant/curve.hpp"
#include "plant/defaults.hpp"
#include "plant/expression.hpp"
#include "plant/spelling.hpp"
#include "plant/validate/parts.hpp"

namespace batchwright::validation {
namespace {

void validate_table(const Place& place, std::string_view key, const std::vector<std::pair<double, double>>& table) {
  if (table.empty()) place.error(key, "the table has no rows", "Write [[t, value], ...].");
  for (std::size_t i = 0; i < table.size(); ++i) {
    const Place row = place.at(key, i);
    if (row.time("", table[i].first) && row.number("", table[i].second) && i > 0 &&
        table[i].first <= table[i - 1].first) {
      row.error("", fmt::format("the time {} does not come after {}", table[i].first, table[i - 1].first),
                "List the rows by rising time.");
    }
  }
}

void validate_expression(const Place& place, std::string_view key, const Curve& curve, const Stage& stage) {
  const std::string text = in_quotes(std::get<std::string>(curve));
  try {
    const Expression expression = expression_in_t(std::get<std::string>(curve));
    for (const UnitTime& mode : stage.units) {
      const Interval times = times_of(mode);
      if (const auto time = singular_time(expression, times.from, times.to)) {
        return place.error(key, fmt::format("{} has no finite value at t = {:.9g}, {} time on {}", text, *time,
                                            mode.range ? "a possible" : "the", mode.unit));
      }
      if (!place.number(key, expression.value({&times.from, 1}))) return;
      if (!place.number(key, expression.value({&times.to, 1}))) return;
    }
  } catch (const ExpressionError& fault) {
    place.error(key, fmt::format("{} is neither a number nor an expression: {}", text, fault.what()),
                stage.dynamics && !fault.unknown_name.empty()
                    ? "Only `t` is known here. What depends on the model's states goes under `dynamics`."
                    : "An expression has numbers with a decimal point, t, + - * / ^, brackets, exp, log and sqrt.");
  }
}

void warn_of_short_table(const Place& place, std::string_view key, Interval rows, const Stage& stage) {
  for (const auto& [unit, time, range] : stage.units) {
    if (!range || (range->min >= rows.from - 1e-9 && range->max <= rows.to + 1e-9)) continue;
    return place.warn(
        key,
        fmt::format("the table goes from {} to {}, and the time from {} to {}; beyond its ends it is level", rows.from,
                    rows.to, range->min, range->max),
        "Add rows, or narrow the time.");
  }
}

void validate_curve(const Place& place, std::string_view key, const Curve& curve, const Stage& stage) {
  if (const auto* number = std::get_if<double>(&curve)) {
    place.number(key, *number);
  } else if (std::holds_alternative<std::string>(curve)) {
    validate_expression(place, key, curve, stage);
  } else {
    const auto& table = std::get<2>(curve);
    validate_table(place, key, table);
    if (!table.empty()) warn_of_short_table(place, key, {table.front().first, table.back().first}, stage);
  }
}

void validate_unit_times(const Place& place, const std::vector<UnitTime>& units) {
  if (units.empty()) place.error("", "no unit can run this stage", "Write, for example, `units: {R1: 2.5}`.");
  std::unordered_set<std::string_view> seen;
  for (const auto& [unit, time, range] : units) {
    if (place.survey().tanks.find(unit) && !place.survey().units.find(unit)) {
      place.error(unit, fmt::format("{} is a tank, and a stage runs on a unit", in_quotes(unit)),
                  "To use it between stages, write `storage: tanks`.");
    } else if (place.known(unit, unit, place.survey().units) && units.size() > 1 && !seen.insert(unit).second) {
      place.error(unit, fmt::format("{} is listed twice", in_quotes(unit)));
    }
    place.time(unit, time);
  }
}

void validate_time_range(const Place& place, const TimeRange& range) {
  if (!place.time("min", range.min) || !place.time("max", range.max) || !place.time("nominal", range.nominal)) return;
  if (range.min > range.max) {
    place.error("", fmt::format("min {} is more than max {}", range.min, range.max));
  } else if (range.nominal && (*range.nominal < range.min || *range.nominal > range.max)) {
    place.error("nominal", fmt::format("{} is outside the range of {} to {}", *range.nominal, range.min, range.max),
                "The nominal time is one that the stage can take.");
  }
}

/// A range that all the units share was most likely written once, as `time`.
void validate_time_ranges(const Place& place, const std::vector<UnitTime>& units) {
  const bool shared = std::ranges::all_of(units, [&](const UnitTime& mode) { return mode.range == units[0].range; });
  for (const auto& [unit, time, range] : units) {
    if (range) validate_time_range(shared ? place.at("time") : place.at("units").at(unit), *range);
    if (shared) return;
  }
}

void validate_stage(const Place& place, const Stage& stage) {
  validate_unit_times(place.at("units"), stage.units);
  validate_time_ranges(place, stage.units);
  place.time("prepare", stage.prepare);
  place.time("load", stage.load);
  place.time("unload", stage.unload);
  place.time("max_wait", stage.max_wait);
  validate_curve(place, "cost", stage.cost, stage);
  validate_curve(place, "impact", stage.impact, stage);
  for (const auto& [name, curve] : stage.conditions) {
    if (name.empty()) place.error("conditions", "a condition has no name");
    validate_curve(place.at("conditions"), name, curve, stage);
  }
  place.uses(stage.uses);
  place.needs(stage.needs);
  place.known("start_in", stage.start_in, place.survey().calendars);
}

bool a_tank_fits(const Plant& plant, const Product& product, std::size_t stage) {
  const auto lists = [](const std::optional<std::vector<std::string>>& names, const std::string& name) {
    return !names || std::ranges::find(*names, name) != names->end();
  };
  const auto reaches = [&](const std::optional<std::vector<std::string>>& names, const Stage& side) {
    return std::ranges::any_of(side.units, [&](const UnitTime& choice) { return lists(names, choice.unit); });
  };
  return std::ranges::any_of(plant.tanks, [&](const Tank& tank) {
    return tank.capacity.value_or(product.batch_size) >= product.batch_size && lists(tank.holds, product.name) &&
           reaches(tank.from, product.recipe[stage]) && reaches(tank.to, product.recipe[stage + 1]);
  });
}

void warn_of_idle_stage_keys(const Place& place, const Product& product, std::size_t index) {
  const Stage& stage = product.recipe[index];
  if (index == 0 && stage.sync != Sync::unload) place.warn("sync", "has no effect on a first stage");
  if (index + 1 == product.recipe.size()) {
    if (stage.max_wait) place.warn("max_wait", "has no effect on a last stage");
    if (stage.storage) place.warn("storage", "has no effect on a last stage");
  } else if (stage.storage == Storage::tanks && !a_tank_fits(place.plant(), product, index)) {
    place.warn("storage", "no tank fits this transfer, so it is as `storage: none`",
               "Look at the tanks' from, to, holds and capacity.");
  }
}

/// The plant's own `storage: tanks` commonly covers transfers that no tank is piped to, so only the whole is judged.
void warn_of_idle_tanks(const Place& top) {
  const Plant& plant = top.plant();
  bool allowed = false;
  for (const Product& product : plant.products) {
    for (std::size_t i = 0; i + 1 < product.recipe.size(); ++i) {
      if (storage_after(plant, product.recipe[i]) != Storage::tanks) continue;
      if (a_tank_fits(plant, product, i)) return;
      allowed = true;
    }
  }
  if (allowed && plant.storage == Storage::tanks) {
    top.warn("storage", "no tank fits any transfer, so it is as `storage: none`",
             "Add `tanks`, or look at their from, to, holds and capacity.");
  } else if (!allowed && !plant.tanks.empty()) {
    top.warn("tanks", "no stage may use a tank", "Write `storage: tanks`, on the plant or on a stage.");
  }
}

void validate_range(const Place& place, double min, std::optional<double> max) {
  if (place.not_negative(max.value_or(min) == min ? "" : "min", min) && place.not_negative("max", max) && max &&
      min > *max) {
    place.error("", fmt::format("min {} is more than max {}", min, *max));
  }
}

void validate_quantities(const Place& place, const Product& product, bool has_orders) {
  place.positive("batch_size", product.batch_size);
  place.not_negative("shortfall_penalty", product.shortfall_penalty);
  if (product.batches) validate_range(place.at("batches"), product.batches->min, product.batches->max);
  if (product.demand) validate_range(place.at("demand"), product.demand->min, product.demand->max);
  if (product.demand && product.demand->cover && product.demand->max) {
    place.error("demand", "a demand of one amount can have no max");
  }

  constexpr auto kOrdersAlone = "has no effect, as a product with orders is made for its orders alone";
  if (has_orders && product.batches) place.warn("batches", kOrdersAlone);
  if (has_orders && product.demand) place.warn("demand", kOrdersAlone);
  if (product.shortfall_penalty && !product.demand) place.warn("shortfall_penalty", "has no effect without `demand`");
  if (!has_orders && !product.batches && !product.demand) {
    place.warn("", "this product is never made", "Give it `batches`, a `demand` or an order.");
  }
}

void validate_product(const Place& place, const Product& product) {
  if (product.name == kIdle) {
    place.error("", "a product cannot be called 'idle': in changeovers that means an empty unit", "Rename it.");
  }
  place.number("price", product.price);
  place.number("cost", product.cost);
  place.number("impact", product.impact);
  place.uses(product.uses);
  for (const auto& [flow, use] : product.uses) {
    if (use.per_hour == 0) continue;
    place.at("uses").at(flow).error("per_hour", "a product uses amounts per batch only", "Move this to a stage.");
  }
  if (product.recipe.empty()) place.error("recipe", "the product has no stages", "List them under `recipe`.");
  for (std::size_t i = 0; i < product.recipe.size(); ++i) {
    const Place stage = place.at("recipe", i);
    validate_stage(stage, product.recipe[i]);
    if (const auto& dynamics = product.recipe[i].dynamics)
      validate_dynamics(stage.at("dynamics"), *dynamics, product, i);
    warn_of_idle_stage_keys(stage, product, i);
  }
}

}  // namespace

void validate_products(const Place& top) {
  const std::vector<Product>& products = top.plant().products;
  if (products.empty()) top.error("products", "the plant has no products", "Add `products`, each with a `recipe`.");
  for (std::size_t i = 0; i < products.size(); ++i) {
    const Place place = top.at("products").at(products[i].name);
    place.own_name("", i, top.survey().products);
    validate_quantities(place, products[i], top.survey().has_orders[i]);
    validate_product(place, products[i]);
  }
  warn_of_idle_tanks(top);
}

}  // namespace batchwright::validation
