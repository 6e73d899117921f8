#pragma once

#include "front/inquiry.hpp"

namespace batchwright::front {

/// The front of any plant that the solver takes, by epsilon-constraints that always halve the largest box in which a
/// point may yet lie. The options are valid. The solver is called, and reports, on the caller's thread.
Front bisect(const Solver& solver, const ParetoOptions& options, std::chrono::steady_clock::time_point began);

}  // namespace batchwright::front
