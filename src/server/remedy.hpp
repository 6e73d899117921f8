#pragma once

#include <string>
#include <vector>

#include "batchwright/check.hpp"

namespace batchwright::server {

/// What a planner can do about a move that was refused for these violations, of which there is at least one.
std::string remedy_for(const std::vector<Violation>& violations);

}  // namespace batchwright::server
