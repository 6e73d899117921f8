#pragma once

// The layer's entries, for a valid plant that has tasks.

#include <chrono>
#include <string>

#include "batchwright/export.hpp"
#include "batchwright/solve.hpp"

namespace batchwright {

/// `solve`. The time limit counts from `began`.
Result solve_network(const Plant& plant, const SolveOptions& options, std::chrono::steady_clock::time_point began);

/// `export_model`: the time grid if one is exact, else continuous time.
std::string export_network(const Plant& plant, const ExportOptions& options);

}  // namespace batchwright
