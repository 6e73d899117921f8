#pragma once

#include <vector>

#include "batchwright/error.hpp"
#include "batchwright/export.hpp"
#include "problem/goal.hpp"

namespace batchwright::milp {

const char* name_of(Formulation formulation);

/// One for each rule of the plant, and each part of the goal, that the formulation lacks.
std::vector<Diagnostic> misfits(const Problem& problem, const Goal& goal, Formulation formulation);

}  // namespace batchwright::milp
