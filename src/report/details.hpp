#pragma once

#include <string>

#include "report/timeline.hpp"

namespace batchwright::report {

/// The tables under a chart: late orders with their reasons, all orders, vessels, resources, cost and impact.
std::string details_html(const Timeline& timeline);

}  // namespace batchwright::report
