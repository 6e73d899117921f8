#include "dynamics/control.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "dynamics/guesses.hpp"
#include "dynamics/refinement.hpp"
#include "dynamics/transcription.hpp"

namespace batchwright::dynamics {
namespace {

using nonlinear::Program;
using nonlinear::Term;

constexpr int kMostRefinements = 12;
/// Starts are tried until this many have led to the best value, or the most have been tried.
constexpr int kAgreeingStarts = 3;
constexpr std::size_t kMostStarts = 8;
/// A share of the sizes: a miss of the limits that counts as none.
constexpr double kNoMiss = 1e-6;

/// The most promising first, then the others as they were made, which is far apart.
void order_guesses(const RecipeModel& model, const Prices& prices, std::vector<Guess>& guesses) {
  const auto promise = [&](const Guess& guess) {
    return std::pair(guess.miss, value_at(prices, figures_of(model, guess.run)));
  };
  const auto best = std::ranges::min_element(guesses, {}, promise);
  std::rotate(guesses.begin(), best, best + 1);
}

Run graded(const RecipeModel& model, Run run) {
  for (std::size_t index = 0; index < run.size(); ++index) {
    grade(model.stages[index], run[index], index > 0 ? run[index - 1].states.back() : std::vector<double>());
  }
  return run;
}

}  // namespace

double value_at(const Prices& prices, const Figures& figures) {
  return prices.cost * figures.cost + prices.impact * figures.impact - prices.amount * figures.amount;
}

double gross_at(const Prices& prices, const Figures& sizes) {
  return std::abs(prices.cost) * sizes.cost + std::abs(prices.impact) * sizes.impact +
         std::abs(prices.amount) * sizes.amount;
}

Aim Controller::aim_at(const Prices& prices) const {
  Aim aim{.prices = prices, .time_prices = std::vector<double>(model_.stages.size())};
  if (!model_.sizing) aim.prices.amount = 0;
  for (const StageModel& stage : model_.stages) aim.times.push_back(stage.times);
  return aim;
}

std::optional<Optimum> Controller::solve_once(Run run, const Aim& aim, bool sought, bool warm) {
  Program program;
  const Figures sizes = sizes_of(model_, run);
  double gross = gross_at(aim.prices, sizes);
  std::vector<Term> times(run.size());
  std::vector<int> time_rows(run.size(), -1);
  for (std::size_t index = 0; index < run.size(); ++index) {
    const auto [least, most] = aim.times[index];
    const double size = std::max(model_.stages[index].times.to, 1e-9);
    // A fixed time is held by a row, whose price is then the slope.
    times[index] =
        program.variable(least < most ? Program::Variable{std::clamp(run[index].time, least, most), least, most, size}
                                      : Program::Variable{.start = least, .scale = size});
    if (least >= most) program.add(time_rows[index] = program.row({least, least, size}), times[index], 1);
    gross += std::abs(aim.time_prices[index]) * size;
  }
  const RunTerms terms = transcribe(program, model_, run, times, sought ? Limits::sought : Limits::kept);
  if (!sought) {
    program.cost_scale = gross > 0 ? gross : 1;
    for (std::size_t index = 0; index < run.size(); ++index) {
      program.variables[times[index].variable].cost = aim.time_prices[index];
      program.variables[terms[index].cost.variable].cost = aim.prices.cost;
      program.variables[terms[index].impact.variable].cost = aim.prices.impact;
      if (index == model_.sizing) program.variables[terms[index].amount.variable].cost = -aim.prices.amount;
    }
  }
  prefer_smooth(program, terms);
  int amount_row = -1;
  if (model_.sizing && aim.amount != kAnyAmount) {
    amount_row = program.row({aim.amount.from, aim.amount.to, sizes.amount});
    program.add(amount_row, terms[*model_.sizing].amount, 1);
  }

  const nonlinear::Solution solution = budget_.minimise(program, warm);
  if (!solution.converged) return std::nullopt;
  read_run(solution, terms, run);
  Optimum optimum{.value = solution.cost, .amount_premium = amount_row < 0 ? 0 : solution.prices[amount_row]};
  for (std::size_t index = 0; index < run.size(); ++index) {
    if (const int rough = terms[index].roughness.variable; rough >= 0)
      optimum.value -= program.variables[rough].cost * solution.values[rough];
    optimum.slopes.push_back(time_rows[index] < 0 ? 0 : solution.prices[time_rows[index]]);
    if (time_rows[index] >= 0) run[index].time = aim.times[index].from;
  }
  optimum.run = std::move(run);
  return optimum;
}

std::optional<Optimum> Controller::improve(Run start, const Aim& aim, bool warm) {
  for (int round = 0; round < kMostRefinements; ++round) {
    std::optional<Optimum> optimum = solve_once(std::move(start), aim, false, warm || round > 0);
    if (!optimum) break;
    const Fit fit = compare_and_refine(model_, optimum->run);
    if (fit == Fit::agrees) return optimum;
    if (fit == Fit::lost) break;
    start = std::move(optimum->run);
  }
  return std::nullopt;
}

std::optional<Optimum> Controller::optimum_from(Run start, const Aim& aim) {
  constexpr int kMostApproaches = 4;
  constexpr double kFarMiss = 0.05;
  // Seeking the limits always has a solution, so it ends sooner and says more than a search for what is not there.
  for (int round = 0; model_.is_limited(); ++round) {
    std::optional<Optimum> near = solve_once(start, aim, true, false);
    if (!near) break;
    start = std::move(near->run);
    if (near->value <= kNoMiss) break;
    if (near->value < nearest_miss_) std::tie(nearest_miss_, nearest_) = std::pair(near->value, start);
    if (near->value > kFarMiss || round == kMostApproaches) return std::nullopt;
    if (!sharpen(model_, start) && compare_and_refine(model_, start) != Fit::refined) return std::nullopt;
  }
  return improve(std::move(start), aim, false);
}

std::optional<Optimum> Controller::reach(const Run& start, const Aim& aim) {
  std::optional<Optimum> optimum = optimum_from(start, aim);
  return optimum || starts_.empty() ? optimum : optimum_from(starts_.front(), aim);
}

Optimum Controller::sharpened(Optimum optimum, const Aim& aim, double least_gain) {
  for (Run finer = optimum.run; sharpen(model_, finer); finer = optimum.run) {
    std::optional<Optimum> better = improve(std::move(finer), aim);
    if (!better || optimum.value - better->value <= least_gain * gross_at(aim.prices, sizes_of(model_, optimum.run)))
      break;
    optimum = std::move(*better);
  }
  return optimum;
}

std::optional<Run> Controller::first_run(const Prices& prices, std::vector<std::string>& notes) {
  constexpr double kSameOptimum = 1e-3;
  constexpr double kLeastFirstGain = 1e-4;
  const Aim aim = aim_at(prices);
  Guesses guesses = first_guesses(model_, budget_);
  if (guesses.sound.empty()) throw InputError({guesses.divergence.value_or(Diagnostic())});
  order_guesses(model_, aim.prices, guesses.sound);

  std::optional<Optimum> best;
  int agreeing = 0;
  for (const Guess& guess : guesses.sound) {
    if (agreeing == kAgreeingStarts || starts_.size() == kMostStarts || (best && budget_.is_spent())) break;
    starts_.push_back(graded(model_, guess.run));
    std::optional<Optimum> found =
        guess.miss > 0 ? optimum_from(starts_.back(), aim) : improve(starts_.back(), aim, false);
    if (!found) continue;
    const double gap = best ? (found->value - best->value) / gross_at(aim.prices, sizes_of(model_, best->run)) : 0;
    agreeing = std::abs(gap) > kSameOptimum ? -static_cast<int>(kMostStarts) : agreeing + 1;
    if (!best || found->value < best->value) best = std::move(found);
  }
  if (best) return sharpened(std::move(*best), aim, kLeastFirstGain).run;

  const Guess& plain = guesses.sound.front();
  if (plain.miss <= 0) {
    if (budget_.is_over()) return plain.run;
    notes.push_back(fmt::format("No best profile was found for {}, so it may be run on a plain one.{}",
                                model_.stages.front().label,
                                guesses.divergence ? " Under some profiles " + guesses.divergence->cause + "." : ""));
    return plain.run;
  }
  if (budget_.is_over()) return std::nullopt;
  const std::optional<Guess> near = nearest_ ? integrated(model_, *nearest_, guesses.divergence) : std::nullopt;
  throw InputError({near && near->miss > 0 ? near->why : plain.why});
}

}  // namespace batchwright::dynamics
