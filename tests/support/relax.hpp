#pragma once

#include <span>
#include <string_view>

#include "batchwright/plant.hpp"

namespace batchwright::support {

/// Drops one kind of rule. Every schedule of the plant stays valid, and keeps its metrics.
struct Relaxation {
  std::string_view rule;  ///< The word for what `check` finds in a schedule that uses the new freedom.
  void (*relax)(Plant&);
};

std::span<const Relaxation> relaxations();

}  // namespace batchwright::support
