#pragma once

// A batch's run as variables and rows of a nonlinear program.

#include <span>
#include <vector>

#include "backends/nonlinear.hpp"
#include "dynamics/path.hpp"

namespace batchwright::dynamics {

enum class Limits {
  kept,
  sought,  ///< They may be broken, and the program's cost is by how much.
};

/// As Path.
struct PathTerms {
  nonlinear::Term time;
  std::vector<nonlinear::Term> decisions;
  std::vector<std::vector<nonlinear::Term>> controls;
  std::vector<std::vector<nonlinear::Term>> states;
  nonlinear::Term amount;
  nonlinear::Term cost;
  nonlinear::Term impact;
  nonlinear::Term roughness;  ///< The squares of the controls' changes from point to point, as shares of their ranges.
};

using RunTerms = std::vector<PathTerms>;

/// The variables start at the run's values. `times` are the stages' processing times.
RunTerms transcribe(nonlinear::Program& program, const RecipeModel& model, const Run& run,
                    std::span<const nonlinear::Term> times, Limits limits = Limits::kept);

/// Once the program has its cost scale. Where many profiles are equally good, a slight cost on roughness picks the
/// smoothest; without it the optimum would chase the collocation's own errors.
void prefer_smooth(nonlinear::Program& program, const RunTerms& terms);

/// Into the run that was transcribed.
void read_run(const nonlinear::Solution& solution, const RunTerms& terms, Run& run);

/// A variable within the range, or a constant if the range is a point.
nonlinear::Term term_within(nonlinear::Program& program, double start, Interval range);

}  // namespace batchwright::dynamics
