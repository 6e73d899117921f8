#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "check/reading.hpp"

namespace batchwright::checking {

/// Sorts the changes by `time`, and calls `visit` with each group that happens at one instant. Neighbours within the
/// tolerance stay together, but a chain of them cannot stretch an instant without limit.
template <class Change, class Visit>
void for_each_instant(std::vector<Change>& changes, Visit visit) {
  constexpr double kLongestInstant = 5 * kTolerance;
  std::ranges::stable_sort(changes, {}, &Change::time);
  for (auto first = changes.begin(); first != changes.end();) {
    auto last = first + 1;
    while (last != changes.end() && same_time(last[-1].time, last->time) &&
           last->time - first->time <= kLongestInstant) {
      ++last;
    }
    visit(std::span<const Change>(first, last));
    first = last;
  }
}

}  // namespace batchwright::checking
