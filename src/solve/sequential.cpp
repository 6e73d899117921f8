#include "solve/sequential.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "batchwright/check.hpp"
#include "problem/bounds.hpp"
#include "search/search.hpp"
#include "solve/elapsed.hpp"
#include "solve/explain.hpp"
#include "solve/optimise.hpp"

namespace batchwright {
namespace {

/// Kept back from the time limit for tidying, converting and checking.
constexpr double kSecondsToFinishPerTask = 4e-6;
/// The checker's metrics and the engines' differ by round-off, and by a rounded clock.
constexpr double kSameValue = 1e-9;

class Run {
 public:
  Run(const Plant& plant, const SolveOptions& options, Board::Instant began, Scheduler& scheduler)
      : scheduler_(scheduler),
        plant_(plant),
        options_(options),
        began_(began),
        objective_(options.objective.value_or(plant.objective)),
        problem_(scheduler.compile(plant, metrics_of(objective_, options.limits))),
        goal_(goal_of()),
        sign_(goal_.terms.front().weight),
        board_(search_deadline()),
        shown_(board_.deadline()) {}

  Result finish() && {
    Attempt attempt{.effort = options_.effort, .engine = options_.engine};
    if (options_.effort.on_update) attempt.effort.on_update = [this](const Update& update) { return report(update); };
    if (options_.start_from) take_start(*options_.start_from, attempt);
    if (problem_.history && (attempt.engine == Engine::automatic || attempt.engine == Engine::search)) {
      search_past_waivers(attempt.effort);
    } else {
      for (std::string& note : scheduler_.optimise(problem_, goal_, board_, attempt)) notes_.push_back(std::move(note));
    }

    Schedule schedule = best_schedule();
    schedule.objective = {.name = objective_};
    if (schedule.status == Status::feasible) {
      grade(schedule);
    } else if (board_.infeasible()) {
      schedule.status = Status::infeasible;
      Explanation why = explain(plant_, options_.limits, attempt.effort, deadline_of(options_.effort, began_));
      schedule.conflict = std::move(why.conflict);
      schedule.cures = std::move(why.cures);
    } else if (std::isfinite(board_.bound())) {
      schedule.objective->bound = as_metric(board_.bound());
    }
    add_notes(schedule);
    return {std::move(schedule), std::move(notes_), seconds_since(began_)};
  }

 private:
  /// Adding 0 turns a negative zero into a plain one.
  [[nodiscard]] double as_metric(double value) const { return sign_ * value + 0.0; }
  [[nodiscard]] double value_of(const Schedule& schedule) const { return sign_ * schedule.metrics.at(objective_); }

  [[nodiscard]] Goal goal_of() const {
    const Metric metric = metric_named(problem_, objective_);
    if (metric.kind == Metric::amount) {
      throw InputError(
          {{.key = "objective", .cause = "'amount' is not an objective", .fix = "Use productivity or profit"}});
    }
    Goal goal = Goal::best(metric);
    goal.limits = limits_of(problem_, options_.limits);
    return goal;
  }

  [[nodiscard]] Board::Instant search_deadline() const {
    Effort effort = options_.effort;
    if (effort.time_limit) {
      const double reserve =
          kSecondsToFinishPerTask * static_cast<double>(problem_.tasks.size()) + scheduler_.seconds_to_tidy(problem_);
      effort.time_limit = std::max(*effort.time_limit / 2, *effort.time_limit - reserve);
    }
    return deadline_of(effort, began_);
  }

  /// Once the caller has asked to stop, it is not asked again.
  bool report(Update update) {
    update.seconds = seconds_since(began_);
    if (start_) update.best = std::min(update.best.value_or(Board::kInfinity), value_of(*start_));
    if (update.best) update.best = as_metric(*update.best);
    if (update.bound) update.bound = as_metric(*update.bound);
    update.schedule = [this, engines_own = std::move(update.schedule)] {
      const Board::Entry best = (shown_.value() < board_.value() ? shown_ : board_).best();
      if (best.plan) return if_valid(plant_, to_schedule(plant_, problem_, *best.plan));
      return start_ ? start_ : engines_own();
    };
    stopped_ = stopped_ || !options_.effort.on_update(update);
    return !stopped_;
  }

