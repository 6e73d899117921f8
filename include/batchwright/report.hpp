#pragma once

// What a planner reads and looks at. docs/charts.md explains the figures and the marks.
// Each schedule given here must have passed `check` against its plant, or have the status `infeasible` or `unknown`.

#include <string>

#include "batchwright/pareto.hpp"
#include "batchwright/plant.hpp"
#include "batchwright/reschedule.hpp"
#include "batchwright/solve.hpp"

namespace batchwright {

/// Lines for a terminal, each with its newline; about a screenful, however large the plant.
std::string summary_text(const Plant& plant, const Result& result);
/// The Gantt chart.
std::string chart_svg(const Plant& plant, const Result& result);
/// One self-contained page with the chart, the reasons for late orders, and the breakdown of cost and impact.
std::string page_html(const Plant& plant, const Result& result);

/// `plant` and `running` are what `reschedule` was given.
std::string summary_text(const Plant& plant, const Schedule& running, const Replan& replan);
/// The schedules before and after, on one time axis.
std::string chart_svg(const Plant& plant, const Schedule& running, const Replan& replan);
std::string page_html(const Plant& plant, const Schedule& running, const Replan& replan);

std::string summary_text(const Plant& plant, const Front& front);
/// The plot of the front.
std::string chart_svg(const Plant& plant, const Front& front);
/// The plot, with the Gantt chart and the breakdown of whichever point is chosen.
std::string page_html(const Plant& plant, const Front& front);

}  // namespace batchwright
