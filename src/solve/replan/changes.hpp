#pragma once

#include "batchwright/reschedule.hpp"

namespace batchwright::replan {

/// How one schedule differs from another, batches being matched by id.
Changes changes_between(const Schedule& before, const Schedule& after, const ChangePrices& prices);

}  // namespace batchwright::replan
