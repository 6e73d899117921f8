#include "plant/validate/place.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "plant/defaults.hpp"
#include "plant/spelling.hpp"

namespace batchwright::validation {
namespace {

constexpr double kLargestNumber = 1e15;
constexpr std::size_t kLongestName = 250;

/// Weekly shifts are laid out day by day, so a plant that has them is held to 200 years.
double longest_time_of(const Plant& plant) {
  const bool weekly = std::ranges::any_of(plant.calendars, [](const Calendar& c) { return c.open.has_value(); });
  return weekly ? std::round(200 * 365 * 24 / hours_per(plant.time_unit)) : 1e9;
}

/// Where a sequential plant names a product, a network names a task or a material.
Names vessel_contents(const Plant& plant) {
  if (plant.tasks.empty()) return {"product", plant.products, &Product::name};
  Names names("task or material", plant.tasks, &NetworkTask::name);
  for (const Material& material : plant.materials) names.add(material.name);
  return names;
}

}  // namespace

Survey::Survey(const Plant& surveyed)
    : plant(surveyed),
      units("unit", plant.units, &Unit::name),
      tanks("tank", plant.tanks, &Tank::name),
      calendars("calendar", plant.calendars, &Calendar::name),
      resources("resource", plant.resources, &Resource::name),
      categories("category", plant.categories, &ImpactCategory::name),
      flows("flow", plant.flows, &Flow::name),
      products(vessel_contents(plant)),
      orders("order", plant.orders, &Order::id),
      has_orders(products.all().size()),
      longest_time(longest_time_of(plant)) {
  for (const Unit& unit : plant.units) vessels.add(unit.name);
  for (const Tank& tank : plant.tanks) vessels.add(tank.name);
  for (const Order& order : plant.orders) {
    if (const auto product = products.find(order.product)) has_orders[*product] = true;
  }
}

std::string Place::path(std::string_view key) const {
  return std::string(path_).append(path_.empty() || key.empty() ? "" : ".").append(key);
}

Place Place::at(std::string_view key, std::size_t index) const {
  return {survey_, path(key) + '[' + std::to_string(index + 1) + ']'};
}

void Place::error(std::string_view key, std::string cause, std::string fix) const {
  survey_->errors.add({.key = path(key), .cause = std::move(cause), .fix = std::move(fix)});
}

void Place::warn(std::string_view key, std::string cause, std::string fix) const {
  survey_->warnings.add({.key = path(key), .cause = std::move(cause), .fix = std::move(fix)});
}

bool Place::number(std::string_view key, std::optional<double> value) const {
  if (!value || std::abs(*value) <= kLargestNumber) return true;
  if (std::isfinite(*value)) {
    error(key, fmt::format("{} is too large", *value), fmt::format("The most is {:g}.", kLargestNumber));
  } else {
    error(key, fmt::format("{} is not a finite number", *value));
  }
  return false;
}

bool Place::not_negative(std::string_view key, std::optional<double> value) const {
  if (!number(key, value)) return false;
  if (value.value_or(0) >= 0) return true;
  error(key, fmt::format("{} is negative", *value), "It must be 0 or more.");
  return false;
}

bool Place::positive(std::string_view key, std::optional<double> value) const {
  if (!number(key, value)) return false;
  if (value.value_or(1) > 0) return true;
  error(key, fmt::format("must be more than 0, but is {}", *value));
  return false;
}

bool Place::time(std::string_view key, std::optional<double> value) const {
  return not_negative(key, value) && signed_time(key, value);
}

bool Place::signed_time(std::string_view key, std::optional<double> value) const {
  if (!number(key, value)) return false;
  if (std::abs(value.value_or(0)) <= survey_->longest_time) return true;
  error(key, fmt::format("the time {} is too large", *value),
        fmt::format("The most in this plant is {}. For no limit, leave the key out.", survey_->longest_time));
  return false;
}

bool Place::known(std::string_view key, std::optional<std::string_view> name, const Names& names) const {
  if (!name || names.find(*name)) return true;
  std::string fix;
  if (names.all().empty()) {
    fix = fmt::format("The plant has no {}.", names.noun());
  } else if (!survey_->errors.full()) {
    fix = suggestion(*name, names.all());
  }
  error(key, fmt::format("unknown {} {}", names.noun(), in_quotes(*name)), std::move(fix));
  return false;
}

void Place::all_known(std::string_view key, const std::optional<std::vector<std::string>>& list,
                      const Names& names) const {
  if (!list) return;
  const Place place = at(key);
  for (const std::string& name : *list) place.known(name, name, names);
}

void Place::own_name(std::string_view key, std::size_t index, const Names& names) const {
  const std::string_view name = names.all()[index];
  if (name.empty()) {
    error(key, fmt::format("the {} has no name", names.noun()));
  } else if (name.size() > kLongestName) {
    error(key, fmt::format("the name is longer than {} bytes", kLongestName));
  } else if (names.find(name) != index) {
    error(key, fmt::format("duplicate {} {}", names.noun(), in_quotes(name)), "Give each its own name.");
  }
}

void Place::intervals(std::string_view key, const std::vector<Interval>& list) const {
  for (std::size_t i = 0; i < list.size(); ++i) {
    const Place place = at(key, i);
    const auto [from, to] = list[i];
    if (place.time("", from) && place.time("", to) && from > to) {
      place.error("", fmt::format("it ends at {}, before it begins at {}", to, from), "Write [from, to].");
    }
  }
}

void Place::needs(const Needs& needs) const {
  for (const auto& [resource, amount] : needs) {
    const Place place = at("needs");
    place.known(resource, resource, survey_->resources);
    place.not_negative(resource, amount);
  }
}

void Place::uses(const FlowUses& uses) const {
  for (const auto& [flow, use] : uses) {
    const Place place = at("uses").at(flow);
    place.known("", flow, survey_->flows);
    place.number("amount", use.amount);
    place.number("per_hour", use.per_hour);
  }
}

}  // namespace batchwright::validation
