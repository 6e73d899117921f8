#include "network/job.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright::network {
namespace {

using linear::Outcome;
using linear::Sum;

/// The work of a solve: to start it, for each thousand entries of its model, and for each simplex iteration.
constexpr double kStepsPerSolve = 2;
constexpr double kStepsPerThousandEntries = 2;
constexpr double kStepsPerIteration = 0.1;
/// Of top - level * bottom. Less is within the solver's tolerance.
constexpr double kLeastRatioGain = 1e-7;
constexpr std::int64_t kLeastNodes = 20;
/// A limit on nodes does not limit the heuristics at the root, which can take this much.
constexpr std::int64_t kStepsForFullRoot = 3000;
constexpr std::int64_t kMostNodes = 1'000'000'000;

linear::Settings settings_for(const Job& job, const Try& how) {
  linear::Settings settings{.seed = static_cast<int>((job.seed + 7919U * job.lane) % 1'000'000'007U),
                            .most_nodes = how.nodes,
                            .gap = how.gap,
                            .relaxed = how.relaxed,
                            .brief = how.brief,
                            .start = how.start};
  if (job.work) {
    const auto nodes = static_cast<int>(std::clamp(*job.work / 2, kLeastNodes, kMostNodes));
    settings.brief = how.brief || *job.work < kStepsForFullRoot;
    settings.most_nodes = std::min(nodes, how.nodes.value_or(nodes));
  } else if (const double seconds = std::min(job.seconds_left(), how.seconds.value_or(kInfinity));
             std::isfinite(seconds)) {
    settings.most_seconds = seconds;
  }
  return settings;
}

double value_to_beat(const Job& job, const Try& how) {
  return how.beat.value_or(how.must_improve ? job.board.value() : kInfinity);
}

/// Only solutions below `cutoff` count. `on_bound` gets each better bound.
Answer solve_below(Job& job, const linear::Model& model, const Sum& objective, const Try& how, double cutoff,
                   const OnSolution& on_solution, const std::function<void(double)>& on_bound = {}) {
  Answer answer;
  if (job.over()) return answer;
  linear::Settings settings = settings_for(job, how);
  if (std::isfinite(cutoff)) settings.cutoff = cutoff;
  double steps = kStepsPerSolve;
  for (const linear::Row& row : model.rows)
    steps += kStepsPerThousandEntries * static_cast<double>(row.terms.size()) / 1000;

  linear::Listener listener;
  // With a work limit, stopping at whichever solution meets the bound when we happen to look would not repeat.
  listener.should_stop = [&] { return job.work ? job.board.interrupted() : job.over(); };
  listener.on_solution = [&](const std::vector<double>& values) {
    const double value = objective.at(values);
    if (value >= std::min(answer.value, cutoff)) return;
    answer.value = value;
    answer.values = values;
    if (on_solution) on_solution(values);
  };
  listener.on_bound = [&](double bound) {
    answer.bound = std::min(bound, cutoff);
    if (on_bound && !job.work) on_bound(answer.bound);
  };
  listener.on_work = [&](std::int64_t iterations) { steps += kStepsPerIteration * static_cast<double>(iterations); };
  answer.outcome = linear::minimise(model, objective, settings, listener);
  if (answer.outcome == Outcome::infeasible) answer.bound = std::min(cutoff, answer.value);
  if (answer.outcome == Outcome::optimal && answer.values.empty()) answer.outcome = Outcome::infeasible;
  if (on_bound) on_bound(answer.bound);
  job.spend(std::llround(steps));
  return answer;
}

/// The least of top / bottom, where the bottom is positive: at the best level, top - level * bottom has the least 0.
Answer dinkelbach(Job& job, linear::Model model, const Fraction& ratio, Try how, const OnSolution& on_solution) {
  model.at_least("something", ratio.bottom, kLeastDivisor);
  const double least_bottom = std::max(kLeastDivisor, model.least(ratio.bottom));
  Answer best;
  double level = value_to_beat(job, how);
  while (true) {
    const bool known = std::isfinite(level);
    const double tried = known ? level : 0;
    Sum objective = ratio.top - ratio.bottom * tried;
    objective.collect();
    const Answer step =
        solve_below(job, model, objective, how, known ? -kLeastRatioGain : kInfinity, [&](const auto& values) {
          if (on_solution) on_solution(values);
          const double value = ratio.top.at(values) / ratio.bottom.at(values);
          if (value >= std::min(best.value, level)) return;
          best.value = value;
          best.values = values;
        });
    const bool gained = best.value < (known ? level - 1e-8 * std::abs(level) : kInfinity);
    level = std::min(level, best.value);
    if (step.outcome != Outcome::unfinished && !gained && (step.outcome == Outcome::infeasible || how.gap == 0)) {
      best.outcome = best.values.empty() ? Outcome::infeasible : Outcome::optimal;
      best.bound = level;
      return best;
    }
    best.bound = std::max(best.bound, tried + std::min(0.0, step.bound) / least_bottom);
    if (!gained) return best;
    how.start.clear();
  }
}

/// A bound on the ratio over the solutions whose bottom is nothing, which are worth 0, or is negative.
double bound_without_divisor(Job& job, const linear::Model& model, const Sum& bottom, const Try& how, Answer& answer,
                             const OnSolution& on_solution) {
  const Try briefly{.nodes = how.nodes, .seconds = how.seconds, .relaxed = how.relaxed};
  double bound = kInfinity;
  if (answer.bound > 0) {
    linear::Model nothing = model;
    nothing.equal("nothing", bottom, 0);
    Answer found = job.minimise(nothing, 0, briefly, on_solution);
    if (found.outcome != Outcome::infeasible) bound = 0;
    if (!found.values.empty()) {
      if (answer.outcome == Outcome::infeasible) answer.outcome = Outcome::optimal;
      answer.values = std::move(found.values);
      answer.value = 0;
    }
  }
  if (model.least(bottom) < -kLeastDivisor) {
    linear::Model loss = model;
    loss.at_most("loss", bottom, -kLeastDivisor);
    if (job.minimise(loss, 0, briefly).outcome != Outcome::infeasible) bound = -kInfinity;
  }
  return bound;
}

}  // namespace

bool Job::over() const { return board.finished() || (work ? *work <= 0 : std::chrono::steady_clock::now() >= until); }

double Job::seconds_left() const {
  const Instant end = std::min(until, board.deadline());
  if (end == Instant::max()) return kInfinity;
  return std::max(0.0, std::chrono::duration<double>(end - std::chrono::steady_clock::now()).count());
}

void Job::spend(std::int64_t steps) {
  if (work) *work -= steps;
}

void Job::prove(double bound) {
  if (network.horizon_assumed) {
    // What lies beyond the horizon has a greater makespan, and of anything else we know nothing.
    if (goal.objective() != "makespan") return;
    bound = std::min(bound, network.horizon);
  }
  board.raise_bound(bound);
}

Answer Job::minimise(const linear::Model& model, const Sum& objective, const Try& how, const OnSolution& on_solution) {
  return solve_below(*this, model, objective, how, how.beat.value_or(kInfinity), on_solution);
}

Answer Job::pursue(linear::Model model, const Totals& totals, const Try& how, const OnSolution& on_solution) {
  const std::size_t columns = model.columns.size();
  goal.impose_limits(model, totals);
  const Fraction fraction = goal.minimised(totals);
  const auto on_bound = [&](double bound) {
    if (how.proves) prove(bound);
  };
  Answer answer;
  if (goal.is_ratio()) {
    answer = dinkelbach(*this, model, fraction, how, on_solution);
    const double other = bound_without_divisor(*this, model, fraction.bottom, how, answer, on_solution);
    answer.bound = std::min(answer.bound, other);
    on_bound(answer.bound);
  } else {
    const double best = value_to_beat(*this, how);
    const double cutoff = std::isfinite(best) ? best - tolerance_at(best) / 2 : kInfinity;
    answer = solve_below(*this, model, fraction.top, how, cutoff, on_solution, on_bound);
  }
  if (!answer.values.empty()) answer.values.resize(columns);
  return answer;
}

Instant from_now(double seconds) {
  return std::chrono::steady_clock::now() +
         std::chrono::duration_cast<Instant::duration>(std::chrono::duration<double>(seconds));
}

void take_turn(Job& job, double seconds, double share, const std::function<void(Job&)>& work) {
  Job turn = job;
  const auto steps = static_cast<std::int64_t>(std::ceil(share * static_cast<double>(job.work.value_or(0))));
  if (job.work) {
    turn.work = steps;
  } else {
    turn.until = std::min(job.until, from_now(seconds));
  }
  work(turn);
  job.spend(steps - turn.work.value_or(0));
}

}  // namespace batchwright::network
