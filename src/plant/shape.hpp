#pragma once

#include <optional>
#include <vector>

#include "plant/curve.hpp"

namespace batchwright {

/// A curve, with what is certain about it between the times at which it is looked at. Tables are read exactly, and
/// expressions through interval arithmetic on their value and first two derivatives. It refers to the curve.
class Shape {
 public:
  explicit Shape(const Curve& curve);

  double operator()(double t) const { return parsed_(t); }

  /// Whether it is straight between its corners.
  [[nodiscard]] bool is_polyline(double from, double to) const;
  /// A table's times that lie strictly between the two.
  [[nodiscard]] std::vector<double> corners(double from, double to) const;
  /// The curve is nowhere further than this below its chord from one time to the other. It may be infinite.
  [[nodiscard]] double sag(double from, double to) const;
  /// The curve plus `slope * t` is nowhere below this, and comes within round-off of it unless it is very rough.
  [[nodiscard]] double least(double from, double to, double slope) const;

 private:
  [[nodiscard]] double sag_in_one_piece(double from, double to) const;
  [[nodiscard]] double least_in_one_piece(double from, double to, double slope) const;

  const Curve* curve_;
  ParsedCurve parsed_;
  std::optional<Expression> expression_;
};

}  // namespace batchwright
