#pragma once

// One goal on one network, from the first bound to the last engine: what `solve` and the cures are built on.

#include "batchwright/solve.hpp"
#include "network/board.hpp"

namespace batchwright::network {

/// Runs until the board is finished, the work is spent, or the engines have nothing more to give. The effort's time
/// limit and `on_update` are not looked at: the board says when to stop. Returns the network as it was last compiled,
/// whose horizon is an assumed one if the plant has none.
Network search(const Plant& plant, const Goal& goal, Board& board, const Effort& effort, Engine engine);

}  // namespace batchwright::network
