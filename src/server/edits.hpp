#pragma once

#include "server/json.hpp"
#include "server/store/scenario.hpp"

namespace batchwright::server {

/// Throws Refusal and InputError, having changed nothing.
void apply_edit(Scenario& scenario, const Fields& edit);

}  // namespace batchwright::server
