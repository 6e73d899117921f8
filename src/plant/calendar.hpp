#pragma once

#include <vector>

#include "batchwright/plant.hpp"

namespace batchwright {

/// The stretches of [0, until] in which the calendar is open: in order, apart from each other, none empty.
std::vector<Interval> open_stretches(const Plant& plant, const Calendar& calendar, double until);

}  // namespace batchwright
