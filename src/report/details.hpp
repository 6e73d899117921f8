#pragma once

#include <string>
#include <vector>

#include "report/table.hpp"
#include "report/timeline.hpp"

namespace batchwright::report {

/// The tables under a chart: late orders with their reasons, all orders, vessels, resources, cost and impact.
std::vector<Table> detail_tables(const Timeline& timeline);

/// The same, with the plots of recipes and profiles.
std::string details_html(const Timeline& timeline);

}  // namespace batchwright::report
