#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "backends/nonlinear.hpp"
#include "batchwright/solve.hpp"

namespace batchwright::dynamics {

/// The time and the work that a run has left, and the caller's word to stop.
class Budget {
 public:
  using Instant = std::chrono::steady_clock::time_point;

  /// With neither limit, the effort gets the longest run.
  Budget(const Effort& effort, Instant began);

  /// Whether to drop what is under way. It also keeps the caller informed.
  bool is_over();
  /// Whether to begin nothing new: the share of the time or of the work that is open has been used.
  bool is_spent();
  void open_up_to(double share) { share_ = share; }
  void spend(std::int64_t steps) { steps_ += steps; }
  [[nodiscard]] double seconds() const;
  [[nodiscard]] double share_used() const;

  /// For a search of at most this many steps within the open share. It begins now, and its steps count as spent.
  Effort effort_for(std::int64_t steps);

  /// Counts each iteration as work, and fails once the budget is over.
  nonlinear::Solution minimise(const nonlinear::Program& program, bool warm);

  /// The caller is told the best of these. The objective is `sign` x `value`, and less is better of `value`.
  void offer(double sign, double value, const Schedule& checked);

 private:
  const Effort& effort_;
  Instant began_;
  double seconds_allowed_;
  double share_ = 1;
  std::optional<double> best_;
  std::optional<Schedule> best_schedule_;  // Only if the caller listens.
  double told_at_ = -1;
  std::int64_t steps_ = 0;
  std::uint64_t searches_ = 0;
  bool stopped_ = false;
};

}  // namespace batchwright::dynamics
