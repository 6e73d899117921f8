#pragma once

// The truth about a tiny plant, by trying everything. Nothing here is shared with the engines.
// It throws std::logic_error if `check` rejects a schedule that it takes to be valid.

#include <optional>
#include <string>
#include <vector>

#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"

namespace batchwright::support {

/// A best schedule for the plant's objective, with its metrics; nothing if the plant is infeasible.
/// The plant must limit each product's batches, and have no `progress`.
/// Costs and impacts of cleanings must not be negative, nor profit if profitability is an objective.
std::optional<Schedule> enumerate_best(const Plant& plant);

/// One schedule, with its metrics, for each non-dominated vector of the objectives, in no particular order.
/// Earliness trades against time without steps, so it throws std::invalid_argument for earliness together with
/// makespan, tardiness, profitability or productivity.
std::vector<Schedule> enumerate_front(const Plant& plant, const std::vector<std::string>& objectives);

}  // namespace batchwright::support
