#include "search/window_sweep.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright::search {
namespace {

constexpr int kFewestTasksToSweep = 600;
constexpr int kTasksInWindow = 120;
/// Steps for each window in the first sweep and in any.
constexpr int kFirstWindowSteps = 100;
constexpr int kMostWindowSteps = 8'000;
/// Going from one window to the next costs about a step for so many visits of the whole.
constexpr int kVisitsForAStep = 100;
/// The share of a delay that is taken to reach the late orders behind the window.
constexpr double kDelayReaching = 0.5;
/// In the first sweep, as a share of the general search's usual heat.
constexpr double kWindowHeat = 0.3;

}  // namespace

std::unique_ptr<WindowSweep> WindowSweep::of(Annealing& whole) {
  const Problem& problem = whole.current().layout().problem;
  const Goal& goal = whole.judge().goal();
  const auto adds_up = [](const Term& term) {
    return !term.metric.is_ratio() && term.metric.kind != Metric::earliness;
  };
  const auto is_fixed = [](const ProblemProduct& product) { return product.fewest == product.most; };
  if (std::ssize(problem.tasks) < kFewestTasksToSweep || problem.history || problem.same_sequence || whole.observer ||
      !goal.limits.empty() || !std::ranges::all_of(goal.terms, adds_up) ||
      !std::ranges::all_of(problem.products, is_fixed)) {
    return nullptr;
  }
  return std::make_unique<WindowSweep>(whole);
}

WindowSweep::WindowSweep(Annealing& whole)
    : whole_(whole),
      slack_(whole.current().layout()),
      window_(whole.current().layout().problem),
      steps_(std::max<int>(kFirstWindowSteps, whole.current().layout().batch_visits / kVisitsForAStep)) {}

double WindowSweep::late_behind(Tick time) const {
  double weight = 0;
  for (const ProblemOrder& order : whole_.current().layout().problem.orders) {
    if (completion_of(whole_.current(), order) > std::max(order.due, time)) weight += order.weight;
  }
  return weight;
}

void WindowSweep::open_window() {
  const Draft& draft = whole_.current();
  const Layout& layout = draft.layout();
  const int legs = static_cast<int>(draft.order().size()) - layout.vessels();
  const int width = 2 + static_cast<int>(kTasksInWindow * legs / static_cast<double>(layout.problem.tasks.size()));
  const auto start_of = [&](int rank) {
    for (; rank < legs; ++rank) {
      const Visit& visit = draft[layout.leg_start[draft.order()[rank]]];
      if (visit.vessel != kNone && visit.batch != kNone) return visit.in;
    }
    return end_of(draft) + 1;
  };
  const Tick from = start_of(first_leg_);
  const Tick to = std::max(from + 1, start_of(first_leg_ + width));
  if (first_leg_ + width >= legs) {
    first_leg_ = 0;
    steps_ = std::max(steps_, std::min(2 * steps_, kMostWindowSteps));
  } else {
    first_leg_ += 1 + width / 3 + whole_.dice().below(width / 2);
  }

  // The window's makespan stands for how far it pushes what lies behind.
  const double late = whole_.judge().urgency().tardiness > 0 ? late_behind(to) : 0;
  Goal goal = whole_.judge().goal();
  for (const Term& term : whole_.judge().goal().terms) {
    if (term.metric.kind == Metric::tardiness && late > 0)
      goal.terms.push_back({{Metric::makespan}, term.weight * kDelayReaching * late});
  }
  slack_.measure(draft, whole_.judge().slack_limits(draft));
  window_.cut(draft, slack_, from, to, whole_.judge().has_hard_limits() || !goal.involves(Metric::makespan));
  if (window_.problem().batches.empty()) return;
  layout_.emplace(window_.problem(), &window_.edges());
  part_.emplace(*layout_, std::move(goal), whole_.dice().below(1 << 30), 0);
  if (!part_->build_from([&](Draft& part) { window_.copy_out(draft, part); })) return drop_window();
  part_->begin_turn(std::min(1.0, kWindowHeat * std::sqrt(static_cast<double>(steps_) / kFirstWindowSteps)));
  steps_done_ = 0;
}

void WindowSweep::close_window() {
  whole_.keep_if_no_worse([&](Draft& draft) { window_.copy_in(*part_->best(), draft); });
  drop_window();
}

void WindowSweep::step() {
  if (!part_) return open_window();
  part_->step(static_cast<double>(steps_done_) / steps_);
  if (++steps_done_ >= steps_) close_window();
}

}  // namespace batchwright::search
