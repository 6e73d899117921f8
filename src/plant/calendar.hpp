#pragma once

#include <vector>

#include "batchwright/plant.hpp"

namespace batchwright {

/// The stretches of [0, until] in which the calendar is open: in order, apart from each other, none empty.
std::vector<Interval> open_stretches(const Plant& plant, const Calendar& calendar, double until);

/// What is left of `open` outside `closed`. In both, the stretches are in order and apart from each other.
template <class Stretch>
std::vector<Stretch> without(const std::vector<Stretch>& open, const std::vector<Stretch>& closed) {
  std::vector<Stretch> left;
  auto closure = closed.begin();
  for (Stretch stretch : open) {
    while (closure != closed.end() && closure->to <= stretch.from) ++closure;
    for (auto cut = closure; cut != closed.end() && cut->from < stretch.to; ++cut) {
      if (cut->from > stretch.from) left.push_back({stretch.from, cut->from});
      stretch.from = cut->to;
    }
    if (stretch.from < stretch.to) left.push_back(stretch);
  }
  return left;
}

}  // namespace batchwright
