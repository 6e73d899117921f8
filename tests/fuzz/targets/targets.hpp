#pragma once

// Each target gives bytes to one reader. False means that they were refused as bad input; any exception is a fault.

#include <string_view>

namespace batchwright::fuzz {

/// The plant against which schedules and events are read.
inline constexpr auto kPlantFile = "examples/dairy-week.yaml";

/// Throws std::out_of_range if there is no such target.
bool feed(std::string_view target, std::string_view bytes);

}  // namespace batchwright::fuzz
