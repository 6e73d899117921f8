#pragma once

#include <vector>

#include "line/region.hpp"

namespace batchwright::line {

/// Finds the blend of a region's inequalities with the highest bound, as in Lagrangian relaxation, by Kelley's cutting
/// planes: a blend that is best against the schedules met so far leads to the next schedule. It remembers them, so it
/// is quick for later regions of the same model.
class Blender {
 public:
  /// Puts a screen of the best blend and some beside it ahead of the others, unless they shut every path out already.
  void add_screen(std::vector<Screen>& screens, const Model& model, const Region& region, Budget& budget);

 private:
  [[nodiscard]] std::vector<Blend> promising_blends(const Model& model, const Region& region) const;
  /// Follows each lane's bounds to a schedule. Returns whether the first does better than all that were met before.
  bool meet_schedules(const Model& model, const Screen& screen, const Form& first, Budget& budget);

  std::vector<Totals> met_;  // Whether or not they keep the limits and the horizon.
};

}  // namespace batchwright::line
