#pragma once

// The thesis's two formulations, solved by HiGHS. docs/milp.md has the equations.

#include "batchwright/export.hpp"
#include "batchwright/solve.hpp"
#include "problem/board.hpp"

namespace batchwright {

/// Throws InputError, naming each rule of the plant and each part of the goal that the formulation lacks.
void require_milp_fits(const Problem& problem, const Goal& goal, Formulation formulation);

/// Offers plans and raises the bound until the board is finished or HiGHS is. The effort's `work_limit` counts HiGHS's
/// nodes; with neither limit it ends after a minute with no gain. Throws as `require_milp_fits` does, and
/// MissingLibrary.
void run_milp(const Problem& problem, const Goal& goal, Formulation formulation, Board& board, const Effort& effort);

}  // namespace batchwright
