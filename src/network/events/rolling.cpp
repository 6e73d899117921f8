// A first plan for a long horizon, window by window.

#include <algorithm>
#include <cmath>

#include "network/events/stays.hpp"
#include "network/events/walk.hpp"

namespace batchwright::network::events {
namespace {

constexpr int kNodesPerWindow = 30;
constexpr double kLeastSecondsPerWindow = 0.25;
constexpr double kMostSecondsPerWindow = 2;
constexpr double kShareForRolling = 0.5;
constexpr double kRollingGap = 0.01;
/// A window is this much longer than the longest chain of batches, so that what it starts can pay within it.
constexpr double kChains = 1.3;
constexpr int kMostWindows = 400;
constexpr int kDatesPerWindow = 3;
/// What ending a window's length sooner is worth, as a share of the gain that the bound promises for that time.
constexpr double kHaste = 0.02;

double window_length(const Layout& layout, const Pace& pace) {
  const double horizon = layout.network.horizon;
  if (pace.lead > 0) return std::max(kChains * (pace.lead + pace.cleaning), horizon / kMostWindows);
  std::size_t dates = layout.dates.size();
  for (const Unit& unit : layout.network.units) dates = std::max(dates, unit.open.size());
  return horizon / std::ceil(static_cast<double>(dates + 1) / kDatesPerWindow);
}

/// Whether later runs can still improve on a valid plan.
bool gains_by_more(const Job& job) {
  return job.goal.sign() < 0 ||
         std::ranges::any_of(job.network.orders, [](const Order& order) { return order.lateness_price.has_value(); });
}

}  // namespace

std::optional<Draft> roll(Drafter& drafter, const Pace& pace) {
  Job& job = drafter.job;
  const Layout& layout = drafter.layout;
  const double horizon = layout.network.horizon;
  const double length = std::min(horizon, window_length(layout, pace));
  const int flowing = layout.network.has_continuous_modes() ? 2 : 0;
  const int intervals = pace.lead > 0 ? static_cast<int>(std::min(length / pace.typical, pace.depth + 3.0)) : 0;
  const double bound = job.goal.is_ratio() ? 0 : job.board.bound();
  const double haste = kHaste * (std::isfinite(bound) ? std::max(1.0, std::abs(bound)) : 1) / horizon;
  const double seconds = kShareForRolling * job.seconds_left() * length / (2 * horizon);

  Plan plan;
  for (double from = 0; !job.over();) {
    const double to = std::min(horizon, from + length);
    const Opening opening{.window = {from, to},
                          .least_points = std::max(pace.depth + 1, intervals) + 1 + flowing,
                          .extra_points = 1 + flowing / 2,
                          .drift = length / 2,
                          .moving = {from - length, kInfinity},
                          .latest = to};
    PointModel points(layout, open_frame(layout, plan, opening, drafter.dice), Leniency{to + length / 2});
    const Sum objective = drafter.lenient_objective(points) + points.totals.makespan * haste;
    Try how{.nodes = kNodesPerWindow,
            .seconds = std::clamp(seconds, kLeastSecondsPerWindow, kMostSecondsPerWindow),
            .brief = true};
    how.gap = kRollingGap * length / horizon;
    for (int index = 0; index < std::ssize(points.frame().spans); ++index) {
      const Span& span = points.frame().spans[index];
      if (!span.fixed) how.start.emplace_back(points.taken(index).terms.front().first, span.planned ? 1 : 0);
    }
    const Answer answer = job.minimise(points.model, objective, how);
    if (!answer.values.empty()) {
      plan = points.plan(answer.values);
      if (points.fault.at(answer.values) < kTrace) {
        job.offer(plan);
        if (!gains_by_more(job)) break;
      }
    }
    if (to >= horizon) break;
    from = std::clamp(last_run_end(plan) - length / 2, from + length / 4, from + length / 2);
  }
  return drafter.mend(plan);
}

}  // namespace batchwright::network::events
