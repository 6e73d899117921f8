#pragma once

#include <string>
#include <vector>

#include "report/timeline.hpp"

namespace batchwright::report {

/// For each of the late deliveries, why it is late: a sentence that starts with "It" or "Its".
std::vector<std::string> reasons_for(const Timeline& timeline, const std::vector<Delivery>& late);

}  // namespace batchwright::report
