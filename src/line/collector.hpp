#pragma once

#include <memory>

#include "line/archive.hpp"
#include "line/descent.hpp"

namespace batchwright::line {

/// One thread's share of the work on a front.
struct Collector {
  const Tradeoff* tradeoff = nullptr;
  Budget budget;
  Archive found;
  Archive by_waiting;  ///< What schedules with a loss might approach if they were drawn out. These have no plans.

  /// Sweeps, and keeps what arrives. Returns whether the sweep was whole.
  bool collect(const std::shared_ptr<const Model>& model, const std::vector<Screen>& screens, Beam beam);
};

}  // namespace batchwright::line
