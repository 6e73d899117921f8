#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"

namespace batchwright {

enum class Engine {
  automatic,             ///< The native search with the exact engines beside it.
  search,                ///< The native search alone.
  cpsat,                 ///< The CP-SAT model alone.
  immediate_precedence,  ///< The MILP of the thesis's chapter 4, on HiGHS.
  general_precedence,    ///< The MILP of the thesis's chapter 5, on HiGHS.
  grid,                  ///< For a network: the time grid alone.
  events,                ///< For a network: continuous time alone.
};

struct Update {
  double seconds = 0;
  std::optional<double> best;
  std::optional<double> bound;
  int points = 0;  ///< Of the front so far, in `pareto`.
  /// Builds the best schedule so far, with its metrics, if there is one that passes `check`; in `reschedule`, against
  /// the updated plant. Call it only from within `on_update`. `pareto` gives none.
  std::function<std::optional<Schedule>()> schedule = [] { return std::optional<Schedule>(); };
};

/// How long to look, and with what.
struct Effort {
  /// Seconds of wall time. With neither limit, the run stops by itself when it ceases to gain.
  std::optional<double> time_limit;
  /// Search steps on each thread. Given a seed and a thread count, the result is then the same on every run.
  std::optional<std::int64_t> work_limit;
  int threads = 0;  ///< 0: one for each core.
  std::uint64_t seed = 0;
  /// Called on the caller's thread many times a second. Return false to stop and take the best result so far.
  std::function<bool(const Update&)> on_update;
};

/// A limit on a metric other than the objective.
struct MetricLimit {
  std::string metric;
  std::optional<double> min;
  std::optional<double> max;
};

struct SolveOptions {
  Effort effort;
  std::optional<std::string> objective;  ///< Overrides the plant's.
  std::vector<MetricLimit> limits;
  Engine engine = Engine::automatic;
  std::optional<Schedule> start_from;  ///< If it is valid, the result is no worse.
};

struct Result {
  Schedule schedule;               ///< It has passed `check`, unless its status is `infeasible` or `unknown`.
  std::vector<std::string> notes;  ///< What the user should know: times were rounded, a limit was assumed.
  double seconds = 0;
  /// Of the best schedule found with every flexible time at its nominal value, if the plant gives any.
  std::optional<Metrics> nominal;
};

/// Throws InputError for a bad plant or bad options.
Result solve(const Plant& plant, const SolveOptions& options = {});

}  // namespace batchwright
