#pragma once

#include <string>
#include <vector>

#include "batchwright/reschedule.hpp"

namespace batchwright::replan {

/// Checks the running schedule, and notes the rules that it breaks. Throws InputError if it is not of this plant at
/// all.
CheckReport review_running(const Plant& plant, const Schedule& running, std::vector<std::string>& notes);

/// The plant with the events and the progress up to now. Where a new order makes a product's stock batches an order of
/// their own, `running` is changed to match. Throws InputError if the events or the schedule do not fit the plant.
Plant updated_plant(const Plant& plant, Schedule& running, const Events& events, std::vector<std::string>& notes);

}  // namespace batchwright::replan
