#pragma once

#include <string>

#include "batchwright/plant.hpp"

namespace batchwright::io {

/// As an item of a `recipe`.
std::string stage_yaml(const Stage& stage);

}  // namespace batchwright::io
