#include "dynamics/guesses.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "dynamics/refinement.hpp"
#include "plant/spelling.hpp"
#include "search/dice.hpp"

namespace batchwright::dynamics {
namespace {

constexpr std::size_t kFirstElements = 8;
constexpr std::size_t kEnoughGuesses = 12;

/// Shares of the ranges, for all choices alike. The last few are there for models that easily run away.
struct Level {
  double choices = 0;
  double time = 0;
};
constexpr std::array<Level, 5> kFirstLevels{{{0.5, 0.5}, {0.15, 0.5}, {0.85, 0.5}, {0.03, 0.5}, {0.5, 0.05}}};
constexpr std::array<Level, 4> kLastLevels{{{0, 0}, {1, 0}, {0.003, 0.01}, {0.997, 0.01}}};
constexpr std::size_t kDrawnGuesses = 14;

/// `share()` gives a share of the range for each decision, and for each end of each control.
template <class Share>
Path plain_path(const StageModel& stage, double time_share, const Share& share) {
  Path path{.time = std::lerp(stage.times.from, stage.times.to, time_share)};
  for (const ProcessChoice& decision : stage.process.decisions) {
    path.decisions.push_back(std::lerp(decision.min, decision.max, share()));
  }
  for (std::size_t point = 0; point <= kFirstElements; ++point)
    path.mesh.push_back(static_cast<double>(point) / kFirstElements);
  path.controls.resize(path.mesh.size());
  for (const ProcessChoice& control : stage.process.controls) {
    const double early = share();
    const double late = share();
    for (std::size_t point = 0; point < path.mesh.size(); ++point) {
      path.controls[point].push_back(std::lerp(control.min, control.max, std::lerp(early, late, path.mesh[point])));
    }
  }
  return path;
}

Run plain_run(const RecipeModel& model, std::size_t number, search::Dice& dice) {
  Run run;
  const std::size_t last_drawn = kFirstLevels.size() + kDrawnGuesses;
  for (const StageModel& stage : model.stages) {
    if (number >= kFirstLevels.size() && number < last_drawn) {
      const double time_share = dice.fraction();
      run.push_back(plain_path(stage, time_share, [&] { return dice.fraction(); }));
    } else {
      const Level level = number < last_drawn ? kFirstLevels[number] : kLastLevels[number - last_drawn];
      run.push_back(plain_path(stage, level.time, [&] { return level.choices; }));
    }
  }
  return run;
}

std::optional<Diagnostic> failure_of(const StageModel& stage, const Simulation& seen) {
  if (seen.divergence) {
    return Diagnostic{.key = stage.key,
                      .cause = fmt::format("the model diverges in {}: the state {} {} at t = {:.4g}", stage.label,
                                           in_quotes(stage.process.names[seen.divergence->state]),
                                           seen.divergence->cause, seen.divergence->time),
                      .fix = "Check its rate and initial value, and the ranges of the controls and of the time"};
  }
  for (const auto& [name, value] :
       {std::pair("amount", seen.amount.value_or(0)), {"cost", seen.cost}, {"impact", seen.impact}}) {
    if (std::isfinite(value)) continue;
    return Diagnostic{.key = stage.key + "." + name,
                      .cause = fmt::format("the {} of {} has no finite value at the final states", name, stage.label),
                      .fix = "Look for a division by zero, or a root or logarithm of a negative number"};
  }
  return std::nullopt;
}

Diagnostic out_of_reach(const StageModel& stage, const ProcessLimit& limit, bool at_end, double low, double high) {
  const std::string& name = stage.process.names[limit.slot];
  const bool too_low = limit.min - low > high - limit.max;
  return {
      .key = at_end ? stage.key + ".final." + name : stage.key,
      .cause = fmt::format("{} {} is out of reach in {}: it must {} at {} {:g}, and the nearest found is {:.6g}",
                           at_end ? "the final" : "the limit on", in_quotes(name), stage.label, at_end ? "be" : "stay",
                           too_low ? "least" : "most", too_low ? limit.min : limit.max, too_low ? low : high),
      .fix = "Ease the limit, or widen the ranges of the time, the controls or the decisions"};
}

void note_misses(const StageModel& stage, const Path& path, const Simulation& seen, Guess& guess) {
  const auto note = [&](const ProcessLimit& limit, bool at_end, double low, double high) {
    const double miss = excess_over(limit, low, high) / std::max(path.sizes.slots[limit.slot], 1e-300);
    if (miss <= guess.miss) return;
    guess.miss = miss;
    guess.why = out_of_reach(stage, limit, at_end, low, high);
  };
  for (const ProcessLimit& limit : stage.process.final)
    note(limit, true, seen.values[limit.slot], seen.values[limit.slot]);
  for (const ProcessLimit& limit : stage.process.limits) {
    note(limit, false, seen.extremes[limit.slot].low, seen.extremes[limit.slot].high);
  }
  if (const double miss = -path.figures.amount / path.sizes.figures.amount; miss > guess.miss) {
    guess.miss = miss;
    guess.why = {.key = stage.key + ".amount",
                 .cause = fmt::format("the amount of {} is negative: {:.6g}", stage.label, path.figures.amount),
                 .fix = "Check its expression"};
  }
}

/// The median, which one run that all but diverged cannot spoil.
template <class Size>
double usual_size(const std::vector<Guess>& guesses, std::size_t stage, const Size& size_in) {
  std::vector<double> sizes;
  for (const Guess& guess : guesses) {
    if (const double size = size_in(guess.run[stage].sizes); size > 1e-100) sizes.push_back(size);
  }
  std::ranges::sort(sizes);
  return sizes.empty() ? 1 : sizes[(sizes.size() - 1) / 2];
}

void set_usual_sizes(RecipeModel& model, const std::vector<Guess>& guesses) {
  for (std::size_t index = 0; index < model.stages.size(); ++index) {
    Sizes& usual = model.stages[index].usual;
    usual.slots.resize(model.stages[index].process.time_slot());
    for (std::size_t slot = 0; slot < usual.slots.size(); ++slot) {
      usual.slots[slot] = usual_size(guesses, index, [&](const Sizes& sizes) { return sizes.slots[slot]; });
    }
    for (const auto field : {&Figures::amount, &Figures::cost, &Figures::impact}) {
      usual.figures.*field = usual_size(guesses, index, [&](const Sizes& sizes) { return sizes.figures.*field; });
    }
  }
}

bool has_choices(const RecipeModel& model) {
  const auto is_open = [](const ProcessChoice& choice) { return choice.min < choice.max; };
  return std::ranges::any_of(model.stages, [&](const StageModel& stage) {
    return stage.times.from < stage.times.to || std::ranges::any_of(stage.process.controls, is_open) ||
           std::ranges::any_of(stage.process.decisions, is_open);
  });
}

}  // namespace

std::optional<Guess> integrated(const RecipeModel& model, Run run, std::optional<Diagnostic>& divergence) {
  Guess guess;
  std::vector<double> fed;
  for (std::size_t index = 0; index < run.size(); ++index) {
    Simulation seen = integrate(model.stages[index], run[index], fed);
    if (std::optional<Diagnostic> failure = failure_of(model.stages[index], seen)) {
      if (!divergence) divergence = std::move(failure);
      return std::nullopt;
    }
    note_misses(model.stages[index], run[index], seen, guess);
    fed = std::move(seen.values);
  }
  guess.run = std::move(run);
  return guess;
}

Guesses first_guesses(RecipeModel& model, Budget& budget) {
  Guesses guesses;
  search::Dice dice(0);
  const std::size_t most = has_choices(model) ? kFirstLevels.size() + kDrawnGuesses + kLastLevels.size() : 1;
  for (std::size_t number = 0; number < most && guesses.sound.size() < kEnoughGuesses; ++number) {
    if (number > 0 && budget.is_over()) break;
    if (auto guess = integrated(model, plain_run(model, number, dice), guesses.divergence)) {
      guesses.sound.push_back(std::move(*guess));
    }
  }
  set_usual_sizes(model, guesses.sound);
  // Again, for sizes that are nowhere zero.
  for (Guess& guess : guesses.sound) guess = integrated(model, guess.run, guesses.divergence).value_or(guess);
  return guesses;
}

}  // namespace batchwright::dynamics
