#pragma once

// A batch's best run as a function of one stage's time: what the scheduler sees of the dynamics.

#include <deque>
#include <vector>

#include "dynamics/control.hpp"

namespace batchwright::dynamics {

/// Optimal control gives the knots, each with the tangent of the value.
struct TimeCurve {
  std::size_t stage = 0;  ///< Among the dynamic ones. The others keep the times that they have in `aim`.
  Aim aim;
  std::vector<Optimum> knots;  ///< By time, and at least one. They span the times that are within reach.

  [[nodiscard]] double time_at(std::size_t knot) const { return knots[knot].run[stage].time; }
  [[nodiscard]] Interval times() const { return {time_at(0), time_at(knots.size() - 1)}; }
  [[nodiscard]] const Run& nearest(double time) const;
};

struct CurvePoint {
  double time = 0;
  Figures figures;  ///< Of the whole batch, straight between the knots.
  double sag = 0;   ///< What the tangents add to the value of those figures, at the aim's prices.
};

/// Close enough to be read linearly. The points include `also` where those lie within the curve.
std::vector<CurvePoint> points_of(const RecipeModel& model, const TimeCurve& curve, const std::vector<double>& also);

/// The times of curves are multiples of this, or the ends of a stage's range, so that the scheduler's clock holds them.
double time_step(const StageModel& stage);
double on_step(double time, double step);

/// The curves of one product. A curve serves again for prices that are nearly the same.
class CurveBook {
 public:
  explicit CurveBook(Controller& controller) : controller_(controller) {}

  /// One for each dynamic stage, through the reference; they last as long as the book.
  std::vector<const TimeCurve*> curves(const Run& reference, const Prices& prices, Interval amount);
  /// The same for a fixed recipe: each curve is one run, at about the reference's times.
  std::vector<const TimeCurve*> fixed_curves(const Run& reference, const Prices& prices, Interval amount);

 private:
  [[nodiscard]] Aim aim_near(const Run& reference, const Prices& prices, Interval amount) const;
  std::optional<Optimum> knot_at(const TimeCurve& curve, double time, const Run& start);
  std::optional<Optimum> end_knot(const TimeCurve& curve, const Run& start, bool longest);
  void fill_in(TimeCurve& curve);

  Controller& controller_;
  std::deque<TimeCurve> kept_;
  std::deque<TimeCurve> fixed_;
};

}  // namespace batchwright::dynamics
