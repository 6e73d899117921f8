#pragma once

// One goal on one compiled problem, with whichever engines suit it: what `solve`, fronts and conflicts are built on.

#include <optional>
#include <string>
#include <vector>

#include "batchwright/solve.hpp"
#include "problem/board.hpp"
#include "problem/goal.hpp"
#include "problem/plan.hpp"

namespace batchwright {

struct Attempt {
  /// Its `time_limit` only says that there is one: the board's deadline is what counts. With neither limit the attempt
  /// ends when it ceases to gain. `on_update` gets the goal's value and bound, and a false from it stops the board.
  Effort effort;
  Engine engine = Engine::automatic;
  /// Plans to go on from. They may break rules or limits; offer those known to be valid to the board as well.
  std::vector<Plan> starts;
};

/// Runs until the board is finished or the effort is spent, and leaves on the board the best plan (not tidied) and the
/// best bound; it may stop the board. A bound holds for the plant as described, under the goal's limits; infinity
/// proves that there is no such schedule. Returns what the user should know of the engines. Throws InputError if the
/// engine cannot take the problem.
std::vector<std::string> optimise(const Problem& problem, const Goal& goal, Board& board, const Attempt& attempt);

/// When the effort's time, counted from `began`, runs out.
Board::Instant deadline_of(const Effort& effort, Board::Instant began);

/// The effort's threads, or one for each core that the process may use.
int threads_of(const Effort& effort);

/// Throws InputError for limits or a thread count that make no sense.
void validate(const Effort& effort);

/// The limit's min if more of its metric is better, else its max. Throws InputError if it has the other, or neither.
double level_of(const MetricLimit& limit, bool maximised);

/// The user's limits as a goal's. Throws InputError for an unknown metric, or a limit that would push a metric in
/// its bad direction: the engines assume that none does.
std::vector<Limit> limits_of(const Problem& problem, const std::vector<MetricLimit>& limits);

/// The objective, then the limited metrics: as `compile` takes them.
std::vector<std::string> metrics_of(const std::string& objective, const std::vector<MetricLimit>& limits);

/// The metric of the first limit that is not kept; empty if all are.
std::string broken_limit(const Metrics& metrics, const std::vector<MetricLimit>& limits);

/// Names, decimals and metrics, with status `feasible`. Throws std::logic_error if the checker rejects the plan.
Schedule checked_schedule(const Plant& plant, const Problem& problem, const Plan& plan);

/// With its metrics and the status `feasible`; nothing if it breaks a rule.
std::optional<Schedule> if_valid(const Plant& plant, Schedule schedule);

}  // namespace batchwright
