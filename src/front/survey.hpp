#pragma once

// What every method of finding a front works with.

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <random>
#include <vector>

#include "batchwright/solve.hpp"
#include "line/archive.hpp"
#include "search/search.hpp"

namespace batchwright::front {

class Survey;

/// One thread's native search. Every schedule that it comes across is a candidate for the front.
class Scout {
 public:
  Scout(const Survey& survey, int number);
  Scout(const Scout&) = delete;
  Scout& operator=(const Scout&) = delete;

  /// Searches for so many steps towards the goal, from the plan if there is one and else from where it was.
  void pursue(const Goal& goal, const Plan* from, std::int64_t steps);
  /// Times the plan's decisions, which counts as one step. Nothing if they break a rule or a limit.
  std::optional<Values> evaluate(const Plan& plan);

  /// Of the points known to the survey or found in this round, the one that suits the goal best; null if there is none.
  [[nodiscard]] const Archive::Point* best_for(const std::function<double(const Values&)>& rank) const;

  [[nodiscard]] bool is_new(const Values& values) const;
  /// The point is new, and its plan keeps every rule and limit.
  void keep(Archive::Point point) { found_.insert(std::move(point)); }

  /// Counts work that is done outside the search. Returns whether there was a step left.
  bool take_step();
  [[nodiscard]] bool exhausted() const;
  /// From 0 up to, but not including, the end. The same on every platform.
  std::size_t below(std::size_t end) { return random_() % end; }
  double share() { return static_cast<double>(random_() >> 11) * 0x1p-53; }

 private:
  friend class Survey;
  void see(const Totals& totals, const std::function<Plan()>& plan);

  const Survey& survey_;
  Search search_;
  std::mt19937_64 random_;
  Archive found_;  // In this round.
  std::int64_t steps_left_;
  std::optional<Values> last_seen_;
};

/// One run of `pareto`. Its threads work in rounds, during which the archive stands still; their finds are then merged
/// in a fixed order, so that under a work limit timing has no say in the result.
class Survey {
 public:
  /// The board says when to stop, and holds nothing else of use.
  Survey(const Problem& problem, Tradeoff tradeoff, const Effort& effort, Board& board);

  const Problem& problem;
  const Tradeoff tradeoff;
  const Effort& effort;
  const int threads;
  Board& board;
  Archive archive;
  std::atomic<bool> traced = false;  ///< The programme for lines has given points.

  /// Calls `job` with each number below `jobs`, spread over the scouts, unless the survey is over first.
  void share_out(int jobs, const std::function<void(int, Scout&)>& job);

  /// Tells the watching thread of changes to the archive.
  void publish() { points_ = archive.size(); }
  /// Any thread may ask.
  [[nodiscard]] std::size_t points() const { return points_; }

  /// Stopped, out of time, or out of search steps.
  [[nodiscard]] bool over() const;
  [[nodiscard]] bool limited() const { return effort.time_limit || effort.work_limit; }
  /// Points that were new to the archive, and those of them that were so by a visible margin.
  [[nodiscard]] std::int64_t finds() const { return finds_; }
  [[nodiscard]] std::int64_t gains() const { return gains_; }
  /// The scale of each objective; 1 while there is no point.
  [[nodiscard]] const Extent& extent() const { return extent_; }

  /// The weighted sum of the objectives, each over its range, within the limits.
  [[nodiscard]] Goal weighted(const Values& weights) const;
  /// That sum for a point.
  [[nodiscard]] double weigh(const Values& weights, const Values& values) const;

 private:
  void take_finds(Scout& scout);

  std::vector<std::unique_ptr<Scout>> scouts_;
  std::atomic<std::size_t> points_ = 0;
  std::int64_t finds_ = 0;
  std::int64_t gains_ = 0;
  Extent extent_;
};

Archive::Point point_of(const Values& values, Plan plan);

/// Weights that favour one objective, and leave the others only to break ties.
Values favouring(int objective);
/// Any direction, and now and then that of one objective.
Values random_weights(Scout& scout, int objectives);

}  // namespace batchwright::front
