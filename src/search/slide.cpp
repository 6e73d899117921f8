#include "search/slide.hpp"

#include <algorithm>
#include <cmath>

#include "search/judge.hpp"

namespace batchwright::search {
namespace {

/// Visits times trials.
constexpr std::int64_t kBudget = 250'000;

class Slider {
 public:
  Slider(const Problem& problem, const Goal& goal, Plan plan)
      : layout_(problem),
        judge_(layout_, goal),
        plan_(std::move(plan)),
        value_(goal.value(totals_of(problem, plan_))),
        draft_(layout_, judge_.prices) {
    take_decisions(plan_, draft_);
  }

  Plan run() && {
    for (bool moved = true; moved;) {
      moved = false;
      for (int batch = 0; batch < layout_.batches(); ++batch) {
        if (draft_.has(batch)) moved = slide(batch) || moved;
      }
      moved = slide(kNone) || moved;
    }
    return std::move(plan_);
  }

 private:
  /// Holds everything at its time in the plan, but for the batch, or the final cleanings: these may be `lead` earlier.
  /// Its cleanings may only if that is kNever, and its visits before `from` may not.
  [[nodiscard]] std::vector<Delayed> all_but(int batch, Tick lead, int from) const {
    const bool keeps_ends = judge_.goal().involves(Metric::earliness);
    std::vector<Delayed> delays;
    for (int index = 0; index < layout_.batch_visits; ++index) {
      const Visit& visit = draft_[index];
      if (visit.vessel == kNone || visit.tank) continue;
      const Tick own_lead = visit.batch == batch && index >= from && !(keeps_ends && visit.down == kNone) ? lead : 0;
      delays.push_back({index, plan_.tasks[visit.task].load - own_lead});
      delays.push_back({index, plan_.tasks[visit.task].unload - own_lead, Delayed::out});
    }
    for (const PlannedCleaning& cleaning : plan_.cleanings) {
      const int index = layout_.visit_behind(cleaning);
      if (draft_[index].batch != batch || lead != kNever) delays.push_back({index, cleaning.start, Delayed::cleaning});
    }
    return delays;
  }

  /// Returns whether anything moved. Set free, a batch can get in its own way at the crews; then it goes by steps.
  bool slide(int batch) {
    if (moves(batch, kNever, 0)) return true;
    if (batch == kNone) return false;
    bool moved = false;
    for (int from = layout_.first_visit[batch]; from != kNone; from = draft_[from].down) {
      // Only a stage that does not follow at once on the one before can move without it.
      const int up = draft_[from].up;
      if (draft_[from].tank || (up != kNone && draft_[from].in == draft_[up].in + draft_[up].onward)) continue;
      for (Tick lead = 1; moves(batch, lead, from); lead *= 2) moved = true;
    }
    return moved;
  }

  bool moves(int batch, Tick lead, int from) {
    if ((budget_ -= layout_.batch_visits) < 0) return false;
    const int first = batch == kNone ? layout_.batch_visits : layout_.first_visit[batch];
    const int end = batch == kNone ? static_cast<int>(layout_.blank.size()) : layout_.first_visit[batch + 1];
    Draft trial = draft_;
    for (int index = first; index < end; ++index) {
      Visit& visit = trial[index];
      if (visit.vessel == kNone || visit.leg == kNone) continue;
      // It asks for its crews last, and so takes no one's.
      trial.reorder(visit.leg, kNever);
      if (lead != kNever || !visit.returns || visit.prev != visit.up) continue;
      visit.returns = false;
      trial.touch(index);
    }
    trial.settle();
    return judge_.timing().retime(trial, all_but(batch, lead, from)) && gains(trial);
  }

  bool gains(Draft& trial) {
    const Score score = judge_.score(trial);
    if (!score.valid() || score.value > value_ + 1e-9 * (1 + std::abs(value_))) return false;
    Plan plan = plan_of(trial);
    const auto no_later = [](const PlannedTask& now, const PlannedTask& was) { return now.load <= was.load; };
    if (!std::equal(plan.tasks.begin(), plan.tasks.end(), plan_.tasks.begin(), no_later) ||
        sum_of_times(plan) >= sum_of_times(plan_))
      return false;
    plan_ = std::move(plan);
    value_ = score.value;
    trial.sort_by_time();
    draft_ = std::move(trial);
    return true;
  }

  static double sum_of_times(const Plan& plan) {
    double sum = 0;
    for (const PlannedTask& task : plan.tasks) sum += static_cast<double>(task.load + task.unload);
    for (const PlannedCleaning& cleaning : plan.cleanings) sum += static_cast<double>(cleaning.start);
    return sum;
  }

  Layout layout_;
  Judge judge_;
  Plan plan_;
  double value_;
  Draft draft_;
  std::int64_t budget_ = kBudget;
};

}  // namespace

Plan slide_earlier(const Problem& problem, const Goal& goal, Plan plan) {
  return Slider(problem, goal, std::move(plan)).run();
}

}  // namespace batchwright::search
