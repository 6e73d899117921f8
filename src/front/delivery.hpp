#pragma once

// From an archive to checked schedules, in the time that is left.

#include <atomic>
#include <chrono>
#include <optional>

#include "batchwright/pareto.hpp"
#include "front/survey.hpp"

namespace batchwright::front {

class Delivery {
 public:
  /// By the deadline the caller should have had time to write the front as well.
  Delivery(const Plant& plant, const Survey& survey, const ParetoOptions& options, Board::Instant deadline);

  /// About how long the points that the survey has now would take. Any thread may ask.
  [[nodiscard]] std::chrono::duration<double> time_needed() const;

  /// Brings the deadline forward to a moment from now. Any thread may call it.
  void hurry();

  /// Fills in the points, what follows from them, and whether the front is exact. The archive is not empty.
  void deliver(bool complete, Front& front) const;

 private:
  [[nodiscard]] std::size_t most_wanted(bool complete) const;
  [[nodiscard]] std::vector<std::optional<Schedule>> checked_schedules(const std::vector<std::size_t>& chosen) const;
  [[nodiscard]] double seconds_per_point() const;
  [[nodiscard]] double seconds_left() const;

  const Plant& plant_;
  const Survey& survey_;
  std::optional<int> most_points_;
  double seconds_to_write_;
  std::atomic<Board::Instant> deadline_;
  double entries_;  // The tasks and cleanings of one schedule, at most.
  std::size_t fewest_;
};

}  // namespace batchwright::front
