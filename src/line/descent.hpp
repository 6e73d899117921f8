#pragma once

#include <functional>
#include <memory>

#include "line/blender.hpp"

namespace batchwright::line {

/// Whether a schedule makes a loss, and might keep the limits and be more profitable if it were drawn out. Such
/// schedules are not among the paths, so a proof must show that sum_at_best() of this one would not matter.
bool may_gain_by_waiting(const Model& model, const std::vector<Limit>& limits, const Totals& totals);

/// Minimises one goal by sweeps of growing width, each screened by the best value so far. For a ratio the screens
/// change with that value, as in Dinkelbach's method.
class Descent {
 public:
  Descent(std::shared_ptr<const Model> model, Goal goal, Budget& budget);

  /// Goes on with the parts of the model, each by itself.
  void divide();
  /// Sweeps each part that is still open. Returns whether all the sweeps were whole, which ends the descent.
  bool step(std::size_t width);

  /// Empty until there is a schedule.
  [[nodiscard]] const std::function<Plan()>& best() const { return best_; }
  [[nodiscard]] double value() const { return value_; }
  /// No schedule has a lower value.
  [[nodiscard]] double bound() const;

 private:
  struct Part {
    std::shared_ptr<const Model> model;
    double bound = -Board::kInfinity;
    Blender blender;
  };

  [[nodiscard]] Region region_of(const Model& model) const;
  void raise_bound(Part& part, const Region& region, const std::vector<Screen>& screens) const;
  bool sweep_part(Part& part, std::size_t width);

  Goal goal_;
  Budget& budget_;
  std::vector<Part> open_;
  std::function<Plan()> best_;
  double value_ = Board::kInfinity;
  double by_waiting_ = Board::kInfinity;
};

}  // namespace batchwright::line
