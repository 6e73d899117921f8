#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "dynamics/best_runs.hpp"
#include "plant/curve.hpp"
#include "plant/process.hpp"
#include "plant/spelling.hpp"
#include "recipe/fits.hpp"

namespace batchwright {
namespace recipe {
namespace {

/// The shares of its time at which a control's value becomes a condition, as in "u at 0.25 t".
constexpr std::array kControlMarks{0.0, 0.25, 0.5, 0.75, 1.0};

struct ModelledStage {
  std::size_t product = 0;
  std::size_t stage = 0;
};

ModelledStage chosen_stage(const Plant& plant, const RecipeOptions& options) {
  std::vector<ModelledStage> matches;
  std::string all;
  for (std::size_t number = 0; number < plant.products.size(); ++number) {
    const Product& product = plant.products[number];
    for (std::size_t index = 0; index < product.recipe.size(); ++index) {
      if (!product.recipe[index].dynamics) continue;
      const std::string position = std::to_string(index + 1);
      if (all.size() < 300)
        all += fmt::format("{}--product {} --stage {}", all.empty() ? "" : "; ", product.name, position);
      const bool named = !options.stage || options.stage == position || options.stage == product.recipe[index].name;
      if (named && options.product.value_or(product.name) == product.name) matches.push_back({number, index});
    }
  }
  if (matches.size() == 1) return matches.front();
  if (all.empty()) {
    throw InputError({Diagnostic{.key = "products",
                                 .cause = "no stage has `dynamics`, so there is no model to make a recipe from",
                                 .fix = "Add one, or give a CSV file of past batches instead of the plant."}});
  }
  throw InputError(
      {Diagnostic{.cause = matches.empty() ? "no such stage has `dynamics`" : "several stages have `dynamics`",
                  .fix = fmt::format("Choose one: {}.", all)}});
}

/// Evenly spaced, with every end and nominal time, and only where some unit allows them.
std::vector<double> times_to_try(const Stage& stage, int count) {
  Interval whole = times_of(stage.units.front());
  std::vector<double> times;
  for (const UnitTime& mode : stage.units) {
    const Interval own = times_of(mode);
    whole = {std::min(whole.from, own.from), std::max(whole.to, own.to)};
    times.insert(times.end(), {own.from, own.to, mode.range ? mode.range->nominal.value_or(own.to) : own.to});
  }
  const double step = (whole.to - whole.from) / (count - 1);
  for (int i = 1; i + 1 < count; ++i) {
    const double time = rounded(whole.from + i * step);
    const auto allows = [&](const UnitTime& mode) { return times_of(mode).from <= time && time <= times_of(mode).to; };
    const auto is_near = [&](double other) { return std::abs(other - time) < step / 4; };
    if (std::ranges::any_of(stage.units, allows) && std::ranges::none_of(times, is_near)) times.push_back(time);
  }
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

void add_conditions(const Profile& profile, RecipePoint& point, std::vector<std::string>& names) {
  names.clear();
  for (const auto& [name, value] : profile.decisions) {
    names.push_back(name);
    point.conditions.push_back(value);
  }
  for (const auto& [name, values] : profile.controls) {
    Samples course;
    for (std::size_t i = 0; i < values.size(); ++i) course.emplace_back(profile.time[i], values[i]);
    const Curve control = std::move(course);
    for (const double mark : kControlMarks) {
      names.push_back(fmt::format("{} at {:.2f} t", name, mark));
      point.conditions.push_back(evaluate(control, profile.time.back() * mark));
    }
  }
}

/// A flexible stage has one batch size, so what the model makes beyond it is credited at the product's price.
void settle_amounts(Recipe& recipe, const Stage& stage, double price) {
  const auto& range = stage.units.front().range;
  const auto net = [&](const RecipePoint& point) {
    if (range && range->nominal) return std::abs(point.time - *range->nominal);
    return recipe.by_impact ? point.impact : point.cost - price * point.amount.value_or(0);
  };
  const double size = rounded(std::ranges::min_element(recipe.points, {}, net)->amount.value_or(0));
  if (!(size > 0)) {
    throw InputError(
        {Diagnostic{.key = "--objective",
                    .cause = "the best way to run this stage is to make nothing",
                    .fix = "Give the product a `price` and use profit, or give the stage a `final` range."}});
  }
  recipe.batch_size = size;
  for (RecipePoint& point : recipe.points) point.cost -= price * (point.amount.value_or(0) - size);
  recipe.notes.push_back(fmt::format(
      "Give the product `batch_size: {}`. The model's amount varies with the time{}.", size,
      price != 0 ? ": the cost includes the difference, at the product's price" : ", which this stage leaves out"));
}

void note_what_is_lost(Recipe& recipe, const Plant& plant, const Product& product, std::size_t stage) {
  if (!Process(plant, product, stage).controls.empty()) {
    recipe.notes.emplace_back(
        "The conditions give each control at five moments only. For whole profiles, keep `dynamics` in the plant.");
  }
  for (std::size_t later = stage + 1; later < product.recipe.size(); ++later) {
    if (!product.recipe[later].dynamics || Process(plant, product, later).fed_by != stage) continue;
    recipe.notes.push_back(fmt::format(
        "Stage {} starts from this stage's final states, and will need an `initial` of its own.", later + 1));
  }
}

}  // namespace
}  // namespace recipe

Recipe recipe_from_model(const Plant& plant, const RecipeOptions& options) {
  using namespace recipe;
  recipe::validate(options);
  batchwright::validate(plant);
  if (options.unit || options.time_unit) {
    throw InputError({Diagnostic{.key = options.unit ? "--unit" : "--time-unit",
                                 .cause = "this is for a table of past batches; a plant has its own"}});
  }
  const auto [number, index] = chosen_stage(plant, options);
  const Product& product = plant.products[number];
  const Stage& stage = product.recipe[index];
  const std::string key = fmt::format("products.{}.recipe[{}]", product.name, index + 1);
  const std::vector<double> times = times_to_try(stage, options.points);
  if (times.size() < 2) {
    throw InputError({Diagnostic{.key = key,
                                 .cause = "the stage has one fixed time, so there is no curve to find",
                                 .fix = "Give it a `time` with `min` and `max`."}});
  }

  Recipe result{.title = fmt::format("{}, stage {}{}", product.name, index + 1,
                                     stage.name.empty() ? "" : " (" + stage.name + ")"),
                .time_unit = plant.time_unit,
                .by_impact = options.objective == "impact",
                .stage = stage};
  result.stage.dynamics.reset();
  const bool sizes = sizing_stage(product) == index;
  const double price = options.objective.value_or("profit") == "profit" ? product.price : 0;
  const dynamics::Prices prices{price, result.by_impact ? 0.0 : 1.0, result.by_impact ? 1.0 : 0.0};
  for (const auto& run : dynamics::best_runs(plant, number, index, times, prices, options.effort)) {
    if (!run) continue;
    RecipePoint point{run->time, run->cost + evaluate(stage.cost, run->time),
                      run->impact + evaluate(stage.impact, run->time)};
    if (sizes) point.amount = run->amount;
    add_conditions(run->profile, point, result.conditions);
    result.points.push_back(std::move(point));
  }
  if (result.points.empty()) {
    throw InputError({Diagnostic{.key = key,
                                 .cause = "no way to run the stage was found, at any of the times that were tried",
                                 .fix = "Allow more time for the search, or more --points."}});
  }
  if (result.points.size() < times.size()) {
    result.notes.push_back(fmt::format("At {} of the {} times tried, no way to keep the stage's limits was found.",
                                       times.size() - result.points.size(), times.size()));
  }
  if (sizes) settle_amounts(result, stage, price);
  note_what_is_lost(result, plant, product, index);
  complete(result, options, std::nullopt);
  return result;
}

}  // namespace batchwright
