#pragma once

#include "move/move.hpp"

namespace batchwright::move {

/// The checker's word on a schedule.
Outcome judged(const Plant& plant, Schedule schedule);

/// For a sequential plant. Neither a schedule nor violations if the search's timing finds no way to the drop.
Outcome retimed(const Plant& plant, const Schedule& schedule, const Drop& drop);

/// For a network.
Outcome move_run(const Plant& plant, const Schedule& schedule, const Drop& drop);

}  // namespace batchwright::move
