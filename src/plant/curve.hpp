#pragma once

#include "batchwright/plant.hpp"

namespace batchwright {

/// The value at processing time `t`. A table is level beyond its ends. The curve must be one that `validate` accepts.
double evaluate(const Curve& curve, double t);

}  // namespace batchwright
