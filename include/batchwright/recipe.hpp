#pragma once

// From a process to a flexible recipe: what a stage costs at each processing time. docs/recipes.md tells more.

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "batchwright/plant.hpp"
#include "batchwright/solve.hpp"

namespace batchwright {

enum class FitShape { linear, quadratic, piecewise };

struct RecipeOptions {
  std::optional<std::string> product;  ///< Needed where the plant or the table has several.
  std::optional<std::string> stage;    ///< Of a plant: its name, or its number from 1.
  std::optional<std::string> unit;     ///< Of a table: the unit to take the batches of, or to name in the stage.
  std::optional<TimeUnit> time_unit;   ///< Of a table: the plant's. The default is hours.
  /// `profit`, `cost` or `impact`. The default is profit for a model; for a table it is cost, if there is one.
  std::optional<std::string> objective;
  std::optional<FitShape> fit;  ///< The default is the simplest that is off by at most 1% of the curve's height.
  int points = 17;              ///< Of a model: how many times to try.
  int pieces = 8;               ///< The most that the piecewise fit has.
  Effort effort;
};

/// One way to run the stage.
struct RecipePoint {
  double time = 0;
  double cost = 0;  ///< Where the amount varies, less the worth of what is made beyond `Recipe::batch_size`.
  double impact = 0;
  std::optional<double> amount;
  std::vector<double> conditions;  ///< As `Recipe::conditions`.
  bool kept = false;               ///< No other is as fast and as good.
};

/// Errors are over the kept points.
struct RecipeFit {
  FitShape shape = FitShape::linear;
  Curve curve = 0.0;
  double mean_error = 0;  ///< The root of the mean square.
  double worst_error = 0;
};

struct Recipe {
  std::string title;
  TimeUnit time_unit = TimeUnit::hours;
  bool by_impact = false;  ///< Points are kept and fitted by their impact, not their cost.
  std::vector<std::string> conditions;
  std::vector<RecipePoint> points;  ///< By rising time.
  std::vector<RecipeFit> fits;      ///< None if only one point is kept.
  std::size_t chosen_fit = 0;
  Stage stage;                       ///< Ready to stand in a recipe.
  std::optional<double> batch_size;  ///< Where the model gives the amount: the one that goes with the stage.
  std::vector<std::string> notes;
};

/// The best way to run a stage that has `dynamics`, at each of a series of times. Throws InputError.
Recipe recipe_from_model(const Plant& plant, const RecipeOptions& options = {});

/// From a CSV file or a workbook with a row for each past batch. Throws InputError.
Recipe recipe_from_batches(const std::filesystem::path& table, const RecipeOptions& options = {},
                           std::vector<Diagnostic>* warnings = nullptr);

/// The stage, as an item of a `recipe`.
std::string to_yaml(const Recipe& recipe);
/// A row for each point.
std::string to_csv(const Recipe& recipe);
std::string summary_text(const Recipe& recipe);
std::string chart_svg(const Recipe& recipe);
std::string page_html(const Recipe& recipe);

/// And back: the conditions, decisions and controls of a schedule that has passed `check`, with a row for each setting.
std::string set_points_csv(const Plant& plant, const Schedule& schedule);

}  // namespace batchwright