  void take_start(const Schedule& start, Attempt& attempt) {
    Plan plan = to_plan(problem_, start);
    CheckReport report = check(plant_, start);
    const std::string broken = broken_limit(report.metrics, options_.limits);
    if (!report.violations.empty()) {
      notes_.push_back(fmt::format("The starting schedule is not valid, so it served only as a hint. {}",
                                   report.violations.front().message));
    } else if (!broken.empty()) {
      notes_.push_back(
          fmt::format("The starting schedule breaks the limit on {}, so it served only as a hint.", broken));
    } else {
      start_ = {.status = Status::feasible,
                .metrics = std::move(report.metrics),
                .batches = start.batches,
                .cleanings = start.cleanings};
      // Times between ticks may break a rule once they are rounded.
      if (check(plant_, to_schedule(plant_, problem_, plan)).violations.empty()) {
        const Totals totals = scheduler_.totals(problem_, plan);
        if (goal_.allows(totals)) board_.offer(plan, goal_.value(totals));
      }
    }
    attempt.starts.push_back(std::move(plan));
  }

  /// The search does not know which rules the plant's progress waives, so the checker judges its best attempt.
  void search_past_waivers(const Effort& effort) {
    const double bound = plant_.progress->waived.empty() ? cheap_bound(problem_, goal_) : -Board::kInfinity;
    if (bound != Board::kInfinity) board_.raise_bound(bound);
    const auto best = scheduler_.best_attempt(problem_, goal_, nullptr, effort, shown_, board_.bound());
    if (best && goal_.allows(scheduler_.totals(problem_, best->plan)) &&
        check(plant_, to_schedule(plant_, problem_, best->plan)).violations.empty()) {
      board_.offer(best->plan, best->value);
    }
  }

  Schedule best_schedule() {
    const Board::Entry best = board_.best();
    if (!best.plan) return start_.value_or(Schedule{});
    Schedule found = checked_schedule(plant_, problem_, scheduler_.tidy(problem_, goal_, *best.plan));
    const bool start_is_better = start_ && value_of(*start_) < value_of(found) - kSameValue * std::abs(value_of(found));
    return start_is_better ? *start_ : found;
  }

  void grade(Schedule& schedule) {
    const double value = value_of(schedule);
    const double bound = board_.bound();
    schedule.objective->value = as_metric(value);
    // The checker forgives a hair's breadth at each step, so someone else's schedule can beat a true bound.
    if (bound - value > 1e-6 * std::abs(value) + kSameValue) {
      notes_.push_back(fmt::format("The schedule beats what was proven possible ({}), so no bound is given.",
                                   board_.infeasible() ? "nothing" : fmt::format("{}", as_metric(bound))));
    } else if (board_.meets_bound(std::min(value, board_.value()))) {
      schedule.status = Status::optimal;
      schedule.objective->bound = schedule.objective->value;
    } else if (std::isfinite(bound)) {
      schedule.objective->bound = as_metric(std::min(bound, value));
    }
  }

  void add_notes(const Schedule& schedule) {
    const bool settled = schedule.status == Status::optimal || schedule.status == Status::infeasible;
    if (problem_.clock.rounded) {
      notes_.push_back(fmt::format(
          "The plant's times have no common step, so they were rounded to steps of {:g}.{}", problem_.clock.time(1),
          settled ? "" : " Little can be proven of a rounded plant: write its times with fewer decimals."));
    }
    if (problem_.counts_assumed && !settled) {
      notes_.emplace_back(
          "A limit was assumed on the batches of a product, and more might do better. Give each product a max for its "
          "batches or demand.");
    }
    if (schedule.objective->value && schedule.batches.empty()) {
      notes_.push_back(fmt::format(
          "Nothing is made: no order, batches or demand requires a batch, and none was found to improve the {}.",
          objective_));
    }
  }

  Scheduler& scheduler_;
  const Plant& plant_;
  const SolveOptions& options_;
  const Board::Instant began_;
  const std::string objective_;
  const Problem problem_;
  const Goal goal_;
  const double sign_;  // From the goal's value to the metric's, and back.
  Board board_;
  Board shown_;                    // Of a search whose plans may break rules.
  std::optional<Schedule> start_;  // If it is valid and within the limits.
  std::vector<std::string> notes_;
  bool stopped_ = false;
};

}  // namespace

Result solve_sequential(const Plant& plant, const SolveOptions& options, Board::Instant began) {
  Scheduler fixed;
  return solve_sequential(plant, options, began, fixed);
}

Result solve_sequential(const Plant& plant, const SolveOptions& options, Board::Instant began, Scheduler& scheduler) {
  return Run(plant, options, began, scheduler).finish();
}

}  // namespace batchwright
