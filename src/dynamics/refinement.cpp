#include "dynamics/refinement.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright::dynamics {
namespace {

/// Relative to the sizes. The second serves once there is no room for more elements.
constexpr double kAgreement = 1e-6;
constexpr double kLeastAgreement = 1e-4;
constexpr std::size_t kMostElements = 240;
/// Elements are added for the controls' sake, or a guess's, only up to here.
constexpr std::size_t kMostOptionalElements = 64;

/// These two are well inside what the checker allows.
double allowed_at_end(double size) { return std::min(1e-4, 1e-5 * size); }
double allowed_on_the_way(double size, double level) { return std::min(3e-4, 1e-4 * size) + 2e-5 * std::abs(level); }

bool any(const std::vector<bool>& marked) { return std::ranges::find(marked, true) != marked.end(); }

double disagreement(const StageModel& stage, const Path& path, const Simulation& seen) {
  if (seen.divergence) return HUGE_VAL;
  double worst = 0;
  const auto compare = [&](double solved, double integrated, double size) {
    worst = std::isfinite(integrated) ? std::max(worst, std::abs(solved - integrated) / size) : HUGE_VAL;
  };
  for (std::size_t i = 0; i < stage.process.states(); ++i)
    compare(path.states.back()[i], seen.values[i], path.sizes.slots[i]);
  compare(path.figures.amount, seen.amount.value_or(0), path.sizes.figures.amount);
  compare(path.figures.cost, seen.cost, path.sizes.figures.cost);
  compare(path.figures.impact, seen.impact, path.sizes.figures.impact);
  return worst;
}

bool misses_final(const StageModel& stage, const Path& path, const Simulation& seen) {
  return std::ranges::any_of(stage.process.final, [&](const ProcessLimit& limit) {
    const double value = seen.values[limit.slot];
    return excess_over(limit, value, value) > allowed_at_end(path.sizes.slots[limit.slot]);
  });
}

/// The elements in which a limit is passed between the nodes.
std::vector<bool> overshooting(const StageModel& stage, const Path& path, const Simulation& seen) {
  std::vector<bool> marked(path.elements());
  for (const ProcessLimit& limit : stage.process.limits) {
    for (std::size_t step = 0; step < seen.trace_time.size() && path.time > 0; ++step) {
      const double value = seen.trace[limit.slot][step];
      if (excess_over(limit, value, value) <= allowed_on_the_way(path.sizes.slots[limit.slot], value)) continue;
      const auto next = std::lower_bound(path.mesh.begin() + 1, path.mesh.end() - 1, seen.trace_time[step] / path.time);
      marked[next - path.mesh.begin() - 1] = true;
    }
  }
  return marked;
}

/// How far an integration over one element, from the solved states at its start, ends from those at its end.
std::vector<double> local_errors(const StageModel& stage, const Path& path) {
  const std::size_t stride = stage.scheme().stride;
  std::vector<double> errors(path.elements());
  Path piece{.mesh = {0, 1}, .decisions = path.decisions};
  for (std::size_t element = 0; element < errors.size(); ++element) {
    piece.time = path.time * (path.mesh[element + 1] - path.mesh[element]);
    piece.controls = {path.controls[element], path.controls[element + 1]};
    const Simulation seen = simulate_from(stage.process, profile_of(stage, piece), path.states[element * stride]);
    for (std::size_t i = 0; i < stage.process.states(); ++i) {
      const double error = std::abs(seen.values[i] - path.states[(element + 1) * stride][i]) / path.sizes.slots[i];
      errors[element] = std::max(errors[element], seen.divergence ? 1 : error);
    }
  }
  return errors;
}

/// Errors are graded across the whole run, since a stage's may be the doing of the one that feeds it.
void mark_inaccurate(const RecipeModel& model, const Run& run, std::vector<std::vector<bool>>& marked) {
  std::vector<std::vector<double>> errors(run.size());
  double worst = 0;
  for (std::size_t index = 0; index < run.size(); ++index) {
    if (run[index].given) continue;
    errors[index] = local_errors(model.stages[index], run[index]);
    worst = std::max(worst, std::ranges::max(errors[index]));
  }
  for (std::size_t index = 0; index < run.size(); ++index) {
    const double allowed = std::min(worst / 10, 2 * kAgreement / static_cast<double>(errors[index].size() + 1));
    for (std::size_t element = 0; element < errors[index].size(); ++element) {
      if (errors[index][element] >= allowed) marked[index][element] = true;
    }
  }
}

/// Splits, and then integrates for a good start. False if no element could be split.
bool split_run(const RecipeModel& model, Run& run, const std::vector<std::vector<bool>>& marked, std::size_t most) {
  bool changed = false;
  for (std::size_t index = 0; index < run.size(); ++index) {
    Path& path = run[index];
    if (!any(marked[index]) || path.elements() + std::ranges::count(marked[index], true) > most) continue;
    split(model.stages[index], path, marked[index]);
    integrate(model.stages[index], path, index > 0 ? run[index - 1].states.back() : std::vector<double>());
    changed = true;
  }
  return changed;
}

std::vector<bool> around_bends(const StageModel& stage, const Path& path) {
  // What a straight piece loses goes with its length and the square of its distance from the best control.
  constexpr double kLeastLoss = 2e-6;
  std::vector<bool> marked(path.elements());
  for (std::size_t point = 1; point < path.elements(); ++point) {
    const double width = path.mesh[point + 1] - path.mesh[point - 1];
    const double share = (path.mesh[point] - path.mesh[point - 1]) / width;
    for (std::size_t i = 0; i < stage.process.controls.size(); ++i) {
      const ProcessChoice& control = stage.process.controls[i];
      const double range = std::min(control.max - control.min, path.sizes.slots[stage.process.first_control() + i]);
      const double bend =
          path.controls[point][i] - std::lerp(path.controls[point - 1][i], path.controls[point + 1][i], share);
      if (range > 0 && bend * bend * width > kLeastLoss * range * range) marked[point - 1] = marked[point] = true;
    }
  }
  return marked;
}

}  // namespace

