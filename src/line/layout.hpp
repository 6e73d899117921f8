#pragma once

// Whether a plant is a line, and the shape of each product's way through it.

#include <optional>
#include <vector>

#include "problem/problem.hpp"

namespace batchwright::line {

/// One stage. A block is a run of stages with no wait between them; it starts at the `load` of its first.
struct Step {
  int unit = 0;
  int block = 0;
  Tick start = 0;  ///< From the start of `block`, as are the next two.
  Tick load = 0;
  Tick process_end = 0;
  int end_block = 0;  ///< The next block if the batch waits in this unit for it, else `block`.
  Tick unload = 0;    ///< From the start of `end_block`, as is the next.
  Tick end = 0;
};

/// The time from the start of one block to the start of the next.
struct Gap {
  Tick least = 0;
  Tick most = kNever;
};

struct Route {
  std::vector<Step> steps;   ///< Empty for a product that is not made.
  std::vector<Gap> gaps;     ///< After each block but the last.
  std::vector<int> step_on;  ///< By unit; kNone if the route skips it.

  [[nodiscard]] int blocks() const { return static_cast<int>(gaps.size()) + 1; }
  [[nodiscard]] bool uses(int unit) const { return step_on[unit] != kNone; }
};

/// In every schedule of a line the batches can be put in one order that holds on all units. The exception is the
/// siding: a unit that some products skip, in which one batch at a time may wait while batches of those pass it.
struct Layout {
  std::vector<Route> routes;  ///< By product.
  int siding = kNone;
};

/// Whether nothing but other batches and their cleanings decides when the unit can be used.
bool is_plain(const ProblemVessel& unit);

/// Whether there are pins, batches under way, or cleanings that need resources.
bool has_other_rules(const Problem& problem);

/// Nothing if the plant has a rule that the programme does not handle, or if other overtaking cannot be ruled out.
std::optional<Layout> layout_of(const Problem& problem);

}  // namespace batchwright::line
