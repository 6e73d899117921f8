#pragma once

#include <memory>
#include <vector>

#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"

namespace batchwright::flexible {

/// A schedule's decisions as linear constraints on the times of its events, in the plant's time unit. Any times that
/// keep the lags and the spans give a valid schedule. Event 0 is the instant 0.
class Timetable {
 public:
  /// time[to] - time[from] >= least.
  struct Lag {
    int from = 0;
    int to = 0;
    double least = 0;
  };
  /// A task with a range: its processing time is time[to] - time[from] - offset, and lies from `min` to `max`.
  struct Span {
    int batch = 0;  ///< In the schedule.
    int stage = 0;  ///< From 0.
    int from = 0;
    int to = 0;
    double offset = 0;
    double min = 0;
    double max = 0;
  };
  /// time[event] + offset.
  struct Instant {
    int event = 0;
    double offset = 0;
  };

  /// The plant has no dynamics, and the schedule is valid for it. The plant outlives the timetable.
  Timetable(const Plant& plant, const Schedule& schedule);

  /// The schedule at other times, with its batches in the same order and under the same ids, its cleanings moved and
  /// its conditions set. It has no status, objective or metrics.
  [[nodiscard]] Schedule schedule_at(const std::vector<double>& other_times) const;

  std::vector<double> times;  ///< By event, as in the schedule.
  std::vector<Lag> lags;
  std::vector<Span> spans;
  std::vector<Instant> ends;  ///< By batch: the `end` of its last task.
  int makespan = 0;           ///< An event that nothing ends after.

 private:
  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
};

}  // namespace batchwright::flexible
