#pragma once

// The plant on whole ticks, with its curves underestimated: no schedule in continuous time is better than its best.
//
// Move all the instants of a schedule by one shift, drawn evenly from a tick, and round them down. Every rule survives,
// and a function that is linear between ticks keeps its value on average. So for some shift the underestimated
// objective is no worse. The limits must hold for that same shift, so each is eased by the most that rounding can do.
// Where a limit binds, that leaves a gap of some ticks. The objective is then eased too, and what must be beaten is the
// objective plus the limits at their prices, which is no higher for a schedule that keeps them.

#include <array>
#include <optional>
#include <vector>

#include "exact/model/model.hpp"
#include "flexible/retimer.hpp"
#include "flexible/underestimate.hpp"

namespace batchwright::flexible {

class Relaxation {
 public:
  /// The plant's own tick is cut into so many `parts`.
  Relaxation(const Job& job, std::int64_t parts);

  [[nodiscard]] const Problem& problem() const { return problem_; }

  /// Sets how close the estimates must come, given that the objective's may be out by `error` in all. With
  /// `prices`, as in Retimed, the limits are priced into an objective that is not a ratio.
  void aim(double error, const std::vector<double>& prices);
  /// Refines the estimates at the times of a plan on the fine clock. Returns whether any changed.
  bool refine(const Plan& plan);
  /// Whether the objective's estimates are as close as they must be at those times.
  [[nodiscard]] bool is_close(const Plan& plan) const;

  /// Is there a schedule below `level`, or, if that is infinite, any? Nothing if that cannot be asked.
  [[nodiscard]] std::optional<exact::Question> pose(double level) const;
  /// Adds the surcharges. Returns false if the estimates do not fit whole numbers.
  bool add_tariffs(exact::Model& model) const;

 private:
  static constexpr int kCurves = 2;  ///< Cost and impact, as in a burden.

  [[nodiscard]] double rounding_loss(const exact::Inequality& limit, bool downwards) const;
  [[nodiscard]] double error_for(int curve) const;
  template <class Action>
  void for_times(const Plan& plan, const Action& action) const;

  const Job& job_;
  Problem problem_;
  std::int64_t fine_parts_;  // Fine ticks in one of its own.
  std::vector<exact::Inequality> limits_;
  std::array<std::vector<Underestimate>, kCurves> estimates_;  // By tariff; none for a curve that does not count.
  std::array<double, kCurves> objective_error_{};              // For each task.
  std::array<double, kCurves> limit_error_{};
  exact::Inequality priced_limits_;  // Their sum at their prices.
  bool limits_priced_ = false;
  int ranged_tasks_ = 0;
  bool priced_ = false;  // The objective depends on the tariffs.
};

}  // namespace batchwright::flexible
