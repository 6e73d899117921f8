#pragma once

// What there is to say of the step from one schedule to the next.

#include <cstddef>

#include "batchwright/reschedule.hpp"
#include "report/findings.hpp"
#include "report/table.hpp"

namespace batchwright::report {

/// The farthest moves, up to `most_items`, are its items.
Finding moved_finding(const Plant& plant, const Changes& changes, std::size_t most_items);

/// The objective before and after, and other figures that changed, such as the count of late orders.
Finding effect_finding(const Plant& plant, const Metrics& before, const Schedule& after, std::size_t were_late = 0,
                       std::size_t are_late = 0);

Table moves_table(const Plant& plant, const Changes& changes);

/// The rules not kept, the effect, and what was moved, added and dropped. `plant` and `running` are what `reschedule`
/// was given.
Findings change_findings(const Plant& plant, const Schedule& running, const Replan& replan, std::size_t most_items);

}  // namespace batchwright::report
