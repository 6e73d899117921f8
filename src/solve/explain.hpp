#pragma once

#include <string>
#include <vector>

#include "batchwright/solve.hpp"
#include "problem/board.hpp"

namespace batchwright {

struct Explanation {
  std::vector<std::string> conflict;  ///< What cannot all hold. If it may not be minimal, the last sentence says so.
  std::vector<std::string> cures;     ///< Each was verified to give the whole plant a schedule.
};

/// Why a plant that is proven to have no schedule within the limits has none. It ends by the deadline, or when the
/// effort's `on_update` returns false.
Explanation explain(const Plant& plant, const std::vector<MetricLimit>& limits, const Effort& effort,
                    Board::Instant deadline);

}  // namespace batchwright
