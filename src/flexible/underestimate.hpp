#pragma once

#include <vector>

#include "plant/shape.hpp"
#include "problem/ticks.hpp"

namespace batchwright::flexible {

/// A piecewise linear function with its corners on ticks, which is nowhere above a curve: not between ticks either.
/// It is made of convex pieces, and where two meet the lower counts.
class Underestimate {
 public:
  struct Knot {
    Tick time = 0;
    double value = 0;
  };
  using Piece = std::vector<Knot>;

  /// The shape outlives it.
  Underestimate(const Shape& shape, const Clock& clock, Tick from, Tick to);

  /// Brings it within `error` of the curve at that tick, if ticks of this size allow. Returns whether it changed.
  bool refine(Tick time, double error);

  /// How far it is below the curve.
  [[nodiscard]] double error_at(Tick time) const;
  /// In order. Their values are not finite if the curve could not be bounded.
  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }
  /// The most that it changes in a tick.
  [[nodiscard]] double steepest() const;

 private:
  void split(Tick time);
  template <class Test>
  void halve_while(const Test& too_long);
  void join_pieces();

  const Shape* shape_;
  Clock clock_;
  std::vector<Knot> knots_;   // On the curve.
  std::vector<double> sags_;  // Of the chord from each knot to the next.
  std::vector<Piece> pieces_;
};

}  // namespace batchwright::flexible
