#pragma once

#include <memory>
#include <vector>

#include "line/collector.hpp"

namespace batchwright::line {

/// Finds a schedule that is good in one objective, whatever it is in the others.
void find_extreme(const std::shared_ptr<const Model>& model, int objective, Collector& collector);

/// Points all over a front, from narrow sweeps that each steer for another part of it. A sweep scores a path by how far
/// its bounds fall short of a reference point, in the worst of many blends of the objectives. Unlike one weighted sum,
/// that reaches the inside of flat and hollow parts.
class Sketch {
 public:
  /// The archive is not empty: it gives the objectives their scales. Unusable if a budget runs out.
  Sketch(const std::shared_ptr<const Model>& model, const Archive& archive, std::vector<Collector>& collectors);

  /// Consecutive numbers steer for points that are evenly spread over the extent.
  void dive(int number, const Extent& extent, std::size_t width, Collector& collector) const;

 private:
  [[nodiscard]] std::span<const Blend> blends_of(std::size_t screen) const;
  [[nodiscard]] std::vector<Screen> aimed(std::size_t part, const Region& region) const;

  Parts parts_;
  Region region_;  // The objectives, made linear about the middle of the front, and then the limits.
  Values middle_{};
  Values per_value_{};  // How much an objective's form grows with its value.
  Values at_middle_{};  // Each objective's form there.
  std::vector<Blend> blends_;
  std::vector<double> scales_;                // By blend; 0 for one of limits alone.
  std::vector<std::vector<Screen>> screens_;  // By part.
};

}  // namespace batchwright::line
