#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <limits>
#include <memory>
#include <mutex>

#include "problem/goal.hpp"
#include "problem/plan.hpp"

namespace batchwright {

/// Where the engines of one run share the best plan and the best bound, and learn when to stop. Thread-safe.
class Board {
 public:
  using Instant = std::chrono::steady_clock::time_point;
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();

  struct Entry {
    std::shared_ptr<const Plan> plan;  ///< Null until there is one.
    double value = kInfinity;          ///< Of the goal.
    std::int64_t version = 0;          ///< Counts the improvements.
  };

  explicit Board(Instant deadline = Instant::max()) : deadline_(deadline) {}

  /// The plan keeps every rule and every limit of the goal. Returns whether it is the new best.
  bool offer(Plan plan, double value);
  /// No schedule of the plant as described has a lower value. Infinity says that there is no schedule.
  void raise_bound(double bound);
  void stop();

  [[nodiscard]] Entry best() const;
  [[nodiscard]] double value() const { return value_.load(); }
  [[nodiscard]] double bound() const { return bound_.load(); }
  [[nodiscard]] bool infeasible() const { return bound() == kInfinity; }
  /// The bound has met the best value, to a relative 1e-6.
  [[nodiscard]] bool optimal() const { return meets_bound(value()); }
  [[nodiscard]] bool meets_bound(double value) const;
  [[nodiscard]] Instant deadline() const { return deadline_; }
  /// Stopped, or out of time. Engines that must repeat exactly ask this, and look at the bound at fixed steps.
  [[nodiscard]] bool interrupted() const { return stopped_.load() || std::chrono::steady_clock::now() >= deadline_; }
  [[nodiscard]] bool finished() const { return optimal() || infeasible() || interrupted(); }

  /// Sleeps until the run is finished, but no longer than `most`.
  void wait(std::chrono::duration<double> most) const;

 private:
  const Instant deadline_;
  mutable std::mutex mutex_;
  mutable std::condition_variable changed_;
  Entry best_;
  std::atomic<double> value_{kInfinity};
  std::atomic<double> bound_{-kInfinity};
  std::atomic<bool> stopped_{false};
};

}  // namespace batchwright
