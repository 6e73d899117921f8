// The reports of a Pareto front.

#include <fmt/core.h>

#include <algorithm>

#include "batchwright/report.hpp"
#include "plant/curve.hpp"
#include "plant/network.hpp"
#include "plant/objectives.hpp"
#include "report/assets.hpp"
#include "report/breakdown.hpp"
#include "report/document.hpp"
#include "report/escape.hpp"
#include "report/front_plot.hpp"
#include "report/gantt.hpp"
#include "report/network/reports.hpp"
#include "report/operations.hpp"
#include "report/stencils.hpp"
#include "report/terminal.hpp"
#include "report/wording.hpp"

namespace batchwright {

using namespace report;

namespace {

std::string front_status(const Front& front) {
  if (front.points.empty()) return front.infeasible ? "infeasible" : "no schedule found";
  return fmt::format("{} front of {}", front.exact ? "exact" : "approximate",
                     counted(front.points.size(), "point", "points"));
}

Findings front_findings(const Plant& plant, const Front& front) {
  Findings findings;
  if (front.points.empty()) {
    findings = outcome_of(
        plant, {.status = front.infeasible ? Status::infeasible : Status::unknown, .conflict = front.conflict});
  } else {
    const auto pick = [&](std::size_t point, std::string_view why) {
      return Finding{"Compromise", values_text(plant, front, front.points[point].values),
                     fmt::format("point {}, {}", point, why)};
    };
    findings = {{"Utopia", values_text(plant, front, front.utopia), "the best of each objective"},
                {"Nadir", values_text(plant, front, front.nadir), "the worst of each on the front"},
                pick(front.nearest_utopia, "nearest to utopia"),
                pick(front.farthest_from_nadir, "farthest from nadir")};
  }
  append(findings, notes_of(front.notes));
  return findings;
}

std::size_t best_in(const Front& front, std::size_t objective) {
  const bool maximised = is_maximised(front.objectives[objective]);
  const auto better = [&](const FrontPoint& a, const FrontPoint& b) {
    return maximised ? a.values[objective] > b.values[objective] : a.values[objective] < b.values[objective];
  };
  return std::min_element(front.points.begin(), front.points.end(), better) - front.points.begin();
}

std::string chooser_html(const Plant& plant, const Front& front) {
  const auto button = [](std::size_t point, const std::string& name) {
    return fmt::format("<button data-point='{}'>{}</button>", point, escaped(name));
  };
  std::string buttons =
      button(front.nearest_utopia, "Nearest to utopia") + button(front.farthest_from_nadir, "Farthest from nadir");
  for (std::size_t i = 0; i < front.objectives.size(); ++i)
    buttons += button(best_in(front, i), "Best " + front.objectives[i]);
  const FrontPlot plot = plot_of(plant, front);
  return fmt::format(
      "<section class='front'><svg viewBox='0 0 {0} {1}' style='max-width:{0}px' tabindex='0' role='img' "
      "aria-label='The front. The arrow keys choose a point.'>{2}</svg>\n"
      "<div class='tools' hidden>{3}<label>Point <input id='point' type='number' min='0' max='{4}' value='{5}'></label>"
      "<span class='hint'>Click near a point, or use the arrow keys. The ring marks your "
      "choice.</span></div></section>\n",
      plot.width, plot.height, plot.svg, buttons, front.points.size() - 1, front.nearest_utopia);
}

std::string point_heading(const Plant& plant, const Front& front, std::size_t point) {
  return escaped(fmt::format("Point {}: {}", point, values_text(plant, front, front.points[point].values)));
}

std::string point_details(const Timeline& timeline) {
  std::string html = findings_html(findings_of(timeline, 0));
  const bool dynamic = has_dynamics(timeline.plant);
  if (dynamic || has_time_ranges(timeline.plant)) {
    const Operations operations(timeline);
    if (dynamic) html += operations.picture().html("Recipes and profiles");
    html += table_html(operations.table());
  }
  return html + tables_html(breakdown_tables(timeline.plant, timeline.breakdown));
}

/// Markup as the numbers of its lines in the catalogue, since most lines recur from point to point.
std::string by_lines(const std::string& markup, Catalogue& lines) {
  std::string numbers;
  for (std::size_t from = 0; from < markup.size();) {
    const std::size_t end = std::min(markup.find('\n', from), markup.size());
    const std::string line = markup.substr(from, end - from);
    numbers +=
        fmt::format("{}{}", numbers.empty() ? "" : ",", lines.number_of(line, [&] { return script_string(line); }));
    from = end + 1;
  }
  return "[" + numbers + "]";
}

/// What assets/front.js needs to show any point.
std::string points_json(const Site& site, const Front& front, Interval window, Legend& legend) {
  Stencils stencils(site, window, legend);
  Catalogue lines;
  std::string details;
  for (const FrontPoint& point : front.points) {
    const Timeline timeline(site, point.schedule);
    stencils.add_chart(timeline);
    details += (details.empty() ? "" : ",") + by_lines(point_details(timeline), lines);
  }
  return fmt::format("{{{},\n\"lines\":{},\n\"details\":[{}]}}", stencils.json(), lines.json(), details);
}

std::string front_page(const Plant& plant, const Front& front, const std::string& chart, const std::string& details,
                       const std::string& points) {
  return html_document(title_of(plant), front_status(front),
                       fmt::format("{}{}<h2 id='chosen' aria-live='polite'>{}</h2>\n{}<div id='details'>{}</div>\n"
                                   "<script type='application/json' id='points'>{}</script>\n",
                                   findings_html(front_findings(plant, front)), chooser_html(plant, front),
                                   point_heading(plant, front, front.nearest_utopia), chart, details, points),
                       kFrontJs);
}

/// A network's points share few marks, so each has its own, as lines of the catalogue.
std::string network_front_page(const Plant& plant, const Front& front, const std::vector<const Schedule*>& schedules) {
  const NetworkViews views = network_views(plant, schedules, front.nearest_utopia);
  Catalogue lines;
  const auto numbered = [&](const std::vector<std::string>& markups) {
    std::string json;
    for (const std::string& markup : markups) json += (json.empty() ? "" : ",") + by_lines(markup, lines);
    return json;
  };
  const std::string charts = numbered(views.marks);
  const std::string details = numbered(views.details);
  return front_page(
      plant, front, views.chart, views.details[front.nearest_utopia],
      fmt::format("{{\"charts\":[{}],\n\"details\":[{}],\n\"lines\":{}}}", charts, details, lines.json()));
}

}  // namespace

std::string summary_text(const Plant& plant, const Front& front) {
  return findings_text(fmt::format("{}: {}, in {:.2f} s", title_of(plant), front_status(front), front.seconds),
                       front_findings(plant, front));
}

std::string chart_svg(const Plant& plant, const Front& front) {
  if (front.points.empty()) return svg_notice(title_of(plant), front_status(front), front_findings(plant, front));
  const FrontPlot plot = plot_of(plant, front);
  return svg_document(title_of(plant), front_status(front), plot.svg, plot.width, plot.height);
}

std::string page_html(const Plant& plant, const Front& front) {
  if (front.points.empty())
    return html_document(title_of(plant), front_status(front), findings_html(front_findings(plant, front)));

  // All points share one time axis, so that a shorter schedule looks shorter.
  std::vector<const Schedule*> schedules;
  schedules.reserve(front.points.size());
  for (const FrontPoint& point : front.points) schedules.push_back(&point.schedule);
  if (is_network(plant)) return network_front_page(plant, front, schedules);
  const Interval window = window_of(plant, schedules);
  const Site site(plant, window.to);
  const Timeline first(site, front.points[front.nearest_utopia].schedule);
  Gantt gantt({{"", &first}}, window);
  const std::string points = points_json(site, front, window, gantt.legend());
  return front_page(plant, front, gantt.html(), point_details(first), points);
}

}  // namespace batchwright
