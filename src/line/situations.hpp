#pragma once

// The two steps that give a model its situations and moves.

#include "line/model.hpp"

namespace batchwright::line {

/// Finds every situation that moves lead to. Returns false if there are more than `most`, or far too many moves.
bool lay_out_situations(Model& model, int most);

/// Has each move put its clocks forward as far as no way of going on can tell. A unit that has long been free then no
/// longer sets one path apart from another, so far more paths dominate each other.
void round_up_clocks(Model& model);

}  // namespace batchwright::line
