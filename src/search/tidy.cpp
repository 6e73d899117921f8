// The last touch to a plan: every task as early as its decisions allow, no tank or cleaning that it can do without, and
// no batch started only to wait.

#include <cmath>

#include "search/judge.hpp"
#include "search/processing.hpp"
#include "search/slide.hpp"

namespace batchwright {
namespace {

using namespace search;

/// Visits times trials that are spent on changes to the decisions.
constexpr std::int64_t kTrialBudget = 1'000'000;

constexpr int kMostHoles = 100;

class Tidier {
 public:
  Tidier(const Problem& problem, const Goal& goal)
      : layout_(problem), judge_(layout_, goal), draft_(layout_, judge_.prices) {}

  std::optional<Plan> run(const Plan& plan, double value) {
    take_decisions(plan, draft_);
    if (!judge_.retime(draft_)) return std::nullopt;
    score_ = judge_.finish(draft_);
    hand_out_crews_again();
    if (!score_.valid() || score_.value > value + 1e-9 * (1 + std::abs(value))) return std::nullopt;
    drop_needless();
    fill_holes();
    hand_out_crews_again();
    start_later();
    return plan_of(draft_);
  }

 private:
  template <class Change>
  void attempt(const Change& change, bool may_delay = true) {
    budget_ -= layout_.batch_visits * (layout_.floor_rules ? 4 : 1);
    Draft trial = draft_;
    change(trial);
    trial.settle();
    if (!judge_.retime(trial)) return;
    Score score = judge_.finish(trial);
    score.guide = score_.guide;
    if (score_.better_than(score) || (!may_delay && delays_any(trial))) return;
    draft_ = std::move(trial);
    score_ = score;
  }

  /// Crews go to legs in the order of their times, which may have changed since they last did.
  void hand_out_crews_again() {
    for (int round = 0; round < 3 && !layout_.problem.capacities.empty(); ++round) {
      attempt([](Draft& draft) { draft.sort_by_time(); });
    }
  }

  [[nodiscard]] bool delays_any(const Draft& trial) const {
    for (int index = 0; index < layout_.batch_visits; ++index) {
      if (trial[index].in > draft_[index].in) return true;
    }
    return false;
  }

  void drop_needless() {
    for (int index = 0; index < layout_.batch_visits && budget_ > 0; ++index) {
      const Visit visit = draft_[index];
      if (visit.vessel == kNone || visit.started) continue;
      if (visit.tank && visit.in == visit.out) {
        attempt([&](Draft& draft) {
          draft.lift(index);
          draft.join(visit.batch);
        });
      } else if (visit.cleans_early || (visit.returns && visit.prev == visit.up)) {
        attempt([&](Draft& draft) {
          draft[index].cleans_early = draft[index].returns = false;
          draft.touch(index);
        });
      }
    }
  }

  /// The earliest idle stretch of its unit that the visit fits as it is, given by the visit behind; kNone if none.
  [[nodiscard]] int hole_for(int index) const {
    const Visit& visit = draft_[index];
    const Tick arrival = std::max(layout_.blank[index].floor_in, visit.up == kNone ? 0 : draft_[visit.up].out);
    int hole = kNone;
    for (int next = visit.prev, looked = 0; draft_[next].batch != kNone && !draft_[next].started && looked < kMostHoles;
         next = draft_[next].prev, ++looked) {
      const Visit& behind = draft_[next];
      const Visit& ahead = draft_[behind.prev];
      if (behind.batch == visit.batch || behind.in < arrival) break;
      const Tick ready = ahead.leave + draft_.cleaning_time(draft_.cleaning(visit.vessel, ahead.product, visit).option);
      const Tick in = std::max(arrival, ready + visit.before);
      const Tick cleaned = in + visit.busy + visit.after +
                           draft_.cleaning_time(draft_.cleaning(visit.vessel, visit.product, behind).option);
      if (in < visit.in && cleaned <= behind.in - behind.before) hole = next;
    }
    return hole;
  }

  /// A task between unlimited storages does not wait for its turn while its unit stands idle.
  void fill_holes() {
    for (bool moved = !layout_.problem.same_sequence; moved;) {
      moved = false;
      for (int index = 0; index < layout_.batch_visits && budget_ > 0; ++index) {
        const Visit visit = draft_[index];
        const bool loose = visit.tie == Tie::free && (visit.up == kNone || draft_[visit.up].tie == Tie::free);
        const int hole = visit.vessel != kNone && !visit.started && loose ? hole_for(index) : kNone;
        if (hole == kNone) continue;
        attempt(
            [&](Draft& draft) {
              draft.lift(index);
              draft.place(index, hole, draft[hole].in - 1);
            },
            false);
        moved = moved || draft_[index].in < visit.in;
      }
    }
  }

  /// A task that may not end yet begins later, rather than wait in its unit; one that pauses begins in open hours.
  void start_later() {
    std::vector<Delayed> wishes;
    for (int index = 0; index < layout_.batch_visits; ++index) {
      const Visit& visit = draft_[index];
      if (visit.vessel == kNone || visit.tank || visit.started) continue;
      const bool from_store = visit.up == kNone || draft_[visit.up].tie == Tie::free;
      if (!from_store) continue;
      const Hours* hours = working_hours(layout_.problem, visit, visit.vessel);
      Tick in = visit.in;
      if (const Hours* pauses = pauses_in(layout_.problem, visit)) {
        if (visit.before + visit.stage->load == 0) in = pauses->earliest_fit(in, 1);
      } else if (visit.tie == Tie::free && hours == nullptr) {
        in = visit.out - visit.busy;
      }
      if (in > visit.in) wishes.push_back({index, in});
    }
    if (wishes.empty()) return;
    Draft trial = draft_;
    if (!judge_.retime(trial)) return;
    const Score score = judge_.hold_back(trial, judge_.finish(trial), wishes);
    if (!score_.better_than(score)) draft_ = std::move(trial);
  }

  Layout layout_;
  Judge judge_;
  Draft draft_;
  Score score_;
  std::int64_t budget_ = kTrialBudget;
};

}  // namespace

Plan tidy(const Problem& problem, const Goal& goal, const Plan& plan) {
  Plan tidied = Tidier(problem, goal).run(plan, goal.value(totals_of(problem, plan))).value_or(plan);
  return problem.capacities.empty() ? tidied : slide_earlier(problem, goal, std::move(tidied));
}

}  // namespace batchwright
