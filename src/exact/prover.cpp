#include "exact/prover.hpp"

#include <algorithm>

#include "exact/model/model.hpp"

namespace batchwright {
namespace {

using namespace exact;

constexpr double kStretchGrowth = 4;

/// The least value of the goal, given the least that the scaled objective can be.
double bound_from(const Question& question, const Objective& objective, std::int64_t least_sum) {
  const double level = question.objective.level;
  const bool unbeaten = question.must_beat && least_sum > objective.cutoff;
  if (unbeaten && objective.error == 0) return level;
  if (unbeaten) least_sum = objective.cutoff + 1;
  const double shortfall = (static_cast<double>(least_sum) + objective.offset - objective.error) / objective.scale;
  if (!question.must_beat) return shortfall;
  return level + std::min(0.0, shortfall / objective.least_divisor);
}

/// What the reply proves about the plant, if the problem is faithful to it.
double proven_bound(const Question& question, const Objective& objective, const sat::Reply& reply) {
  const bool none = reply.outcome == sat::Outcome::infeasible;
  if (none && !question.must_beat && question.settles_feasibility) return Board::kInfinity;
  if (!question.settles_value) return -Board::kInfinity;
  if (none) return bound_from(question, objective, objective.cutoff + 1);
  if (!reply.bound) return -Board::kInfinity;
  const double bound = bound_from(question, objective, *reply.bound);
  return objective.divisor_may_vanish ? std::min(0.0, bound) : bound;
}

/// Presolve adds domains up, which takes far longer than the search when calendars have filled them with holes.
sat::Presolve presolve_for(const Problem& problem, const Round& round) {
  constexpr std::size_t kManyWindows = 12;
  if (std::ranges::any_of(problem.hours, [](const Hours& hours) { return hours.windows().size() > kManyWindows; })) {
    return sat::Presolve::none;
  }
  return round.thorough ? sat::Presolve::full : sat::Presolve::light;
}

}  // namespace

Prover::Prover(const Problem& problem, Goal goal, std::uint64_t seed, std::vector<bool> roomy)
    : problem_(problem), goal_(std::move(goal)), seed_(static_cast<int>(seed % 1'000'000)), roomy_(std::move(roomy)) {}

bool Prover::run(Board& board, const Round& round) {
  const Board::Entry best = board.best();
  std::optional<Question> question = pose(problem_, goal_, best.value, reading_);
  if (!question) {
    state_ = State::stuck;
    return true;
  }
  question->roomy = roomy_;
  const bool shortened = !best.plan && shorten(problem_, stretch_, *question);
  const auto should_stop = [&] { return board.finished() || (round.should_stop && round.should_stop()); };
  Model model{.problem = problem_, .question = *question, .should_stop = should_stop};
  try {
    add_rules(model);
  } catch (const Abandoned& abandoned) {
    if (abandoned.too_large) state_ = State::too_large;
    return false;
  }
  const Totals totals = best.plan ? totals_of(problem_, *best.plan) : Totals{};
  const Objective objective = add_goal(model, best.plan ? &totals : nullptr);
  if (best.plan) add_hints(model, *best.plan);

  const bool is_linear = question->objective.divisor == Divisor::none;
  // Dinkelbach's method needs a ratio to start from.
  const bool first_only = (round.first_gain || shortened || (!is_linear && !best.plan)) && !first_gain_fails_;
  const sat::Reply reply = model.sat.solve({.workers = round.workers,
                                            .seed = ++seed_,
                                            .most_work = round.work,
                                            .first_solution = first_only,
                                            .linearization = round.thorough ? 1 : 0,
                                            .presolve = presolve_for(problem_, round),
                                            .should_stop = should_stop});
  double bound = proven_bound(*question, objective, reply);
  bool gained = false;
  if (reply.solved() && !question->closed_starts) {
    Plan plan = read_plan(model, reply);
    const Totals found = totals_of(problem_, plan);
    const double value = goal_.value(found);
    gained = goal_.allows(found) && value < best.value;
    if (gained) board.offer(std::move(plan), value);
    // The same number as the plan's, free of the round-off in scaling it.
    if (gained && reply.outcome == sat::Outcome::optimal && is_linear && question->settles_value &&
        objective.error == 0) {
      bound = value;
    }
  }
  if (problem_.faithful()) board.raise_bound(bound);

  first_gain_fails_ = first_gain_fails_ || (reply.solved() && !gained);
  if (shortened) {
    if (reply.outcome != sat::Outcome::unknown) stretch_ *= kStretchGrowth;
    return reply.outcome != sat::Outcome::unknown;
  }
  const bool settled = bound == Board::kInfinity || question->settles_value;
  if (reply.outcome == sat::Outcome::infeasible) conclude(settled, true);
  if (reply.outcome == sat::Outcome::optimal && (is_linear || !gained)) conclude(settled, gained);
  return reply.outcome != sat::Outcome::unknown && (reply.outcome != sat::Outcome::feasible || first_only);
}

void Prover::run_on(Board& board, const Round& round) {
  while (state_ == State::open && !board.finished() && run(board, round)) {
  }
}

/// `complete`: the board has the best plan of this reading.
void Prover::conclude(bool settled, bool complete) {
  if (reading_ == Reading::strict) strict_outcome_ = complete ? State::exhausted : State::stuck;
  if (reading_ == Reading::strict && !settled && problem_.faithful()) {
    reading_ = Reading::lenient;
  } else {
    state_ = strict_outcome_;
  }
}

}  // namespace batchwright
