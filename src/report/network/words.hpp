#pragma once

// What there is to say of a network's schedule.

#include <string>
#include <vector>

#include "report/findings.hpp"
#include "report/network/account.hpp"
#include "report/table.hpp"

namespace batchwright::report {

/// What was made, late orders, the bottleneck, revenue, cost and impact. The latest orders, up to `most_late`, are the
/// items of the finding on orders.
Findings network_findings(const NetworkAccount& account, std::size_t most_late);

/// One line for the top of a chart.
std::string network_caption(const NetworkAccount& account);

/// Orders, materials, tasks with cost and impact, vessels and resources.
std::vector<Table> network_tables(const NetworkAccount& account);
/// Every run, in order of time.
std::string runs_table_html(const NetworkAccount& account);

}  // namespace batchwright::report
