#pragma once

// Where a run needs more elements.

#include "dynamics/path.hpp"

namespace batchwright::dynamics {

enum class Fit {
  agrees,   ///< An integration of the profiles gives the run's final states and figures, and keeps the limits.
  refined,  ///< It did not, so the run now has more elements, and is to be solved again.
  lost,     ///< It did not, and the run has as many elements as it may.
};

/// Sets a solved run beside an integration that owes nothing to collocation.
Fit compare_and_refine(const RecipeModel& model, Run& run);

/// Splits the elements around the controls' sharper bends. False if there are none, or there is no room.
bool sharpen(const RecipeModel& model, Run& run);

/// For a path that has just been integrated: splits elements until no state covers much of its size in one.
void grade(const StageModel& stage, Path& path, std::span<const double> fed);

/// How far the values seen lie outside a limit; 0 or less if they keep it.
inline double excess_over(const ProcessLimit& limit, double low, double high) {
  return std::max(limit.min - low, high - limit.max);
}

}  // namespace batchwright::dynamics
