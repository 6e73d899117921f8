#pragma once

#include <cmath>
#include <cstdint>

namespace batchwright {

/// Time in whole steps. The step is the greatest that divides all of the plant's times.
using Tick = std::int64_t;

/// Later than any instant of any plant, and still safe to add a few of.
inline constexpr Tick kNever = Tick{1} << 58;

/// In place of an index.
inline constexpr int kNone = -1;

/// Converts between the plant's times and ticks: a tick lasts `numerator / denominator` time units.
struct Clock {
  std::int64_t numerator = 1;
  std::int64_t denominator = 1;
  /// The plant's times have no common step of a usable size, and were rounded to far less than the checker's tolerance.
  /// Schedules are valid all the same, but what is proven about the ticks is not proven about the plant.
  bool rounded = false;

  [[nodiscard]] double time(Tick ticks) const {
    return static_cast<double>(ticks) * static_cast<double>(numerator) / static_cast<double>(denominator);
  }
  [[nodiscard]] Tick ticks(double time) const {
    return std::llround(time * static_cast<double>(denominator) / static_cast<double>(numerator));
  }
};

}  // namespace batchwright
