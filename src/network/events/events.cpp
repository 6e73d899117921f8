// Which method runs when.

#include "network/events/events.hpp"

#include <algorithm>
#include <cmath>

#include "network/events/campaigns.hpp"
#include "network/events/tails.hpp"
#include "network/events/walk.hpp"

namespace batchwright::network {
namespace events {
namespace {

/// Each method gets so many seconds in the first round, and twice as many in each one after it.
constexpr double kFirstSeconds = 2;
constexpr double kCampaignShare = 4;
constexpr int kMostCampaigns = 70;
constexpr int kMostChoices = 500;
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
        points_(pace_.depth + 1),
        sketching_(!job.network.has_batch_modes()),
        climbing_(job.lane == 0) {}

  void run() {
    if (job_.lane == 0) bound_by_tails(job_);
    take_from_board();
    if (!walk_.started()) walk_.consider(drafter_.mend({}));
    const bool unlimited = !job_.work && std::isinf(job_.seconds_left());
    for (int round = 0; !job_.over(); ++round) {
      const Draft before = walk_.best();
      const double seconds = std::ldexp(kFirstSeconds, std::min(round, 20));
      if (sketching_) sketch(kCampaignShare * seconds);
      if (round == 0 && is_long()) walk_.consider(roll(drafter_, pace_));
      if (climbing_) climb(seconds);
      if (round == 0 && !walk_.best().valid() && !is_long()) walk_.consider(roll(drafter_, pace_));
      walk(seconds);
      if (!sketching_ && !climbing_ && (!walk_.started() || (stalled() && (converged_ || job_.lane > 0)))) return;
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

  /// Whether the plant needs more points than a model of all of it can have.
  [[nodiscard]] bool is_long() const {
    const double bound = job_.board.bound();
    const double span = job_.goal.objective() == "makespan" && std::isfinite(bound) ? bound : job_.network.horizon;
    return pace_.typical > 0 && span > 3 * pace_.lead && walk_.best().plan.runs.empty() &&
           (!job_.network.horizon_assumed || job_.goal.objective() == "makespan");
  }

  [[nodiscard]] bool stalled() const {
    return walk_.idle_steps() >= kLeastIdleSteps + kIdleStepsPerRun * std::ssize(walk_.best().plan.runs);
  }

  [[nodiscard]] bool gained_on(const Draft& before) const {
    const Draft& now = walk_.best();
    if (!before.valid()) return now.fault < before.fault * (1 - kLeastGain);
    return now.value < before.value - kLeastGain * std::abs(before.value);
  }

  /// The campaign model, with one more campaign of each task for as long as that gains.
  void sketch(double seconds) {
    for (const double until = drafter_.spent() + seconds; sketching_ && drafter_.spent() < until && !job_.over();) {
      sketching_ = CampaignModel::size(layout_, rounds_) <= kMostCampaigns;
      if (!sketching_) return;
      const CampaignModel campaigns(layout_, rounds_);
      const Draft before = walk_.best();
      Try how = drafter_.for_seconds(until - drafter_.spent());
      how.proves = campaigns.bounds_the_plant();
      const Answer answer = job_.pursue(campaigns.model, campaigns.totals, how, [&](const std::vector<double>& values) {
        const Plan plan = campaigns.sketch(values);
        const std::optional<Draft> draft = drafter_.settle(plan);
        walk_.consider(draft || walk_.best().valid() ? draft : drafter_.mend(plan));
      });
      if (answer.outcome == linear::Outcome::unfinished) return;
      sketching_ = !campaigns.complete() && (rounds_ == 1 || !before.valid() || walk_.best().beats(before));
      ++rounds_;
    }
  }

  /// The model of the whole horizon, with one more point each time. When that gains no more, batches may reach over
  /// more points.
  void climb(double seconds) {
    for (const double until = drafter_.spent() + seconds; climbing_ && drafter_.spent() < until && !job_.over();) {
      take_from_board();
      const int needed = points_needed();
      points_ = std::max({points_, needed - 1, 2});
      Frame frame = open_frame(layout_, {}, {.least_points = points_, .reach = reach_}, drafter_.dice);
      climbing_ = frame.choices() <= kMostChoices && points_ <= kMostPoints;
      if (!climbing_) return;
      const PointModel points(layout_, std::move(frame));
      const Draft before = walk_.best();
      Try how = drafter_.for_seconds(until - drafter_.spent());
      how.brief = true;
      const Answer answer = job_.pursue(points.model, points.totals, how, [&](const std::vector<double>& values) {
        walk_.consider(drafter_.settle(points, values));
      });
      if (answer.outcome == linear::Outcome::unfinished) return;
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

  static constexpr int kMostPoints = 40;
  Job& job_;
  Layout layout_;
  Pace pace_;
  Drafter drafter_;
  Walk walk_;
  int rounds_ = 1;
  int points_;
  int reach_ = 1;
  int idle_rungs_ = 0;
  bool sketching_;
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
