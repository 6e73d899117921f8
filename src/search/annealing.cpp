#include "search/annealing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace batchwright::search {
namespace {

/// Up to so much work, the very first schedule has each batch at its best place.
constexpr double kMostForFirstInsertion = 3e4;

constexpr double kLeastPenalty = 1;
constexpr double kMostPenalty = 1e4;

constexpr double kUsualTemperature = 0.1;
constexpr double kColdest = 0.005;
/// Steps in a cycle: at most so many times the square of the batches, and at first so many for each.
constexpr double kLongestCycle = 40;
constexpr double kFirstCycle = 60;
/// The share of worse schedules taken at the start of a cycle, and at its end.
constexpr double kFirstAcceptance = 0.1;
constexpr double kLastAcceptance = 0.01;
constexpr double kHottest = 10;
/// On the prices of places, as a share of the temperature.
constexpr double kNoise = 0.6;
/// Breaking a rule at all counts as much as this.
constexpr double kLeastFault = 0.2;

Cycles cycles_for(const Layout& layout) {
  const double batches = std::max(4, layout.batches());
  return {kFirstCycle * batches, kLongestCycle * batches * batches};
}

bool never() { return false; }

}  // namespace

Annealing::Annealing(const Layout& layout, Goal goal, std::uint64_t seed, int role)
    : layout_(layout),
      role_(role),
      dice_(seed * 1'000'003 + static_cast<std::uint64_t>(role)),
      judge_(layout, std::move(goal)),
      moves_(layout, judge_, dice_),
      current_(layout, judge_.prices),
      trial_(current_),
      best_(current_),
      cycles_(cycles_for(layout)) {}

Draft Annealing::empty_draft() {
  Draft draft(layout_, judge_.prices);
  moves_.choose_first_methods(draft);
  return draft;
}

double Annealing::energy(const Score& score) const {
  const double faults = 20.0 * score.missing + 3.0 * score.clashes + 3 * score.strain + score.excess + score.over;
  const double penalty = penalty_ * std::max(1.0, temperature_ / kUsualTemperature);
  const double guide = judge_.urgency().makespan + judge_.urgency().tardiness > 0 || !score.valid() ? 1 : 0.01;
  return score.value / judge_.typical_gain() + penalty * (faults + (score.valid() ? 0 : kLeastFault)) +
         guide * score.guide + change_weight_ * score.change;
}

Score Annealing::judge_trial() {
  const Score score = judge_.finish(trial_);
  if (observer && score.keeps_rules()) observer(score.totals, [this] { return plan_of(trial_); });
  if (!has_best_ || score.better_than(best_score_)) {
    if (has_best_ && score.value < best_score_.value) idle_cycles_ = 0;
    best_ = trial_;
    best_score_ = score;
    has_best_ = true;
  }
  return score;
}

void Annealing::start_from_trial() {
  current_score_ = judge_trial();
  trial_.sort_by_time();
  current_ = trial_;
  built_ = true;
}

bool Annealing::build(const std::function<bool()>& stop) {
  if (built_) return true;
  trial_ = empty_draft();
  judge_.retime(trial_);
  const double work = moves_.work_to_complete(trial_);
  hasty_ = work > kMostForFirstInsertion && work <= Moves::kMostForBestInsertion;
  if (!moves_.complete(trial_, stop, kMostForFirstInsertion)) {
    if (stop()) return false;
    trial_ = empty_draft();
    judge_.retime(trial_);
  }
  start_from_trial();
  if (!best_score_.valid()) build_with_care(stop);
  return true;
}

void Annealing::build_with_care(const std::function<bool()>& stop) {
  if (!std::exchange(hasty_, false)) return;
  trial_ = empty_draft();
  judge_.retime(trial_);
  if (!moves_.complete(trial_, stop)) return;
  judge_trial();
  return_to_best();
}

bool Annealing::build_from(const std::function<void(Draft&)>& fill) {
  trial_ = empty_draft();
  fill(trial_);
  trial_.settle();
  if (judge_.retime(trial_)) start_from_trial();
  return built_;
}

bool Annealing::keep_if_no_worse(const std::function<void(Draft&)>& change) {
  trial_ = current_;
  change(trial_);
  trial_.settle();
  if (!judge_.time(trial_) && !judge_.retime(trial_)) return false;
  const Score score = judge_trial();
  if (!score.valid() || score.value > current_score_.value) return false;
  trial_.sort_by_time();
  std::swap(current_, trial_);
  current_score_ = score;
  return true;
}

