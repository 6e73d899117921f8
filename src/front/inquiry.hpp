#pragma once

// A series of calls to `solve`, which share one effort, and the undominated schedules that they have given.

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "batchwright/pareto.hpp"
#include "line/archive.hpp"

namespace batchwright::front {

using Solver = std::function<Result(const SolveOptions&)>;

/// The least of one objective, with limits on the others.
struct Query {
  int minimised = 0;
  Values most{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  double share = 0;  ///< Of the whole effort.
};

struct Reply {
  /// Of the schedule, or of the known one that covers it. Absent if there was none.
  std::optional<Values> values;
  double least = HUGE_VAL;  ///< The schedule's own value of the minimised objective.
  bool is_new = false;
  bool proven = false;
  bool settled = false;  ///< Proven, or the solver stopped well before its time was up.
};

class Inquiry {
 public:
  struct Point {
    Values values{};
    Schedule schedule;
  };

  Inquiry(const Solver& solver, const ParetoOptions& options, std::chrono::steady_clock::time_point began);

  /// It starts from the best known point that keeps the limits.
  Reply ask(const Query& query);
  /// Null if no known point keeps the limits.
  [[nodiscard]] const Point* start_for(const Query& query) const;

  /// Stopped, proven infeasible, or out of time or steps.
  [[nodiscard]] bool over() const;
  [[nodiscard]] bool limited() const { return options_.effort.time_limit || options_.effort.work_limit; }

  [[nodiscard]] const std::vector<Point>& points() const { return points_; }
  [[nodiscard]] std::vector<Point> take_points() { return std::move(points_); }
  [[nodiscard]] const Extent& extent() const { return extent_; }
  /// Values closer than this are equal: no solver tells them apart.
  [[nodiscard]] double margin(int objective) const;

  /// The solver's verdict, if the plant has no schedule.
  [[nodiscard]] const std::optional<Schedule>& refusal() const { return refusal_; }
  /// Those that the solver made on every call, and so are about the plant.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  [[nodiscard]] double seconds() const;
  [[nodiscard]] double seconds_left() const;
  [[nodiscard]] bool covers(const Values& one, const Values& other) const;
  [[nodiscard]] std::vector<MetricLimit> limits_for(const Query& query) const;
  Effort effort_for(const Query& query);
  void keep(Schedule schedule, Reply& reply);

  const Solver& solver_;
  const ParetoOptions& options_;
  const std::chrono::steady_clock::time_point began_;
  const std::optional<double> all_seconds_;
  std::vector<Point> points_;
  Extent extent_;
  std::optional<Schedule> refusal_;
  std::vector<std::string> notes_;
  std::uint64_t calls_ = 0;
  double work_spent_ = 0;  // As a share of the limit.
  double overrun_ = 0;     // The most seconds by which a call has passed its limit.
  bool stopped_ = false;
};

}  // namespace batchwright::front
