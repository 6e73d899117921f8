#pragma once

#include <algorithm>
#include <cstdint>

namespace batchwright::search {

/// Divides a search into cycles of cooling. They double in length, so there is a good result at any moment. Where the
/// run's end is known, the last cycle takes all that is left, which is most of it.
class Cycles {
 public:
  /// In steps.
  Cycles(double first, double longest) : first_(std::max(1.0, first)), longest_(std::max(first_, longest)) {}

  /// Counts a step of this size, and returns whether a cycle begins with it. `progress` is the share of the run that is
  /// over, or 0.
  bool advance(double progress, double size = 1) {
    const bool begins = done_ >= steps_ && !last_;
    if (begins) {
      const double next = std::clamp(2 * steps_, first_, longest_);
      const double likely = steps_ == 0 ? 0 : (progress - began_) * next / steps_;
      last_ = likely * (next < longest_ ? kCyclesLeftOut : 2) > 1 - progress;
      began_ = progress;
      steps_ = next;
      done_ = 0;
    }
    const double by_progress = began_ < 1 ? (progress - began_) / (1 - began_) : 1;
    phase_ = std::clamp(std::max(last_ ? 0 : done_ / steps_, by_progress), 0.0, 1.0);
    done_ += size;
    return begins;
  }

  /// From 0 at the start of a cycle to 1 at its end.
  [[nodiscard]] double phase() const { return phase_; }
  /// The next step begins a cycle of the greatest length.
  void restart_long() { *this = {longest_, longest_}; }

 private:
  /// A cycle is the last if fewer than so many like it would fit in the rest of the run.
  static constexpr double kCyclesLeftOut = 12;

  double first_;
  double longest_;
  double steps_ = 0;
  double done_ = 0;
  double began_ = 0;
  double phase_ = 0;
  bool last_ = false;
};

}  // namespace batchwright::search
