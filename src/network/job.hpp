#pragma once

// One engine's turn on one thread: what it works on, how long it may take, and its way to the solver.

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "backends/highs.hpp"
#include "network/board.hpp"
#include "network/goal.hpp"
#include "network/network.hpp"
#include "network/plan.hpp"

namespace batchwright::network {

/// How hard to try on one model.
struct Try {
  std::optional<int> nodes;       ///< Of branch and bound.
  std::optional<double> seconds;  ///< Ignored under a work limit, so give `nodes` too.
  double gap = 0;                 ///< Relative.
  bool relaxed = false;           ///< Solve the linear relaxation alone.
  bool brief = false;             ///< As linear::Settings::brief.
  /// Values of columns to start from: all of them, or just the integers.
  std::vector<std::pair<int, double>> start;
  /// Look only for what is below this: a value of the objective in `minimise`, and of the goal in `pursue`, where it
  /// stands in for the board's.
  std::optional<double> beat;
  // The rest is for Job::pursue.
  /// Look only for what beats the board.
  bool must_improve = true;
  /// No schedule that ends by the network's horizon beats the model's optimum, so its bounds go to Job::prove.
  bool proves = false;
};

struct Answer {
  /// `infeasible` under `must_improve` says that nothing in the model beats the board.
  linear::Outcome outcome = linear::Outcome::unfinished;
  std::vector<double> values;  ///< The best solution found, by column; empty if none was.
  double value = kInfinity;    ///< Of that solution, in the model.
  double bound = -kInfinity;   ///< On the model's optimum.
};

using OnSolution = std::function<void(const std::vector<double>&)>;

class Job {
 public:
  const Network& network;
  const Goal& goal;
  Board& board;
  std::uint64_t seed = 0;
  int lane = 0;  ///< Among the threads that run this same engine at once.
  int lanes = 1;
  Instant until = Instant::max();    ///< The end of the turn, if that comes before the board's deadline.
  std::optional<std::int64_t> work;  ///< Steps left under a work limit. Then no decision may go by the clock.

  /// The board is finished, or the turn's time or work is spent.
  [[nodiscard]] bool over() const;
  /// Infinite if there is no deadline.
  [[nodiscard]] double seconds_left() const;
  /// Counts work done outside `minimise` and `pursue`. A step is about a millisecond.
  void spend(std::int64_t steps);

  /// As Board::offer.
  std::optional<double> offer(const Plan& plan) { return board.offer(to_schedule(network, plan)); }
  /// No schedule of the network, within its horizon, is below `bound`. The board is told as much of that as
  /// holds for the plant itself.
  void prove(double bound);

  /// Solves one model. It ends within a moment once the job is over. `on_solution` is called on this thread.
  Answer minimise(const linear::Model& model, const linear::Sum& objective, const Try& how,
                  const OnSolution& on_solution = {});
  /// Solves it for the goal: adds the limits, and takes a ratio by Dinkelbach's method. The answer is in the goal's
  /// values. `on_solution` should offer each solution, for nothing else does.
  Answer pursue(linear::Model model, const Totals& totals, const Try& how, const OnSolution& on_solution = {});
};

Instant from_now(double seconds);

/// Calls `work` with a job that has only so many seconds, or under a work limit that share of the steps.
void take_turn(Job& job, double seconds, double share, const std::function<void(Job&)>& work);

}  // namespace batchwright::network
