#pragma once

#include <cstddef>
#include <vector>

#include "problem/ticks.hpp"

namespace batchwright {

struct Window {
  Tick from = 0;
  Tick to = 0;
  bool operator==(const Window&) const = default;
};

/// When something is open. Queries take constant time for evenly spread windows, and answer kNever past the last one.
class Hours {
 public:
  /// The windows are in order, apart from each other, and none is empty. The last may end at kNever.
  explicit Hours(std::vector<Window> windows);

  [[nodiscard]] const std::vector<Window>& windows() const { return windows_; }

  /// The index of the first window that ends after `time`; the number of windows if none does.
  [[nodiscard]] std::size_t window_after(Tick time) const;

  /// The first instant from `time` on at which `length` fits in one window. Work of no length fits anywhere.
  [[nodiscard]] Tick earliest_fit(Tick time, Tick length) const;

  /// The last instant up to `time` at which `length` fits in one window; -kNever if there is none.
  [[nodiscard]] Tick latest_fit(Tick time, Tick length) const;

  /// The open time between 0 and `time`.
  [[nodiscard]] Tick open_before(Tick time) const;

  /// The first instant by which there has been so much open time.
  [[nodiscard]] Tick when_open_for(Tick open_time) const;

  /// When work that pauses while closed ends, at the earliest.
  [[nodiscard]] Tick finish(Tick start, Tick length) const {
    return length == 0 ? start : when_open_for(open_before(start) + length);
  }

 private:
  std::vector<Window> windows_;
  std::vector<Tick> open_ahead_;     // The open time ahead of each window, and last the total.
  std::vector<std::size_t> bucket_;  // window_after(i << shift_).
  int shift_ = 0;
  Tick longest_ = 0;
};

}  // namespace batchwright
