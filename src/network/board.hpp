#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "batchwright/schedule.hpp"
#include "network/goal.hpp"

namespace batchwright::network {

using Instant = std::chrono::steady_clock::time_point;

/// How near a bound must come to a value to prove it: a relative 1e-6, or the solver's own tolerance at 0.
double tolerance_at(double value);

/// Where the engines of one run share the best checked schedule and the best bound, and learn when to stop.
/// Values are the goal's: less is better. Thread-safe.
class Board {
 public:
  /// A board with a `parent` keeps its own schedule and bound, but stops when the parent is stopped.
  Board(const Plant& plant, const Goal& goal, Instant deadline = Instant::max(), const Board* parent = nullptr)
      : plant_(plant), goal_(goal), deadline_(deadline), parent_(parent) {}

  /// Runs the checker, and keeps the schedule if it is the best yet. Returns its value, or nothing if it breaks a rule
  /// or a limit.
  std::optional<double> offer(Schedule schedule);
  /// No schedule of the plant as described has a lower value. Infinity says that there is no schedule.
  void raise_bound(double bound);
  void stop() { stopped_ = true; }

  /// With its metrics. Null until there is one.
  [[nodiscard]] std::shared_ptr<const Schedule> best() const;
  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] double bound() const { return bound_; }
  /// What the checker said of the last schedule that it turned down; empty if there was none.
  [[nodiscard]] std::string last_fault() const;

  [[nodiscard]] bool infeasible() const { return bound() == kInfinity; }
  /// The bound has met the best value, to a relative 1e-6.
  [[nodiscard]] bool optimal() const;
  [[nodiscard]] Instant deadline() const { return deadline_; }
  /// Stopped, or out of time.
  [[nodiscard]] bool interrupted() const;
  [[nodiscard]] bool finished() const { return optimal() || infeasible() || interrupted(); }

 private:
  const Plant& plant_;
  const Goal& goal_;
  const Instant deadline_;
  const Board* parent_;
  mutable std::mutex mutex_;
  std::shared_ptr<const Schedule> best_;
  std::string last_fault_;
  std::atomic<double> value_{kInfinity};
  std::atomic<double> bound_{-kInfinity};
  std::atomic<bool> stopped_{false};
};

}  // namespace batchwright::network
