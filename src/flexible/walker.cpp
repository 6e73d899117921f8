#include "flexible/walker.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "batchwright/check.hpp"
#include "problem/stays.hpp"

namespace batchwright::flexible {
namespace {

/// With more batches than this, there is no time to wander far from the best sequence.
constexpr double kFewBatches = 24;
constexpr double kFirstAcceptance = 0.12;
constexpr double kLastAcceptance = 0.01;
constexpr double kFirstTemperature = 0.03;
constexpr double kColdest = 1e-5;
constexpr double kHottest = 10;
/// Steps in the first cycle, for each batch; later ones are up to so many doublings longer.
constexpr std::int64_t kFirstCycle = 20;
constexpr int kMostDoublings = 5;
constexpr double kMostPenalty = 1e4;
/// A limit that is missed by this share of its size counts as one typical task's time past a deadline.
constexpr double kShareLikeATask = 0.02;
/// The fixed-time search takes a step for each step of the walk and so many tasks: about as much work.
constexpr double kTasksPerLevelStep = 60;
constexpr double kMostLevelSteps = 60;
/// So many times as many, where only haste pays.
constexpr double kHastyLevelSteps = 8;
constexpr std::int64_t kHopefulSteps = 1;
constexpr double kBoldEnoughToHope = 0.4;
constexpr std::int64_t kFirstEpoch = 6;  ///< Steps for each batch.

std::int64_t batches_of(const Job& job) { return std::max<std::int64_t>(4, std::ssize(job.problem.batches)); }
double boldness(const Job& job) { return std::min(1.0, kFewBatches / static_cast<double>(batches_of(job))); }

/// By tariff, the time at which it adds least to the goal.
std::vector<Tick> cheapest_times(const Job& job) {
  const Burden weights = exact::at_most(job.goal.terms, 0).value().weights.burden;
  std::vector<Tick> times;
  times.reserve(job.tariffs.all().size());
  for (const Tariff& tariff : job.tariffs.all())
    times.push_back(
        std::ranges::min(tariff.fine, {}, [&](const Sample& at) { return tariff.weigh(at, weights); }).time);
  return times;
}

/// Whether the goal gains nothing by a longer time. The shortest times are then best but for odd cases.
bool only_haste_pays(const Job& job) {
  const auto counts = [&](const std::vector<Term>& terms) {
    return job.tariffs.count_in(exact::at_most(terms, 0).value().weights.burden);
  };
  return !job.goal.involves(Metric::earliness) && !counts(job.goal.terms) &&
         std::ranges::none_of(job.goal.limits, [&](const Limit& limit) { return counts(limit.terms); });
}

bool beats(const Search::Attempt& one, const Search::Attempt& other) {
  return one.rank() != other.rank() ? one.rank() < other.rank() : one.value < other.value;
}

}  // namespace

bool offer(const Job& job, const Plan& plan, double value, Board& board) {
  if (value >= board.value() - 1e-12 * std::abs(value)) return false;
  // The checker reads instants that are a hair apart as one, which can turn a valid plan into another that is not.
  return check(job.plant, to_schedule(job.plant, job.problem, plan)).violations.empty() && board.offer(plan, value);
}

Walker::Walker(const Job& job, const Problem& coarse, std::uint64_t seed, int role)
    : job_(job),
      dice_(seed * 1'000'003 + static_cast<std::uint64_t>(role)),
      retimer_(job),
      sequences_(job, dice_),
      levels_(job, coarse, seed, role),
      niches_(job),
      counts_free_(!std::ranges::all_of(job.problem.batches, &ProblemBatch::required)),
      hasty_(only_haste_pays(job)),
      temperature_(kFirstTemperature * boldness(job)) {
  if (counts_free_ && boldness(job) >= kBoldEnoughToHope && job.running == nullptr)
    hopeful_.emplace(job, coarse, seed, role).restart_hopefully(nullptr);
}

double Walker::energy(const State& state) const {
  const Search::Attempt& own = state.attempt;
  const double faults = 20.0 * state.missing + 3.0 * own.clashes + 3 * own.strain + own.excess;
  // Rough times may miss a limit by a hair that precise ones will not.
  return own.value / gain_ + penalty_ * (faults + std::min(0.2, 50 * faults)) + 0.003 * (state.guide + own.change);
}

void Walker::add_changes(Search::Attempt& attempt) const {
  const Problem& problem = job_.problem;
  const Plan& old = job_.running->plan;
  const auto stays = stays_by_vessel(problem, attempt.plan);
  ChangeCount count;
  for (int unit = 0; unit < problem.units; ++unit) {
    for (auto stay = stays[unit].begin(); stay != stays[unit].end(); ++stay) {
      const PlannedTask& was = old.tasks[stay->task];
      if (was.unit == kNone) continue;
      const PlannedTask* behind = stay + 1 == stays[unit].end() ? nullptr : &old.tasks[(stay + 1)->task];
      const double shift = problem.clock.time(attempt.plan.tasks[stay->task].load - was.load);
      count.add(std::abs(shift) > 1e-6 ? shift : 0, unit != was.unit,
                behind != nullptr && behind->unit == was.unit && behind->load < was.load);
    }
  }
  attempt.value += count.price(job_.running->prices);
  attempt.change = count.moved_starts + count.changed_units + count.changed_orders;
  for (const ProblemBatch& batch : problem.batches) {
    if (!batch.required && old.makes(batch) != attempt.plan.makes(batch)) attempt.change += 2;
  }
}

Walker::State Walker::state_of(Retimed retimed, const search::Score& score) const {
  const double excess =
      static_cast<double>(retimed.excess) / sequences_.typical_time() + retimed.over / kShareLikeATask;
  State state{{std::move(retimed.plan), score.clashes, score.strain, excess, retimed.value},
              retimed.totals,
              score.missing,
              score.guide,
              retimed.excess == 0 ? retimed.price_of_time : 0};
  if (job_.running != nullptr) add_changes(state.attempt);
  return state;
}

void Walker::note(const State& state, Board& board) {
  const Search::Attempt& attempt = state.attempt;
  if (state.missing > 0) return;
  if (!job_.problem.history && attempt.keeps_rules()) offer(job_, attempt.plan, attempt.value, board);
  if (best_ && !beats(attempt, *best_)) return;
  if (job_.problem.history) board.offer({}, attempt.value);
  if (!best_ || attempt.rank() < best_->rank()) gained_at_ = steps_;
  best_ = attempt;
  best_price_ = state.price_of_time;
}

std::optional<Walker::State> Walker::judge_trial(Board& board) {
  const search::Score& score = sequences_.trial_score();
  Plan plan = sequences_.trial_plan();
  if (!best_) {
    // A large plant takes a while to retime, and is to have a schedule before that.
    const Totals totals = job_.tariffs.totals(job_.problem, plan);
    const double over = job_.goal.allows(totals) ? 0 : 1;
    note({{plan, score.clashes, score.strain, score.excess + over, job_.goal.value(totals), HUGE_VAL},
          totals,
          score.missing},
         board);
    if (best_ && job_.running != nullptr) add_changes(*best_);
  }
  std::optional<Retimed> retimed = retimer_.retime(std::move(plan), Care::rough, [&] { return board.interrupted(); });
  if (!retimed) return std::nullopt;
  State state = state_of(std::move(*retimed), score);
  note(state, board);
  if (counts_free_ && state.missing == 0) niches_.note(state.attempt, best_value());
  const bool sound = state.missing == 0 && best_ && state.attempt.clashes <= best_->clashes;
  if (sound && !polished_.contains(state.attempt.value) && (!unpolished_ || energy(state) < energy(*unpolished_))) {
    unpolished_ = state;
    unpolished_score_ = score;
  }
  return state;
}

void Walker::accept(State state) {
  sequences_.accept(state.attempt.plan);
  current_ = std::move(state);
}

void Walker::take(const Plan& plan, Board& board) {
  if (!sequences_.take(plan)) return;
  std::optional<State> state = judge_trial(board);
  if (state && (!current_ || energy(*state) < energy(*current_))) accept(std::move(*state));
}

void Walker::adopt(const Plan& plan, Board& board) {
  if (!hint_) hint_ = plan;
  take(plan, board);
}

/// The shortest times are the likeliest to fit, and the cheapest are best if they do. After those, the best plan's.
void Walker::restart_levels() {
  std::vector<Tick> times = cheapest_times(job_);
  const Plan* from = best_ ? &best_->plan : hint_ ? &*hint_ : nullptr;
  const bool settled = best_ && best_->keeps_rules();
  if (settled && epochs_ != 1) times = mean_times(job_, best_->plan, std::move(times));
  // Room for one batch more, or for another order of them, has to come from shorter times.
  double haste = epochs_ % 3 == 0 ? 0.3 * dice_.fraction() : 0;
  if (!settled) haste = epochs_ % 2 == 0 ? 1 : dice_.fraction();
  if (settled && hasty_ && job_.running == nullptr) haste = 1;
  for (const Tariff& tariff : job_.tariffs.all()) {
    Tick& time = times[tariff.index];
    time -= static_cast<Tick>(haste * static_cast<double>(time - tariff.shortest));
  }
  levels_.restart(times, best_price_, from);
  epoch_left_ = (kFirstEpoch * batches_of(job_)) << std::min(hasty_ ? 2 * epochs_ : epochs_ / 2, 3 * kMostDoublings);
  ++epochs_;
}

void Walker::run_levels(std::int64_t steps, Board& board) {
  const double rate =
      (hasty_ ? kHastyLevelSteps : 1) *
      std::clamp(static_cast<double>(job_.problem.tasks.size()) / kTasksPerLevelStep, 0.5, kMostLevelSteps);
  for (auto left = static_cast<std::int64_t>(std::ceil(rate * static_cast<double>(steps)));
       left > 0 && !board.finished();) {
    if (epoch_left_ == 0) restart_levels();
    const std::int64_t taken = std::min(left, epoch_left_);
    left -= taken;
    epoch_left_ -= taken;
    if (const std::optional<Plan> plan = levels_.run(taken, board)) take(*plan, board);
  }
  if (!hopeful_ || board.finished()) return;
  if (const std::optional<Plan> plan = hopeful_->run(kHopefulSteps * steps, board)) take(*plan, board);
}

double Walker::best_value() const { return best_ && best_->keeps_rules() ? best_->value : Board::kInfinity; }

/// Of three cycles, the first walks freely, and the others keep to the batches of a promising plan, or of the best.
void Walker::start_cycle(Board& board) {
  const Plan* from = cycles_ % 3 == 0 ? nullptr : niches_.pick(dice_, best_value());
  keeps_counts_ = from != nullptr;
  if (from == nullptr && cycles_ % 3 == 1 && best_) from = &best_->plan;
  if (from != nullptr && sequences_.take(*from)) {
    if (std::optional<State> state = judge_trial(board)) accept(std::move(*state));
  }
  cycle_left_ = (kFirstCycle * batches_of(job_)) << std::min(cycles_ / 2, kMostDoublings);
  acceptance_ = kFirstAcceptance * boldness(job_) * (cycles_ % 3 == 2 ? 2 : 1);
  cooling_ = std::pow(kLastAcceptance / kFirstAcceptance, 1 / static_cast<double>(cycle_left_));
  ++cycles_;
  sequences_.aim(current_->totals, std::max(best_price_, current_->price_of_time));
  gain_ = sequences_.typical_gain();
}

void Walker::step(Board& board) {
  if (cycle_left_ == 0) start_cycle(board);
  --cycle_left_;
  acceptance_ *= cooling_;
  const bool valid = current_->missing == 0 && current_->attempt.keeps_rules();
  penalty_ = penalty_ >= kMostPenalty ? 1 : std::max(1.0, penalty_ * (valid ? 0.997 : 1.03));
  if (!sequences_.vary(0.3 * std::pow(dice_.fraction(), 2), keeps_counts_)) return;
  std::optional<State> state = judge_trial(board);
  if (!state) return;
  const double loss = energy(*state) - energy(*current_);
  const double value = current_->attempt.value;
  if (loss > 0 && valid && state->attempt.keeps_rules() && state->attempt.value > value + 1e-9 * std::abs(value)) {
    const double surplus = std::min(3.0, std::exp(-loss / temperature_) / acceptance_ - 1);
    temperature_ = std::clamp(temperature_ * (1 - 0.02 * boldness(job_) * surplus), kColdest, kHottest);
  }
  if (loss <= temperature_ * dice_.tolerance()) accept(std::move(*state));
}

/// Only a sequence that might then be the best is worth precise times, and they get at most half of the work.
void Walker::polish(Board& board) {
  if (!unpolished_ || steps_ < polish_due_) return;
  State rough = *std::exchange(unpolished_, std::nullopt);
  const double value = rough.attempt.value;
  if (!polished_.empty() && best_->keeps_rules() && value - 2 * polish_gain_ - 1e-4 * std::abs(value) > best_->value)
    return;
  polished_.insert(value);
  const std::int64_t solves = retimer_.solves();
  const bool was_valid = rough.attempt.keeps_rules();
  auto retimed = retimer_.retime(std::move(rough.attempt.plan), Care::precise, [&] { return board.interrupted(); });
  polish_due_ = steps_ + (retimer_.solves() - solves) / std::max<std::int64_t>(1, 4 * std::ssize(job_.goal.limits));
  if (!retimed) return;
  const State precise = state_of(std::move(*retimed), unpolished_score_);
  if (was_valid) polish_gain_ = std::max(polish_gain_, value - precise.attempt.value);
  note(precise, board);
}

void Walker::run(std::int64_t steps, Board& board) {
  const Board::Entry shared = board.best();
  const bool behind =
      shared.plan && (!best_ || !best_->keeps_rules() || shared.value < best_->value - 1e-7 * std::abs(shared.value));
  if (behind && !job_.problem.history && steps_ - gained_at_ >= steps_ / 4) {
    take(*shared.plan, board);
    gained_at_ = steps_;
  }
  constexpr std::int64_t kStretch = 32;
  for (std::int64_t left = steps; left > 0 && !board.finished(); left -= kStretch) {
    const std::int64_t stretch = std::min(left, kStretch);
    run_levels(stretch, board);
    for (std::int64_t done = 0; done < stretch && current_ && !board.finished(); ++done) step(board);
    steps_ += stretch;
    if (!board.finished()) polish(board);
  }
}

}  // namespace batchwright::flexible
