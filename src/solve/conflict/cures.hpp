#pragma once

#include "solve/conflict/trials.hpp"

namespace batchwright::conflict {

/// The smallest changes found, each of which was seen to give the whole plant a schedule.
std::vector<std::string> find_cures(const Terms& terms, const std::vector<Condition>& conditions,
                                    const Chosen& conflict, Trials& trials);

}  // namespace batchwright::conflict
