#pragma once

// A chosen time may fall between the ticks of the plant's own clock, so one plant is compiled on several.

#include <cstdint>
#include <string>
#include <vector>

#include "problem/plan.hpp"

namespace batchwright::flexible {

/// The clock whose tick is one of so many equal parts of this one's.
Clock divided(const Clock& clock, std::int64_t parts);

/// How many ticks of `fine` make one of `coarse`.
std::int64_t parts_in(const Clock& coarse, const Clock& fine);

/// The plant, on a clock so fine that its ticks lose nothing that matters.
Problem compile_finely(const Plant& plant, const std::vector<std::string>& metrics);

/// The plan on another clock. On a coarser one only its decisions are kept for sure.
Plan rescaled(Plan plan, const Clock& from, const Clock& to);

}  // namespace batchwright::flexible
