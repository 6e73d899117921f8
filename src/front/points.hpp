#pragma once

// From checked schedules to the points of a front.

#include <string>
#include <string_view>
#include <vector>

#include "batchwright/pareto.hpp"
#include "line/archive.hpp"

namespace batchwright::front {

inline constexpr std::string_view kNotProvenWhole =
    "The front could not be proven whole: these are the best points that were found.";

Values values_of(const Metrics& metrics, const std::vector<std::string>& objectives);

/// Gives a front that has its objectives its points, in order, and its utopia, nadir and compromises. There is one
/// schedule or more.
void set_points(Front& front, std::vector<Schedule> schedules);

/// Why a front has fewer points than were found.
std::string note_on_thinning(bool complete, std::size_t found, std::size_t kept, std::string_view reason);

}  // namespace batchwright::front
