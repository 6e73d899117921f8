// From points to a stage.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <tuple>

#include "plant/curve.hpp"
#include "plant/spelling.hpp"
#include "recipe/fits.hpp"

namespace batchwright::recipe {
namespace {

constexpr int kMostPoints = 1000;

void keep_undominated(Recipe& recipe) {
  const auto rank = [&](const RecipePoint& point) {
    return recipe.by_impact ? std::tuple(point.time, point.impact, point.cost)
                            : std::tuple(point.time, point.cost, point.impact);
  };
  std::stable_sort(recipe.points.begin(), recipe.points.end(),
                   [&](const RecipePoint& a, const RecipePoint& b) { return rank(a) < rank(b); });
  double best = HUGE_VAL;
  for (RecipePoint& point : recipe.points) {
    const double value = std::get<1>(rank(point));
    // What a solver gains in the seventh digit is no reason to take longer.
    point.kept = value + 1e-6 * std::abs(value) < best;
    if (point.kept) best = value;
  }
}

template <class Value>
Samples kept_samples(const Recipe& recipe, Value value) {
  Samples samples;
  for (const RecipePoint& point : recipe.points) {
    if (point.kept) samples.emplace_back(point.time, std::invoke(value, point));
  }
  return samples;
}

bool is_level(const Samples& samples) {
  return std::ranges::all_of(samples,
                             [&](const auto& sample) { return rounded(sample.second) == rounded(samples[0].second); });
}

Curve through_all(Samples samples) {
  if (is_level(samples)) return rounded(samples[0].second);
  for (auto& sample : samples) sample.second = rounded(sample.second);
  return samples;
}

std::size_t fit_to_use(const std::vector<RecipeFit>& fits, const Samples& samples, std::optional<FitShape> wanted) {
  const double allowed = 0.01 * (samples.front().second - samples.back().second);
  const auto found = std::ranges::find_if(
      fits, [&](const RecipeFit& offer) { return wanted ? offer.shape == *wanted : offer.worst_error <= allowed; });
  if (found != fits.end()) return found - fits.begin();
  if (!wanted) return std::ranges::min_element(fits, {}, &RecipeFit::worst_error) - fits.begin();
  throw InputError({Diagnostic{.key = "--fit",
                               .cause = "a quadratic needs three undominated points, and there are two",
                               .fix = "Use linear or piecewise."}});
}

void give_curves(Recipe& recipe, const RecipeOptions& options) {
  const Samples main = kept_samples(recipe, recipe.by_impact ? &RecipePoint::impact : &RecipePoint::cost);
  const Samples other = kept_samples(recipe, recipe.by_impact ? &RecipePoint::cost : &RecipePoint::impact);
  for (const FitShape shape : {FitShape::linear, FitShape::quadratic, FitShape::piecewise}) {
    if (main.size() > (shape == FitShape::quadratic ? 2U : 1U)) recipe.fits.push_back(fit(shape, main, options.pieces));
  }
  if (recipe.fits.empty()) {
    recipe.notes.emplace_back("The fastest way is also the best, so the stage has one fixed time.");
  } else {
    recipe.chosen_fit = fit_to_use(recipe.fits, main, options.fit);
  }
  Stage& stage = recipe.stage;
  (recipe.by_impact ? stage.impact : stage.cost) =
      recipe.fits.empty() ? through_all(main) : recipe.fits[recipe.chosen_fit].curve;
  (recipe.by_impact ? stage.cost : stage.impact) = through_all(other);
  for (std::size_t i = 0; i < recipe.conditions.size(); ++i) {
    stage.conditions[recipe.conditions[i]] =
        through_all(kept_samples(recipe, [&](const RecipePoint& point) { return point.conditions[i]; }));
  }
}

void give_times(Recipe& recipe, std::optional<double> nominal) {
  const Samples kept = kept_samples(recipe, &RecipePoint::cost);
  std::vector<UnitTime> units;
  for (const UnitTime& mode : recipe.stage.units) {
    const double from = std::max(times_of(mode).from, kept.front().first);
    const double to = std::min(times_of(mode).to, kept.back().first);
    if (from > to) {
      recipe.notes.push_back(
          fmt::format("{} is left out: it allows none of the times that are worth taking.", mode.unit));
    } else if (from == to) {
      units.push_back({mode.unit, from});
    } else {
      const double usual = (mode.range && mode.range->nominal ? mode.range->nominal : nominal).value_or(to);
      units.push_back({mode.unit, 0, TimeRange{from, to, std::clamp(usual, from, to)}});
      if (usual >= from && usual <= to) continue;
      recipe.notes.push_back(fmt::format("The nominal time on {} becomes {}, the kept time nearest to {}.", mode.unit,
                                         std::clamp(usual, from, to), usual));
    }
  }
  recipe.stage.units = std::move(units);
}

}  // namespace

void complete(Recipe& recipe, const RecipeOptions& options, std::optional<double> nominal) {
  keep_undominated(recipe);
  give_curves(recipe, options);
  give_times(recipe, nominal);
}

void validate(const RecipeOptions& options) {
  const auto refuse = [](const char* option, std::string cause, std::string fix = "") {
    throw InputError({Diagnostic{.key = option, .cause = std::move(cause), .fix = std::move(fix)}});
  };
  if (options.points < 2 || options.points > kMostPoints)
    refuse("--points", fmt::format("must be from 2 to {}", kMostPoints));
  if (options.pieces < 1) refuse("--pieces", "must be 1 or more");
  const std::string objective = options.objective.value_or("cost");
  if (objective != "profit" && objective != "cost" && objective != "impact") {
    refuse("--objective", "a recipe cannot be made for " + in_quotes(objective), "Choose from profit, cost, impact.");
  }
}

}  // namespace batchwright::recipe