Fit compare_and_refine(const RecipeModel& model, Run& run) {
  std::vector<std::vector<bool>> marked(run.size());
  std::vector<double> fed;
  double worst = 0;
  bool missed = false;
  bool overshoots = false;
  for (std::size_t index = 0; index < run.size(); ++index) {
    const StageModel& stage = model.stages[index];
    Path& path = run[index];
    if (path.given) {
      fed = integrate(stage, path, fed).values;
      continue;
    }
    const Sampling sampling = stage.process.limits.empty() ? Sampling::ends : Sampling::trace;
    Simulation seen = simulate(stage.process, profile_of(stage, path), fed, sampling);
    if (!seen.divergence) take_sizes(stage, path, seen);
    worst = std::max(worst, disagreement(stage, path, seen));
    marked[index] = seen.divergence ? std::vector<bool>(path.elements()) : overshooting(stage, path, seen);
    overshoots = overshoots || any(marked[index]);
    missed = missed || misses_final(stage, path, seen);
    fed = std::move(seen.values);
  }
  if (worst > kAgreement || missed) {
    mark_inaccurate(model, run, marked);
  } else if (!overshoots) {
    return Fit::agrees;
  }
  if (split_run(model, run, marked, kMostElements)) return Fit::refined;
  return worst <= kLeastAgreement && !missed && !overshoots ? Fit::agrees : Fit::lost;
}

bool sharpen(const RecipeModel& model, Run& run) {
  std::vector<std::vector<bool>> marked(run.size());
  for (std::size_t index = 0; index < run.size(); ++index) {
    if (!run[index].given) marked[index] = around_bends(model.stages[index], run[index]);
  }
  return split_run(model, run, marked, kMostOptionalElements);
}

void grade(const StageModel& stage, Path& path, std::span<const double> fed) {
  constexpr int kMostHalvings = 6;
  constexpr double kLargestChange = 0.35;
  const std::size_t stride = stage.scheme().stride;
  for (int round = 0; round < kMostHalvings && 2 * path.elements() <= kMostOptionalElements; ++round) {
    std::vector<bool> marked(path.elements());
    for (std::size_t node = 1; node < path.states.size(); ++node) {
      const std::size_t element = (node - 1) / stride;
      for (std::size_t i = 0; i < stage.process.states(); ++i) {
        const double change = path.states[node][i] - path.states[element * stride][i];
        if (std::abs(change) > kLargestChange * path.sizes.slots[i]) marked[element] = true;
      }
    }
    if (!any(marked)) return;
    split(stage, path, marked);
    integrate(stage, path, fed);
  }
}

}  // namespace batchwright::dynamics
