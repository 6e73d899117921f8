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

/// Gives the board the reply's plan and bound. Returns whether the plan beats the value that the question set.
bool post(const Model& model, const Objective& objective, const sat::Reply& reply, const Goal& goal, Board& board) {
  const Question& question = model.question;
  double bound = proven_bound(model, objective, reply);
  bool gained = false;
  if (reply.solved() && !question.closed_starts) {
    Plan plan = read_plan(model, reply);
    const Totals totals = totals_of(model.problem, plan);
    const double value = goal.value(totals);
    gained = goal.allows(totals) && (!question.must_beat || value < question.objective.level);
    if (gained) board.offer(std::move(plan), value);
    // The same number as the plan's, free of the round-off in scaling it.
    const bool is_exact = question.objective.divisor == Divisor::none && question.settles_value && objective.error == 0;
    if (gained && is_exact && reply.outcome == sat::Outcome::optimal) bound = value;
  }
  if (model.problem.faithful()) board.raise_bound(bound);
  return gained;
}

}  // namespace

double exact::proven_bound(const Model& model, const Objective& objective, const sat::Reply& reply) {
  const Question& question = model.question;
  const bool none = reply.outcome == sat::Outcome::infeasible;
  if (none && !question.must_beat && question.settles_feasibility) return Board::kInfinity;
  if (!question.settles_value) return -Board::kInfinity;
  if (none) return bound_from(question, objective, objective.cutoff + 1);
  const double bound = bound_from(question, objective, reply.bound.value_or(model.sat.range(objective.sum).low));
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
  // All workers but one improve on a solution, and need one to begin with.
  question->may_equal = round.workers > 1 && question->objective.divisor == Divisor::none;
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

  // Any first plan makes for a smaller model, and gives Dinkelbach's method a ratio to start from.
  const bool first_only = (round.first_gain || !best.plan) && !first_gain_fails_;
  const sat::Reply reply = model.sat.solve({.workers = best.plan ? round.workers : 1,
                                            .seed = ++seed_,
                                            .most_work = round.work,
                                            .first_solution = first_only,
                                            .restless = !best.plan && !round.thorough,
                                            .linearization = round.thorough ? 1 : 0,
                                            .presolve = presolve_for(problem_, round),
                                            .should_stop = should_stop});
  const bool gained = post(model, objective, reply, goal_, board);
  first_gain_fails_ = first_gain_fails_ || (reply.solved() && !gained);
  if (reply.outcome == sat::Outcome::unknown) return false;
  if (shortened) {
    stretch_ *= kStretchGrowth;
  } else if (reply.outcome == sat::Outcome::infeasible) {
    conclude(question->settles_value || (!best.plan && question->settles_feasibility), true);
  } else if (reply.outcome == sat::Outcome::optimal && (question->objective.divisor == Divisor::none || !gained)) {
    conclude(question->settles_value, gained);
  }
  return reply.outcome != sat::Outcome::feasible || first_only;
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
