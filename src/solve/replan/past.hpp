#pragma once

#include <string>
#include <vector>

#include "batchwright/reschedule.hpp"

namespace batchwright::replan {

/// What has happened by `events.now`: all that the running schedule has before then, but for what an overrun has kept
/// from happening. Processing under way on a unit that breaks down stops for as long as the unit is down.
/// Says in `notes` where it departs from the running schedule. The waivers are left empty.
Progress progress_of(const Plant& plant, const Schedule& running, const Events& events,
                     std::vector<std::string>& notes);

}  // namespace batchwright::replan
