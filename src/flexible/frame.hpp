#pragma once

// A plan's decisions as constraints on the differences between the times of its events.
//
// The decisions are the batches, units, tanks and cleanings, the order on each vessel, the open stretch or the gap
// between downtimes that each piece of work lies in, and who hands a resource on to whom. Any times that keep the
// constraints give a valid plan. A deadlock cannot arise: its ring of moves would be at one instant at any times.

#include <vector>

#include "flexible/tariff.hpp"

namespace batchwright::flexible {

/// In time units: the checker takes instants that are this close to be the same.
inline constexpr double kSameInstant = 2e-5;

/// So many ticks after an event. Event 0 is the instant 0.
struct Moment {
  int event = 0;
  Tick offset = 0;

  Moment operator+(Tick later) const { return {event, offset + later}; }
  Moment operator-(Tick earlier) const { return {event, offset - earlier}; }
  [[nodiscard]] Tick at(const std::vector<Tick>& times) const { return times[event] + offset; }
};

/// time[to] - time[from] >= least.
struct Lag {
  int from = 0;
  int to = 0;
  Tick least = 0;
};

/// A task whose processing time is to be chosen. It is `to` less `from`.
struct Span {
  int task = 0;
  const Tariff* tariff = nullptr;
  Moment from;
  Moment to;

  [[nodiscard]] Tick at(const std::vector<Tick>& times) const { return to.at(times) - from.at(times); }
};

struct FrameSettings {
  Tick end_by = kNever;     ///< Besides the horizon.
  bool delay_pays = false;  ///< Every batch and cleaning that may wait gets an event of its own for that.
  Tick blur = 0;            ///< Instants of the plan that are this close are meant to be the same.
};

struct Frame {
  /// The plan keeps every rule, but perhaps for its targets. If the problem has a history it may break others, and the
  /// frame then lets them be broken by no more.
  Frame(const Problem& compiled, const Tariffs& tariffs, Plan decided, const FrameSettings& settings);

  struct TaskMoments {
    Moment load;
    Moment process_end;
    Moment unload;
  };
  /// An order with a due date.
  struct Delivery {
    int order = 0;
    Moment complete;    ///< No batch of it ends later.
    Moment last_batch;  ///< The end of the batch that is last in the plan.
  };

  [[nodiscard]] Plan plan_at(const std::vector<Tick>& other) const;
  [[nodiscard]] Totals totals_at(const std::vector<Tick>& other) const;
  /// The ticks by which the targets are missed.
  [[nodiscard]] Tick excess_at(const std::vector<Tick>& other) const;
  [[nodiscard]] Moment end_of(const ProblemBatch& batch) const;

  const Problem& problem;
  Plan plan;
  Tick end_by = kNever;
  std::vector<Tick> times{0};  ///< By event, as in the plan.
  std::vector<Lag> lags;
  std::vector<Lag> targets;  ///< The horizon first, if there is one; then deadlines and pins.
  std::vector<Span> spans;
  std::vector<TaskMoments> tasks;  ///< Of those that are made.
  std::vector<Moment> cleanings;   ///< Their starts.
  std::vector<Moment> ends;        ///< The makespan is the latest of these,
  Moment makespan;                 ///< and this is no earlier.
  Moment last_end;                 ///< The latest in the plan.
  std::vector<Delivery> deliveries;
  Totals fixed;  ///< What does not depend on the times.
};

}  // namespace batchwright::flexible
