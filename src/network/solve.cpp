#include "network/solve.hpp"

#include <fmt/core.h>

#include <cmath>

#include "backends/library.hpp"
#include "network/conflict.hpp"
#include "network/grid/clock.hpp"
#include "network/search.hpp"
#include "network/tidy.hpp"
#include "plant/objectives.hpp"
#include "solve/elapsed.hpp"
#include "solve/optimise.hpp"
#include "solve/threads.hpp"
#include "solve/watch.hpp"

namespace batchwright {
namespace network {
namespace {

/// Kept back from the time limit, for the solvers to stop and the schedule to be tidied.
constexpr double kShareToFinish = 0.05;
constexpr double kMostSecondsToFinish = 0.2;
/// With no limit given: the seconds without a gain after which a run ends.
constexpr double kPatience = 5;
constexpr double kSecondsToExplain = 10;

class Solving {
 public:
  Solving(const Plant& plant, const SolveOptions& options, Instant began)
      : plant_(plant),
        options_(options),
        began_(began),
        goal_(options.objective.value_or(plant.objective), options.limits),
        board_(plant, goal_, search_deadline()),
        watched_(options.effort) {
    refuse_what_does_not_apply();
    if (options.effort.on_update) watched_.on_update = [this](const Update& update) { return report(update); };
  }

  Result finish() && {
    if (options_.start_from) take_start(*options_.start_from);
    Network network;
    watch(board_, [&] { network = search(plant_, goal_, board_, options_.effort, options_.engine); });
    Schedule schedule;
    if (const auto best = board_.best()) schedule = without_empty_runs(network, goal_, *best);
    schedule.objective = {.name = goal_.objective()};
    if (board_.best()) {
      grade(schedule);
    } else if (board_.infeasible()) {
      explain(network, schedule);
    } else if (std::isfinite(board_.bound())) {
      schedule.objective->bound = as_metric(board_.bound());
    }
    add_notes(network, schedule);
    return {std::move(schedule), std::move(notes_), seconds_since(began_)};
  }

 private:
  /// Adding 0 turns a negative zero into a plain one.
  [[nodiscard]] double as_metric(double value) const { return goal_.sign() * value + 0.0; }

  [[nodiscard]] Instant search_deadline() const {
    Effort effort = options_.effort;
    if (effort.time_limit) *effort.time_limit -= std::min(kMostSecondsToFinish, kShareToFinish * *effort.time_limit);
    return deadline_of(effort, began_);
  }

  void refuse_what_does_not_apply() const {
    const Engine engine = options_.engine;
    if (engine != Engine::automatic && engine != Engine::grid && engine != Engine::events) {
      throw InputError({{.key = "engine",
                         .cause = "this engine schedules products, and the plant is a network",
                         .fix = "Leave --engine out, or use grid or events"}});
    }
    if (!plant_.horizon && is_maximised(goal_.objective())) {
      throw InputError(
          {{.key = "horizon",
            .cause = fmt::format("a network needs a horizon for its {} to have a best value", goal_.objective()),
            .fix = "Give the plant a horizon, or minimise the makespan for a demand"}});
    }
  }

  /// Once the caller has asked to stop, it is not asked again.
  bool report(Update update) {
    update.seconds = seconds_since(began_);
    if (update.best) update.best = as_metric(*update.best);
    if (update.bound) update.bound = as_metric(*update.bound);
    update.schedule = [this] {
      const auto best = board_.best();
      return best ? if_valid(plant_, *best) : std::nullopt;
    };
    stopped_ = stopped_ || !options_.effort.on_update(update);
    return !stopped_;
  }

  /// Does the work on another thread, while this one reports the board and stops it when it should.
  void watch(Board& board, const std::function<void()>& work) {
    const auto stop = [&] { board.stop(); };
    Watch watch(watched_, {[&] { return board.value(); }, [&] { return board.bound(); }, stop}, kPatience);
    try {
      run_threads(
          {work}, [&] { watch.look(); }, stop);
    } catch (const MissingLibrary& missing) {
      throw InputError({Diagnostic{.key = "engine", .cause = missing.what()}});
    }
  }

  void take_start(const Schedule& start) {
    if (board_.offer(start)) return;
    notes_.push_back(fmt::format("The starting schedule is not valid, so it was not used. {}", board_.last_fault()));
  }

  void grade(Schedule& schedule) {
    const double value = goal_.value(schedule.metrics);
    const double bound = board_.bound();
    schedule.objective->value = as_metric(value);
    // The checker forgives a hair's breadth at each step, so someone else's schedule can beat a true bound.
    if (bound - value > 10 * tolerance_at(value)) {
      notes_.push_back(fmt::format("The schedule beats what was proven possible ({}), so no bound is given.",
                                   board_.infeasible() ? "nothing" : fmt::format("{}", as_metric(bound))));
    } else if (value - bound <= tolerance_at(value)) {
      schedule.status = Status::optimal;
      schedule.objective->bound = schedule.objective->value;
    } else if (std::isfinite(bound)) {
      schedule.objective->bound = as_metric(bound);
    }
  }

  void explain(const Network& network, Schedule& schedule) {
    schedule.status = Status::infeasible;
    const bool counted = options_.effort.work_limit.has_value();
    Board board(plant_, goal_, counted ? board_.deadline() : std::min(board_.deadline(), from_now(kSecondsToExplain)));
    if (stopped_) board.stop();
    Job job{.network = network, .goal = goal_, .board = board, .seed = options_.effort.seed};
    if (counted) job.work = static_cast<std::int64_t>(1000 * kSecondsToExplain);
    watch(board, [&] {
      const Conflict conflict = find_conflict(job);
      schedule.conflict = conflict.sentences;
      schedule.cures = find_cures(job, conflict, options_.effort);
    });
  }

  void add_notes(const Network& network, const Schedule& schedule) {
    const bool settled = schedule.status == Status::optimal || schedule.status == Status::infeasible;
    if (!settled && network.horizon_assumed && (goal_.objective() != "makespan" || !schedule.objective->value)) {
      notes_.push_back(fmt::format("The plant has no horizon, so one of {:g} was assumed. A later one might do better.",
                                   network.horizon));
    }
    if (!settled && options_.engine == Engine::grid && !grid::exact_clock(network)) {
      notes_.emplace_back("No time grid is exact for this plant, so its times were rounded up. Leave --engine out.");
    }
    if (schedule.objective->value && schedule.runs.empty()) {
      notes_.push_back(
          fmt::format("Nothing is made: no demand or order requires a run, and none was found to improve the {}.",
                      goal_.objective()));
    }
  }

  const Plant& plant_;
  const SolveOptions& options_;
  const Instant began_;
  const Goal goal_;
  Board board_;
  Effort watched_;  // The caller's, with updates in the objective's own sign.
  std::vector<std::string> notes_;
  bool stopped_ = false;
};

}  // namespace
}  // namespace network

Result solve_network(const Plant& plant, const SolveOptions& options, std::chrono::steady_clock::time_point began) {
  return network::Solving(plant, options, began).finish();
}

}  // namespace batchwright
