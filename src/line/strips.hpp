#pragma once

// The exact front of two objectives, a strip of the first at a time. Between two known points the schedules that would
// be new lie in a thin staircase, and the narrower the strip, the better a few linear inequalities describe it.

#include <memory>
#include <vector>

#include "line/collector.hpp"

namespace batchwright::line {

struct Strip {
  double from = -Board::kInfinity;
  double to = Board::kInfinity;
};

/// About so many pieces with equal numbers of the archive's points. An open end is a piece by itself.
std::vector<Strip> divide(Strip strip, const Archive& archive, std::size_t pieces);

/// Returns whether the collector, which starts with the points known, now covers every schedule in the strip.
bool complete_strip(const std::shared_ptr<const Model>& model, Strip strip, Collector& collector);

}  // namespace batchwright::line
