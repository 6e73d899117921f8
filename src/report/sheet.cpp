#include "report/sheet.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "report/document.hpp"
#include "report/scale.hpp"

namespace batchwright::report {

std::string sheet_svg(const Sheet& sheet, double width, const Legend& legend, const std::string& title,
                      const std::string& subtitle, const Picture& below) {
  int legend_height = 0;
  const std::string keys = legend.svg(std::min(width, 1500.0), legend_height);
  const std::string body = fmt::format(
      "{0}{1}<svg x='{2}' width='{3}' height='{4}' overflow='visible'>\n{5}</svg>\n<g transform='translate({6} "
      "{7})'>{8}</g>",
      legend.definitions(), sheet.names, sheet.names_width, width, sheet.height, sheet.plot, sheet.names_width - 5,
      sheet.height + 6, keys);
  Picture picture{body, sheet.names_width + width, sheet.height + 6.0 + legend_height};
  picture.add_below(below);
  return svg_document(title, subtitle, picture.svg, picture.width, picture.height);
}

std::string sheet_html(const Sheet& sheet, const Legend& legend, const SheetOptions& options) {
  return fmt::format(
      "<section class='gantt'><style>{0}</style>\n"
      "<div class='tools' hidden><button id='zoom-out' aria-label='Zoom out'>&minus;</button>"
      "<button id='zoom-in' aria-label='Zoom in'>+</button><button id='zoom-fit'>Fit</button>"
      "<label>Follow <input id='follow' type='search' placeholder='{10}'></label>"
      "<span class='hint'>Click a bar to follow its {11}. Ctrl and the wheel zoom.</span></div>\n{1}"
      "<div class='sheet'><svg class='names' width='{2}' height='{3}'>{4}</svg>\n"
      "<div class='scroll' tabindex='0'><div class='plot' data-widest='{5}'{6}>"
      "<svg width='100%' height='{3}' role='img' aria-label='Gantt "
      "chart'>{7}{8}</svg></div></div></div>\n{9}</section>\n",
      Scale::zoom_css(), options.note.empty() ? "" : fmt::format("<p class='hint'>{}</p>", options.note),
      sheet.names_width, sheet.height, sheet.names, Scale::kWidest,
      options.width > 0 ? fmt::format(" style='width:{}px'", options.width) : "", legend.definitions(), sheet.plot,
      legend.html(), options.examples, options.followed);
}

}  // namespace batchwright::report
