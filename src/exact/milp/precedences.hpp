#pragma once

#include <map>
#include <tuple>

#include "exact/milp/frame.hpp"

namespace batchwright::milp {

/// The binaries of general precedence. Two tasks have one for all their units and another for all their tanks, since a
/// batch may pass one that waits in a tank. With `sequence: same`, two batches have one for all units.
class Precedences {
 public:
  explicit Precedences(Frame& frame);

  /// Whether `one` is ahead of `other`, whose task has the greater index, if both are in the vessel.
  Sum ahead(const Stay& one, const Stay& other);
  /// Keeps the two stays apart by `forward` ticks if `ahead` holds, and by `backward` the other way round if not.
  void separate(const Stay& one, const Stay& other, const Sum& ahead, Tick forward, Tick backward);

 private:
  Frame& frame_;
  std::map<std::tuple<bool, bool, int, int>, Sum> binaries_;  // By: in a tank, between batches, the two indices.
};

}  // namespace batchwright::milp
