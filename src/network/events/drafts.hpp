#pragma once

// From what a solver gives to a checked schedule, or to a plan that is not yet one.

#include <optional>
#include <vector>

#include "network/events/points.hpp"
#include "network/job.hpp"

namespace batchwright::network::events {

struct Draft {
  Plan plan;
  double fault = kInfinity;  ///< How far it falls short of demands, dates and limits. At 0 the checker has passed it.
  double value = kInfinity;  ///< The goal's, or with a fault that of its numerator.

  [[nodiscard]] bool valid() const { return fault == 0; }
  [[nodiscard]] bool beats(const Draft& other) const;
};

/// Every valid draft that it makes is offered to the board.
class Drafter {
 public:
  Drafter(Job& job, const Layout& layout);

  Job& job;
  const Layout& layout;
  Dice dice;

  /// Retimes the plan until that gains no more, without the runs that it is no worse without. `promised` is what it
  /// is thought to be worth. Nothing if its order of events admits no schedule.
  std::optional<Draft> settle(const Plan& plan, double promised = -kInfinity);
  /// As `settle`, for a solution of a model with no leniency.
  std::optional<Draft> settle(const PointModel& points, const std::vector<double>& values);
  /// Retimes the plan so that it falls short as little as it can.
  std::optional<Draft> mend(const Plan& plan);

  /// The objective of a lenient model, whose limits it adds as rows that may be broken.
  Sum lenient_objective(PointModel& points) const;
  /// The draft's value under that objective.
  [[nodiscard]] double merit(const Draft& draft) const { return draft.value + draft.fault * fault_price_; }
  void raise_fault_price();

  /// Makes the solver take another path through a model that it has seen.
  void reseed() { ++job.seed; }
  /// Seconds since it was made, or their like in steps under a work limit.
  [[nodiscard]] double spent() const;
  /// Limits for a solve of about so many seconds.
  [[nodiscard]] Try for_seconds(double seconds) const;

 private:
  std::optional<Draft> retimed(const Plan& plan, Dice* ties = nullptr);

  Instant began_;
  std::int64_t first_work_;
  double fault_price_;
};

}  // namespace batchwright::network::events
