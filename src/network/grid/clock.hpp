#pragma once

// The time grid, and when it loses nothing.

#include <cmath>
#include <optional>
#include <vector>

#include "network/network.hpp"

namespace batchwright::network::grid {

/// Period n lasts from point n to point n + 1. The last point, `periods`, is at or before the horizon.
struct Clock {
  static constexpr double kRoundOff = 1e-7;

  double step = 1;
  int periods = 0;
  bool exact = false;  ///< Some best schedule of the network lies on the grid.

  [[nodiscard]] double time(int point) const { return point * step; }
  [[nodiscard]] int down(double time) const { return whole(std::floor(time / step + kRoundOff)); }
  [[nodiscard]] int up(double time) const { return whole(std::ceil(time / step - kRoundOff)); }
  /// Whether so many periods from `point` lie in one of the stretches.
  [[nodiscard]] bool fits(const std::vector<Interval>& stretches, int point, int length) const;

 private:
  static int whole(double points) { return static_cast<int>(std::min(points, 1e9)); }
};

/// The coarsest exact grid, if there is one and its model is of a size to be solved. docs/network-methods.md gives the
/// conditions and the argument.
std::optional<Clock> exact_clock(const Network& network);

/// Grids on which times are rounded up, from coarse to fine. Their steps are chosen to waste little.
std::vector<Clock> rounded_clocks(const Network& network);

/// About how many coefficients the model has.
double entries_of(const Network& network, const Clock& clock);

}  // namespace batchwright::network::grid
