#pragma once

#include <cstdint>

#include "batchwright/plant.hpp"

namespace batchwright::support {

/// A valid plant with one unit to a stage, drawn to be a line more often than not, and often one with a siding.
/// Every schedule of it that makes something makes a profit.
Plant random_line(std::uint64_t seed, int most_batches, int units);

}  // namespace batchwright::support
