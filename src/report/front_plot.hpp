#pragma once

#include <string>
#include <vector>

#include "batchwright/pareto.hpp"

namespace batchwright::report {

/// "profit 40630, makespan 33.15 h".
std::string values_text(const Plant& plant, const Front& front, const std::vector<double>& values);

struct FrontPlot {
  std::string
      svg;  ///< From (0, 0). Each pair of objectives has a group `points`, with a circle for each point in turn.
  double width = 0;
  double height = 0;
};

/// The front must have a point.
FrontPlot plot_of(const Plant& plant, const Front& front);

}  // namespace batchwright::report
