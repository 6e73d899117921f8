#pragma once

// Estimates, made before solving, of how much of the time limit the outputs will need.

#include <vector>

#include "batchwright/plant.hpp"
#include "outputs.hpp"

namespace batchwright::app {

double seconds_to_write_schedule(const Plant& plant, const std::vector<Format>& formats, bool with_summary);

/// For each point of a front.
double seconds_to_write_point(const Plant& plant, const std::vector<Format>& formats);

}  // namespace batchwright::app
