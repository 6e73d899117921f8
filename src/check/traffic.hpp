#pragma once

// Whether the moves of one instant have an order in which each enters an empty vessel.

#include <cstdint>
#include <vector>

namespace batchwright::checking {

/// A place on a batch's way at the instant.
struct Stop {
  /// When the stay has the vessel, beside the others that have it at this instant.
  enum Turn : std::uint8_t {
    first,    ///< It began earlier, so it is there from the outset.
    between,  ///< It has no length. Such stays may pass in any order.
    last,     ///< It lasts on, so it can begin only when all the others have left.
    anytime,  ///< Storage, the world outside, or a vessel that it has to itself.
  };
  int vessel = 0;
  Turn turn = anytime;
};

/// Where a batch is as the instant begins, and then each place that it moves to.
using Way = std::vector<Stop>;

/// A way that cannot go on into the vessel, because of the next way of its ring.
struct Blocked {
  int way = 0;
  int vessel = 0;
};

struct Jam {
  std::vector<Blocked> ring;
  bool proven = true;  ///< False if the search ran out of steps; the question is NP-hard.
};

/// One jam for each group of ways that share vessels and have no order.
std::vector<Jam> find_jams(const std::vector<Way>& ways);

}  // namespace batchwright::checking
