#pragma once

#include <optional>

#include "network/events/drafts.hpp"

namespace batchwright::network::events {

/// Builds many plans by rule of thumb, each towards the totals of the relaxation, and retimes the most promising.
/// It needs some storage between tasks. The result may fall short.
std::optional<Draft> dispatch(Drafter& drafter, double seconds);

}  // namespace batchwright::network::events
