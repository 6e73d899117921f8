#include "flexible/proof.hpp"

#include <algorithm>
#include <cmath>

#include "flexible/clocks.hpp"
#include "flexible/walker.hpp"
#include "problem/compile_steps.hpp"

namespace batchwright::flexible {
namespace {

/// A schedule is sought that is better by this share. The rest of the 1e-6 that `optimal` allows is for round-off.
constexpr double kLeastGain = 0.8e-6;
/// For the sake of the curves alone, a range gets no more ticks than this.
constexpr Tick kMostTicksInRange = 1'000'000;
/// What building a model and retiming its answer count for, in CP-SAT's deterministic seconds.
constexpr double kWorkOfAsking = 0.002;

}  // namespace

Proof::Proof(const Job& job, std::uint64_t seed)
    : job_(job), seed_(static_cast<int>(seed % 1'000'000)), retimer_(job) {}

bool Proof::use_finer_ticks() {
  if (parts_ >= parts_in(find_clock(job_.plant), job_.problem.clock)) return false;
  parts_ *= 10;
  relaxation_.emplace(job_, parts_);
  return true;
}

void Proof::fit_to(const Plan& plan, double value, const std::function<bool()>& stop) {
  const Totals totals = job_.tariffs.totals(job_.problem, plan);
  const exact::Divisor divisor = exact::at_most(job_.goal.terms, value).value().divisor;
  const double size = divisor == exact::Divisor::none     ? 1
                      : divisor == exact::Divisor::amount ? totals.amount
                                                          : totals.makespan;
  const auto has_room = [&] {
    const std::int64_t fine = parts_in(relaxation_->problem().clock, job_.problem.clock);
    return std::ranges::any_of(job_.tariffs.all(), [&](const Tariff& tariff) {
      return (tariff.longest - tariff.shortest) / fine < kMostTicksInRange / 10;
    });
  };
  std::vector<double> prices;
  if (!job_.goal.limits.empty() && divisor == exact::Divisor::none) {
    if (const auto retimed = retimer_.retime(plan, Care::precise, stop)) prices = retimed->limit_prices;
  }
  do {
    relaxation_->aim(kLeastGain * std::abs(value) * size, prices);
    relaxation_->refine(plan);
  } while (!relaxation_->is_close(plan) && has_room() && use_finer_ticks());
}

void Proof::learn_from(const Plan& proposed, Board& board, const Round& round) {
  const auto stop = [&] { return board.interrupted() || (round.should_stop && round.should_stop()); };
  const double before = board.value();
  bool changed = relaxation_->refine(proposed);
  if (const std::optional<Retimed> retimed = retimer_.retime(proposed, Care::precise, stop)) {
    if (retimed->valid()) offer(job_, retimed->plan, retimed->value, board);
    changed = relaxation_->refine(retimed->plan) || changed;
  }
  if (const Totals totals = job_.tariffs.totals(job_.problem, proposed); job_.goal.allows(totals)) {
    offer(job_, proposed, job_.goal.value(totals), board);
  }
  const double value = board.value();
  if (changed || stop() || (std::isfinite(value) && value < before - kLeastGain / 10 * std::abs(value))) {
    wants_optimum_ = false;
  } else if (!wants_optimum_ && std::isfinite(value)) {
    wants_optimum_ = true;
  } else {
    wants_optimum_ = false;
    if (!use_finer_ticks()) state_ = Prover::State::stuck;
  }
}

/// Returns false if the round was cut short.
bool Proof::ask(Board& board, Round& round) {
  const Board::Entry best = board.best();
  const auto should_stop = [&] { return board.finished() || (round.should_stop && round.should_stop()); };
  if (best.plan) fit_to(*best.plan, best.value, should_stop);
  const Problem& problem = relaxation_->problem();
  std::optional<exact::Question> question =
      relaxation_->pose(best.plan ? best.value - kLeastGain * std::abs(best.value) : HUGE_VAL);
  if (!question) {
    state_ = Prover::State::stuck;
    return true;
  }
  question->times_priced = question->times_priced && round.thorough;
  const bool shortened = !best.plan && exact::shorten(problem, stretch_, *question);
  exact::Model model{.problem = problem, .question = *question, .should_stop = should_stop};
  try {
    exact::add_rules(model);
    if (!relaxation_->add_tariffs(model)) throw exact::Abandoned{.too_large = true};
  } catch (const exact::Abandoned& abandoned) {
    if (abandoned.too_large) state_ = Prover::State::too_large;
    return false;
  }
  const exact::Objective objective = exact::add_goal(model, nullptr);
  if (best.plan) exact::add_hints(model, rescaled(*best.plan, job_.problem.clock, problem.clock));
  const sat::Reply reply = model.sat.solve({.workers = best.plan ? round.workers : 1,
                                            .seed = ++seed_,
                                            .most_work = round.work,
                                            .first_solution = !wants_optimum_,
                                            .restless = !best.plan && !round.thorough,
                                            .linearization = !round.thorough          ? 0
                                                             : question->times_priced ? 2
                                                                                      : 1,
                                            .presolve = presolve_for(problem, round),
                                            .should_stop = should_stop});
  if (round.work) *round.work -= reply.work + kWorkOfAsking;
  if (problem.faithful()) board.raise_bound(exact::proven_bound(model, objective, reply));
  if (reply.outcome == sat::Outcome::unknown) return false;
  if (reply.solved()) {
    learn_from(rescaled(exact::read_plan(model, reply), problem.clock, job_.problem.clock), board, round);
  } else if (shortened) {
    stretch_ *= 4;
  } else {
    const bool settled = best.plan ? question->settles_value : question->settles_feasibility;
    state_ = settled ? Prover::State::exhausted : Prover::State::stuck;
  }
  return !round.work || *round.work > 0;
}

void Proof::run(Board& board, Round round) {
  if (!relaxation_) relaxation_.emplace(job_, parts_);
  while (state_ == Prover::State::open && !board.finished() && ask(board, round) && !round.first_gain) {
  }
}

}  // namespace batchwright::flexible
