// The reports of a recipe: its points, its fits and its stage.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>

#include "batchwright/recipe.hpp"
#include "plant/curve.hpp"
#include "report/document.hpp"
#include "report/plot.hpp"
#include "report/table.hpp"
#include "report/terminal.hpp"
#include "report/wording.hpp"

namespace batchwright {
namespace report {
namespace {

constexpr double kRecipeWidth = 1100;

std::string shape_name(FitShape shape) {
  constexpr std::array kShapeNames{"linear", "quadratic", "piecewise"};
  return kShapeNames[static_cast<std::size_t>(shape)];
}

std::string fitted_name(const Recipe& recipe) { return recipe.by_impact ? "impact" : "cost"; }

std::vector<RecipePoint> kept_points(const Recipe& recipe) {
  std::vector<RecipePoint> kept;
  std::ranges::copy_if(recipe.points, std::back_inserter(kept), &RecipePoint::kept);
  return kept;
}

std::string formula_text(const RecipeFit& fit) {
  const auto* text = std::get_if<std::string>(&fit.curve);
  return text != nullptr ? *text : counted(std::get<2>(fit.curve).size() - 1, "piece", "pieces");
}

std::string recipe_caption(const Recipe& recipe) {
  const std::vector<RecipePoint> kept = kept_points(recipe);
  return fmt::format("{} of {} undominated, from {} to {} {}", kept.size(),
                     counted(recipe.points.size(), "point", "points"), number(kept.front().time, 4),
                     number(kept.back().time, 4), unit_symbol(recipe.time_unit));
}

template <class Value>
Plot points_plot(const Recipe& recipe, const std::string& title, Value value) {
  constexpr std::size_t kMostDominated = 2000;
  Stroke dominated{"dominated", kMuted, Stroke::Style::dots};
  Stroke kept{"kept", stroke_colour(kStrokeColours - 1), Stroke::Style::dots};
  const std::size_t every = 1 + recipe.points.size() / kMostDominated;
  for (std::size_t i = 0; i < recipe.points.size(); ++i) {
    const RecipePoint& point = recipe.points[i];
    if (point.kept || i % every == 0) (point.kept ? kept : dominated).points.emplace_back(point.time, value(point));
  }
  Plot plot{title, fmt::format("processing time ({})", unit_symbol(recipe.time_unit))};
  if (!dominated.points.empty()) plot.strokes.push_back(std::move(dominated));
  plot.strokes.push_back(std::move(kept));
  return plot;
}

/// The fits over the points, and beside them how far each is from the kept points.
std::vector<Plot> fit_plots(const Recipe& recipe) {
  constexpr int kSamples = 200;
  const auto fitted = [&](const RecipePoint& point) { return recipe.by_impact ? point.impact : point.cost; };
  const std::vector<RecipePoint> kept = kept_points(recipe);
  Plot curves = points_plot(recipe, fitted_name(recipe), fitted);
  if (recipe.fits.empty()) return {curves};
  Plot errors{"error of each fit", curves.across, {}, {0}};
  for (std::size_t i = 0; i < recipe.fits.size(); ++i) {
    const RecipeFit& fit = recipe.fits[i];
    const ParsedCurve curve(fit.curve);
    Stroke line{shape_name(fit.shape) + (i == recipe.chosen_fit ? " (used)" : ""),
                stroke_colour(static_cast<std::size_t>(fit.shape))};
    Stroke& error = errors.strokes.emplace_back(line);
    for (const RecipePoint& point : kept) error.points.emplace_back(point.time, curve(point.time) - fitted(point));
    for (int sample = 0; sample <= kSamples; ++sample) {
      const double time = std::lerp(kept.front().time, kept.back().time, static_cast<double>(sample) / kSamples);
      line.points.emplace_back(time, curve(time));
    }
    curves.strokes.insert(curves.strokes.end() - 1, std::move(line));
  }
  return {curves, errors};
}

Picture recipe_picture(const Recipe& recipe) {
  constexpr std::size_t kMostConditions = 24;
  std::vector<Plot> others;
  const auto add = [&](const std::string& title, auto value) {
    if (std::ranges::all_of(recipe.points, [&](const RecipePoint& point) { return value(point) == 0; })) return;
    others.push_back(points_plot(recipe, title, value));
    others.back().strokes.push_back(
        {"", others.back().strokes.back().colour, Stroke::Style::line, others.back().strokes.back().points});
  };
  add(recipe.by_impact ? "cost" : "impact",
      [&](const RecipePoint& point) { return recipe.by_impact ? point.cost : point.impact; });
  add("amount", [](const RecipePoint& point) { return point.amount.value_or(0); });
  for (std::size_t i = 0; i < std::min(recipe.conditions.size(), kMostConditions); ++i) {
    add(recipe.conditions[i], [&](const RecipePoint& point) { return point.conditions[i]; });
  }
  Picture picture = picture_of("", fit_plots(recipe), 2, kRecipeWidth);
  picture.add_below(picture_of("What goes with each time", others, 3, kRecipeWidth));
  return picture;
}

Table fits_table(const Recipe& recipe) {
  Table table{"Fits of the " + fitted_name(recipe),
              {{"Fit", false}, {"Curve", false}, {"RMS error"}, {"Worst error"}, {"", false}}};
  for (std::size_t i = 0; i < recipe.fits.size(); ++i) {
    const RecipeFit& fit = recipe.fits[i];
    const bool used = i == recipe.chosen_fit;
    table.rows.push_back({{shape_name(fit.shape), formula_text(fit), number(fit.mean_error), number(fit.worst_error),
                           used ? "used" : ""},
                          used});
  }
  return table;
}

Table kept_table(const Recipe& recipe) {
  Table table{"Undominated points",
              {{fmt::format("Time ({})", unit_symbol(recipe.time_unit))}, {"Cost"}, {"Impact"}, {"Amount"}}};
  for (const std::string& name : recipe.conditions) table.columns.push_back({name});
  const auto unless_zero = [](double value) { return value == 0 ? "" : number(value, 3); };
  for (const RecipePoint& point : kept_points(recipe)) {
    Table::Row row{{number(point.time, 4), unless_zero(point.cost), unless_zero(point.impact),
                    unless_zero(point.amount.value_or(0))}};
    for (const double value : point.conditions) row.cells.push_back(number(value, 3));
    table.rows.push_back(std::move(row));
  }
  return table;
}

}  // namespace
}  // namespace report

std::string summary_text(const Recipe& recipe) {
  using namespace report;
  Finding fits{"Fits", "of the " + fitted_name(recipe), "--fit chooses another"};
  for (const Table::Row& row : fits_table(recipe).rows) {
    fits.items.push_back(fmt::format("{}: {}; RMS error {}, worst {}{}", row.cells[0], row.cells[1], row.cells[2],
                                     row.cells[3], row.stressed ? " (used)" : ""));
  }
  Findings findings = fits.items.empty() ? Findings{} : Findings{fits};
  append(findings, notes_of(recipe.notes));
  return findings_text(fmt::format("{}: {}", recipe.title, recipe_caption(recipe)), findings);
}

std::string chart_svg(const Recipe& recipe) {
  const report::Picture picture = report::recipe_picture(recipe);
  return report::svg_document(recipe.title, report::recipe_caption(recipe), picture.svg, picture.width, picture.height);
}

std::string page_html(const Recipe& recipe) {
  using namespace report;
  return html_document(recipe.title, recipe_caption(recipe),
                       findings_html(notes_of(recipe.notes)) + recipe_picture(recipe).html("Points and fits") +
                           table_html(fits_table(recipe)) + table_html(kept_table(recipe)));
}

}  // namespace batchwright
