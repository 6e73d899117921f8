#pragma once

#include <algorithm>
#include <vector>

#include "network/network.hpp"

namespace batchwright::network::list {

/// A level through time: a stock, or what is free of a resource. What happens at one instant is netted.
class Profile {
 public:
  static constexpr double kRoundOff = 1e-7;

  struct Step {
    double from = 0;
    double level = 0;
  };

  explicit Profile(double level = 0) : steps_{{0, level}} {}

  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  [[nodiscard]] double last() const { return steps_.back().level; }

  /// From `time` on.
  void add(double time, double change) {
    auto step = steps_.end();
    while (std::prev(step)->from > time + kRoundOff) (--step)->level += change;
    if (std::prev(step)->from < time - kRoundOff) {
      steps_.insert(step, {time, std::prev(step)->level + change});
    } else {
      std::prev(step)->level += change;
    }
  }

  /// The time from which it stays within the limits for good; infinite if it never does.
  [[nodiscard]] double settles_within(double least, double most) const {
    double from = kInfinity;
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
      if (step->level < least - kRoundOff || step->level > most + kRoundOff) break;
      from = step->from;
    }
    return from;
  }

  /// The first time at or after `start` from which it is at least `least` for `length`.
  [[nodiscard]] double first_stretch(double start, double length, double least) const {
    auto step = std::prev(std::ranges::upper_bound(steps_, start + kRoundOff, {}, &Step::from));
    for (; step != steps_.end() && step->from < start + length - kRoundOff; ++step) {
      if (step->level < least - kRoundOff) start = std::next(step) == steps_.end() ? kInfinity : std::next(step)->from;
    }
    return start;
  }

 private:
  std::vector<Step> steps_;
};

}  // namespace batchwright::network::list
