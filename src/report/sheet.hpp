#pragma once

// The frame of a chart over time: the rows' names, the plot beside them, and the legend below.

#include <string>

#include "report/legend.hpp"
#include "report/plot.hpp"

namespace batchwright::report {

struct Sheet {
  std::string names;
  std::string plot;
  int names_width = 0;
  int height = 0;
};

/// A picture of its own. `width` is the plot's, in pixels.
std::string sheet_svg(const Sheet& sheet, double width, const Legend& legend, const std::string& title,
                      const std::string& subtitle, const Picture& below = {});

struct SheetOptions {
  std::string followed = "batch";           ///< What a click on a bar picks out.
  std::string examples = "batch or order";  ///< What may be typed to the same end.
  std::string note;
  double width = 0;  ///< At which the plot opens, in pixels; 0 to fit the page.
};

/// A section of a page, with the tools to zoom and to follow.
std::string sheet_html(const Sheet& sheet, const Legend& legend, const SheetOptions& options);

}  // namespace batchwright::report
