#pragma once

// Runs to start from, made by integrating plain profiles.

#include <optional>
#include <vector>

#include "batchwright/error.hpp"
#include "dynamics/budget.hpp"
#include "dynamics/path.hpp"

namespace batchwright::dynamics {

struct Guess {
  Run run;
  double miss = 0;  ///< The largest share of its size by which a state or an intermediate breaks a limit.
  Diagnostic why;   ///< Of that miss.
};

struct Guesses {
  std::vector<Guess> sound;
  std::optional<Diagnostic> divergence;  ///< The first that was met.
};

/// Level and sloping controls, spread over their ranges and over the stages' times. They are the same on every run.
/// It sets the stages' usual sizes.
Guesses first_guesses(RecipeModel& model, Budget& budget);

/// The run as an integration finds it. Nothing if that diverges, and then `divergence` says where, unless it is set.
std::optional<Guess> integrated(const RecipeModel& model, Run run, std::optional<Diagnostic>& divergence);

}  // namespace batchwright::dynamics
