#pragma once

#include "batchwright/plant.hpp"

namespace batchwright {

/// Whether taking a batch out of a valid schedule never breaks a rule of cleaning, so that no batch is of use merely to
/// bridge two others. That is so where each cleaning takes one time between any two products.
bool dropping_keeps_cleaning_rules(const Plant& plant);

}  // namespace batchwright
