#pragma once

// The reports of a network. Each schedule given here has passed `check`.

#include <string>
#include <vector>

#include "batchwright/solve.hpp"
#include "report/findings.hpp"

namespace batchwright::report {

/// With the objective, and the result's notes.
Findings network_summary(const Plant& plant, const Result& result);
std::string network_svg(const Plant& plant, const Result& result);
std::string network_html(const Plant& plant, const Result& result);

/// What a front's page shows of its points, on one time axis and one set of scales.
struct NetworkViews {
  std::string chart;                 ///< Of the chosen schedule.
  std::vector<std::string> marks;    ///< By schedule: what takes the place of the chart's `marks`.
  std::vector<std::string> details;  ///< By schedule: findings and tables.
};
NetworkViews network_views(const Plant& plant, const std::vector<const Schedule*>& schedules, std::size_t chosen);

}  // namespace batchwright::report
