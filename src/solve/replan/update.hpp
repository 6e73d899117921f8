#pragma once

#include <string>
#include <vector>

#include "batchwright/reschedule.hpp"

namespace batchwright::replan {

/// The plant with the events and the progress up to now. Where a new order makes a product's stock batches an order of
/// their own, `running` is changed to match. Throws InputError if the events or the schedule do not fit the plant.
Plant updated_plant(const Plant& plant, Schedule& running, const Events& events, std::vector<std::string>& notes);

}  // namespace batchwright::replan
