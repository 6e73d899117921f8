#pragma once

// The engine that schedules a network on a time grid.

#include <functional>

#include "network/grid/clock.hpp"
#include "network/job.hpp"

namespace batchwright::network::grid {

/// Until the job is over, or the grid's optimum is proven. Of several lanes, the first works on the bound and the
/// others on the schedule.
void solve_exactly(Job& job, const Clock& clock);

enum class Depth {
  first_look,  ///< For a good schedule soon.
  thorough,    ///< Until finer grids and longer searches bring nothing more.
};

using Retime = std::function<void(Job&, const Plan&)>;

/// On grids that round times up. It proves nothing. `retime` gets the best plan of each, to close the gaps in it.
void solve_rounded(Job& job, Depth depth, const Retime& retime);

}  // namespace batchwright::network::grid
