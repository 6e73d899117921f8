#pragma once

#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "batchwright/plant.hpp"
#include "plant/expression.hpp"

namespace batchwright {

/// The value at processing time `t`. A table is level beyond its ends. The curve must be one that `validate` accepts.
double evaluate(const Curve& curve, double t);

/// An expression whose only name is `t`. Throws ExpressionError.
Expression expression_in_t(std::string_view text);

/// A curve parsed once, to be evaluated often. It refers to the curve.
class ParsedCurve {
 public:
  explicit ParsedCurve(const Curve& curve);

  double operator()(double t) const;

 private:
  const Curve* curve_;
  std::optional<Expression> expression_;
};

/// A time in the range at or next to which an expression in `t` has no finite value, if there is one.
std::optional<double> singular_time(const Expression& expression, double from, double to);

/// The range, or else the fixed time at both ends.
inline Interval times_of(const UnitTime& mode) {
  return mode.range ? Interval{mode.range->min, mode.range->max} : Interval{mode.time, mode.time};
}

bool has_time_range(const Stage& stage);
bool has_time_ranges(const Plant& plant);
bool has_dynamics(const Plant& plant);

/// The stage whose `dynamics` gives a batch its amount: the last that has one. Absent if batches are of `batch_size`.
std::optional<std::size_t> sizing_stage(const Product& product);

/// Throws InputError, at the first time range or `dynamics`, if the plant has any. `what` cannot take them.
void require_fixed_recipes(const Plant& plant, std::string_view what, std::string_view fix = "");

}  // namespace batchwright
