#pragma once

// Curves through points of (time, value) that come by rising time.

#include <optional>
#include <utility>
#include <vector>

#include "batchwright/recipe.hpp"

namespace batchwright::recipe {

using Samples = std::vector<std::pair<double, double>>;

/// To so many significant digits, which is all that a person would paste.
double rounded(double value, int digits = 6);

/// Least squares for a polynomial. A piecewise fit joins those of the points that give it the least squared error.
/// There must be two points, or three for a quadratic. The errors are those of the curve as it is written.
RecipeFit fit(FitShape shape, const Samples& samples, int most_pieces);

/// Marks the points to keep, fits them, and gives the stage its times, curves and conditions. The stage's units must be
/// there, each with the times that it allows; those that allow none of the kept times are dropped.
void complete(Recipe& recipe, const RecipeOptions& options, std::optional<double> nominal);

/// Throws InputError for options that make sense for no input.
void validate(const RecipeOptions& options);

}  // namespace batchwright::recipe
