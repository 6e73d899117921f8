// Which method runs when.

#include "network/events/events.hpp"

#include <algorithm>
#include <cmath>

#include "network/events/dispatch.hpp"
#include "network/events/sketcher.hpp"
#include "network/events/stays.hpp"
#include "network/events/tails.hpp"
#include "network/events/walk.hpp"

namespace batchwright::network {
namespace events {
namespace {

/// Each method gets so many seconds in the first round, and twice as many in each one after it.
constexpr double kFirstSeconds = 2;
constexpr double kCampaignShare = 4;
constexpr double kShareBesideSketches = 0.2;
constexpr int kMostChoices = 500;
/// A model with more is seldom solved to the end, and gets no second try.
constexpr int kChoicesWithinReach = 100;
constexpr int kMostPoints = 40;
constexpr double kShareForDispatching = 0.4;
constexpr double kNearTheBest = 0.02;
constexpr double kChainsInLongHorizon = 2;
constexpr int kIdleRungs = 2;
constexpr int kLeastIdleSteps = 12;
constexpr int kIdleStepsPerRun = 6;
/// With no limit, a run ends after a round that gains less than this share.
constexpr double kLeastGain = 1e-3;
constexpr int kMostUnlimitedRounds = 4;

class Search {
 public:
  explicit Search(Job& job)
      : job_(job),
        layout_(job.network),
        pace_(pace_of(job.network)),
        drafter_(job, layout_),
        walk_(drafter_, pace_),
        sketcher_(drafter_, [this](const std::optional<Draft>& draft) { walk_.consider(draft); }),
        points_(pace_.depth + 1),
        climbing_(job.lane == 0) {}

  void run() {
    if (job_.lane == 0) bound_by_tails(job_);
    take_from_board();
    if (!walk_.started()) walk_.consider(drafter_.mend({}));
    const bool unlimited = !job_.work && std::isinf(job_.seconds_left());
    for (int round = 0; !job_.over(); ++round) {
      const Draft before = walk_.best();
      const double seconds = std::ldexp(kFirstSeconds, std::min(round, 20));
      sketcher_.run(kCampaignShare * seconds);
      if (round == 0 && !(sketcher_.truthful() && walk_.best().valid())) construct(seconds);
      if (round > 0 && dispatching_keeps_up()) dispatch_anew(seconds);
      // While the sketches come true, the points have little to add.
      const double share = sketcher_.active() && sketcher_.truthful() ? kShareBesideSketches : 1;
      if (climbing_) climb(share * seconds);
      walk(share * seconds);
      if (!sketcher_.active() && !climbing_ && (!walk_.started() || (stalled() && (converged_ || job_.lane > 0))))
        return;
      if (unlimited && round > 0 && (!gained_on(before) || round + 1 == kMostUnlimitedRounds)) return;
    }
  }

 private:
  void take_from_board() {
    if (job_.board.value() == kInfinity || !Draft{{}, 0, job_.board.value()}.beats(walk_.best())) return;
    const std::shared_ptr<const Schedule> best = job_.board.best();
    const Draft given{to_plan(job_.network, *best), 0, job_.goal.value(best->metrics)};
    walk_.consider(drafter_.settle(given.plan, given.value));
    walk_.consider(given);
  }

  void dispatch_anew(double seconds) {
    const std::optional<Draft> draft = dispatch(drafter_, kShareForDispatching * seconds);
    dispatched_ = draft && draft->valid() ? draft->value : kInfinity;
    walk_.consider(draft);
  }

  [[nodiscard]] bool dispatching_keeps_up() const {
    const double best = walk_.best().value;
    return !converged_ && walk_.best().valid() && dispatched_ <= best + kNearTheBest * std::abs(best);
  }

  /// Dispatching is quick but needs storage between tasks. Where it gets nowhere on a long horizon, rolling does.
  void construct(double seconds) {
    dispatch_anew(seconds);
    take_from_board();
    const Draft& best = walk_.best();
    const bool long_horizon = job_.network.horizon > kChainsInLongHorizon * pace_.lead;
    const bool idle = job_.goal.sign() < 0 && last_run_end(best.plan) < job_.network.horizon / 2;
    if (long_horizon && (!best.valid() || idle) && !job_.over()) walk_.consider(roll(drafter_, pace_));
  }

  [[nodiscard]] bool stalled() const {
    return walk_.idle_steps() >= kLeastIdleSteps + kIdleStepsPerRun * std::ssize(walk_.best().plan.runs);
  }

  [[nodiscard]] bool gained_on(const Draft& before) const {
    const Draft& now = walk_.best();
    if (!before.valid()) return now.fault < before.fault * (1 - kLeastGain);
    return now.value < before.value - kLeastGain * std::abs(before.value);
  }

  /// The model of the whole horizon, with one more point each time. When that gains no more, batches may reach over
  /// more points.
  void climb(double seconds) {
    for (const double until = drafter_.spent() + seconds; climbing_ && drafter_.spent() < until && !job_.over();) {
      take_from_board();
      const int needed = points_needed();
      const bool leaps = needed - 1 > points_;
      points_ = std::max({points_, needed - 1, 2});
      Frame frame = open_frame(layout_, {}, {.least_points = points_, .reach = reach_}, drafter_.dice);
      climbing_ = frame.choices() <= (leaps ? kChoicesWithinReach : kMostChoices) && points_ <= kMostPoints;
      if (!climbing_) return;
      const PointModel points(layout_, std::move(frame));
      const Draft before = walk_.best();
      Try how = drafter_.for_seconds(until - drafter_.spent());
      how.brief = true;
      const Answer answer = job_.pursue(points.model, points.totals, how, [&](const std::vector<double>& values) {
        walk_.consider(drafter_.settle(points, values));
      });
      if (answer.outcome == linear::Outcome::unfinished) {
        climbing_ = points.frame().choices() <= kChoicesWithinReach;
        return;
      }
      const bool idle = before.valid() && !walk_.best().beats(before) && points_ > needed;
      idle_rungs_ = idle ? idle_rungs_ + 1 : 0;
      const bool short_reach = job_.network.has_batch_modes() && reach_ < points_ - 1;
      if (idle_rungs_ < kIdleRungs) {
        ++points_;
      } else if (short_reach) {
        reach_ *= 2;
        idle_rungs_ = kIdleRungs - 1;
      } else {
        climbing_ = false;
        converged_ = true;
      }
    }
  }

  /// By the best schedule so far.
  int points_needed() {
    const Plan plan = walk_.best().valid() ? walk_.best().plan : Plan{};
    return packed_frame(layout_, plan, {}, drafter_.dice).open_points();
  }

  void walk(double seconds) {
    for (const double until = drafter_.spent() + seconds; drafter_.spent() < until && !job_.over();) {
      take_from_board();
      if (!walk_.started() || (converged_ && stalled())) return;
      walk_.step();
    }
  }

  Job& job_;
  Layout layout_;
  Pace pace_;
  Drafter drafter_;
  Walk walk_;
  Sketcher sketcher_;
  int points_;
  int reach_ = 1;
  int idle_rungs_ = 0;
  double dispatched_ = kInfinity;  // The value that dispatching last gave.
  bool climbing_;
  bool converged_ = false;
};

}  // namespace
}  // namespace events

void solve_by_events(Job& job) { events::Search(job).run(); }

void retime(Job& job, const Plan& plan) {
  const events::Layout layout(job.network);
  events::Drafter(job, layout).settle(plan);
}

}  // namespace batchwright::network