void Annealing::adopt(const Plan& plan) {
  const Problem& problem = layout_.problem;
  trial_ = empty_draft();
  take_decisions(plan, trial_);
  if (judge_.running() != nullptr && !built_) std::fill(trial_.held.begin(), trial_.held.end(), role_ % 2 == 0 ? 1 : 0);
  if (!judge_.retime(trial_)) {
    // Its decisions cannot be timed: keep its order of batches, and its methods.
    std::vector<int> batches;
    for (int batch = 0; batch < layout_.batches(); ++batch) {
      if (plan.makes(problem.batches[batch])) batches.push_back(batch);
    }
    std::stable_sort(batches.begin(), batches.end(), [&](int a, int b) {
      return plan.tasks[problem.batches[a].first_task].load < plan.tasks[problem.batches[b].first_task].load;
    });
    trial_ = empty_draft();
    take_methods(plan, trial_);
    trial_.settle();
    judge_.retime(trial_);
    if (!moves_.add_in_order(trial_, batches, true, never)) return;
  }
  if (moves_.complete(trial_, never)) start_from_trial();
}

void Annealing::aim_at(Goal goal) {
  judge_.aim_at(std::move(goal));
  has_best_ = false;
  cycles_begun_ = idle_cycles_ = 0;
  cycles_ = cycles_for(layout_);
  if (!built_) return;
  trial_ = current_;
  if (!judge_.retime(trial_)) {
    built_ = false;
    return;
  }
  judge_.weigh(judge_.score(trial_).totals, 1);
  start_from_trial();
}

void Annealing::return_to_best() {
  current_ = best_;
  current_.sort_by_time();
  current_score_ = best_score_;
}

void Annealing::begin_turn(double heat) {
  temperature_ *= std::sqrt(heat / heat_);
  heat_ = heat;
  cycles_.restart_long();
  turn_begins_ = true;
  idle_cycles_ = 0;
  return_to_best();
}

void Annealing::start_cycle() {
  // Cycles that gain nothing are followed by hotter ones, which go on from where the last one ended.
  const double stuck = 1 + std::max(0, idle_cycles_ - 1) % 4;
  first_acceptance_ = heat_ * kFirstAcceptance * (role_ % 2 == 0 ? 1 : 0.7) * stuck;
  if (!std::exchange(turn_begins_, false) && idle_cycles_ % 2 == 0) return_to_best();
  if (judge_.running() != nullptr) change_weight_ = (cycles_begun_ + role_) % 2 == 0 ? 0.03 : 0.001;
  if (judge_.goal().limits.empty()) judge_.weigh(current_score_.totals, 0);
  ++cycles_begun_;
  ++idle_cycles_;
}

void Annealing::step(double progress) {
  if (cycles_.advance(progress)) start_cycle();
  penalty_ = std::clamp(penalty_ * (current_score_.valid() ? 0.997 : 1.03), kLeastPenalty, kMostPenalty);
  // A penalty that has frozen the search in a schedule that breaks a rule starts again from low.
  if (penalty_ == kMostPenalty) penalty_ = kLeastPenalty;
  if (!judge_.goal().limits.empty() && steps_++ % 32 == 0) {
    judge_.set_limit_weight(std::exp2(3 - 6 * dice_.fraction()));
  }

  trial_ = current_;
  if (!moves_.try_one(trial_, current_score_, kNoise * std::min(temperature_, 0.3))) return;
  const Score score = judge_trial();
  const double loss = energy(score) - energy(current_score_);
  if (loss > 0 && score.value > current_score_.value && score.valid() && current_score_.valid()) {
    const double acceptance = first_acceptance_ * std::pow(kLastAcceptance / first_acceptance_, cycles_.phase());
    const double surplus = std::min(3.0, std::exp(-loss / temperature_) / acceptance - 1);
    temperature_ = std::clamp(temperature_ * (1 - 0.02 * surplus), kColdest, kHottest);
  }
  if (loss > temperature_ * dice_.tolerance()) return;
  trial_.sort_by_time();
  std::swap(current_, trial_);
  current_score_ = score;
}

}  // namespace batchwright::search
