#include "plant/curve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace batchwright {
namespace {

double read_off(const std::vector<std::pair<double, double>>& table, double t) {
  const auto next = std::ranges::upper_bound(table, t, {}, &std::pair<double, double>::first);
  if (next == table.begin()) return next->second;
  const auto& [last_t, last_value] = *(next - 1);
  if (next == table.end()) return last_value;
  return last_value + (next->second - last_value) * (t - last_t) / (next->first - last_t);
}

template <class Test>
bool any_stage(const Plant& plant, Test test) {
  return std::ranges::any_of(plant.products,
                             [&](const Product& product) { return std::ranges::any_of(product.recipe, test); });
}

}  // namespace

double evaluate(const Curve& curve, double t) { return ParsedCurve(curve)(t); }

Expression expression_in_t(std::string_view text) {
  constexpr std::array<std::string_view, 1> kNames{"t"};
  return {text, kNames};
}

ParsedCurve::ParsedCurve(const Curve& curve) : curve_(&curve) {
  if (const auto* text = std::get_if<std::string>(&curve)) expression_ = expression_in_t(*text);
}

double ParsedCurve::operator()(double t) const {
  if (expression_) return expression_->value({&t, 1});
  const auto* number = std::get_if<double>(curve_);
  return number != nullptr ? *number : read_off(std::get<2>(*curve_), t);
}

bool has_time_range(const Stage& stage) {
  return std::ranges::any_of(stage.units, [](const UnitTime& mode) { return mode.range.has_value(); });
}

bool has_time_ranges(const Plant& plant) { return any_stage(plant, has_time_range); }

bool has_dynamics(const Plant& plant) {
  return any_stage(plant, [](const Stage& stage) { return stage.dynamics.has_value(); });
}

std::optional<std::size_t> sizing_stage(const Product& product) {
  for (std::size_t stage = product.recipe.size(); stage-- > 0;) {
    const auto& dynamics = product.recipe[stage].dynamics;
    if (dynamics && dynamics->amount) return stage;
  }
  return std::nullopt;
}

void require_fixed_recipes(const Plant& plant, std::string_view what, std::string_view fix) {
  for (const Product& product : plant.products) {
    for (std::size_t i = 0; i < product.recipe.size(); ++i) {
      const Stage& stage = product.recipe[i];
      if (!stage.dynamics && !has_time_range(stage)) continue;
      throw InputError({Diagnostic{
          .key = fmt::format("products.{}.recipe[{}].{}", product.name, i + 1, stage.dynamics ? "dynamics" : "time"),
          .cause = fmt::format("{} cannot take {}", what, stage.dynamics ? "process dynamics" : "a time range"),
          .fix = std::string(fix.empty() ? "Give the stage one fixed time, and no `dynamics`." : fix)}});
    }
  }
}

}  // namespace batchwright
