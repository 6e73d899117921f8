#include "report/gantt.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "report/document.hpp"
#include "report/escape.hpp"
#include "report/painter.hpp"

namespace batchwright::report {
namespace {

// Up to so many batches, a page opens on the whole schedule: a glance is worth more than the labels.
constexpr std::size_t kMostAtAGlance = 100;

// All in pixels.
constexpr int kHeadingHeight = 28;
constexpr double kLeastWidth = 1080;
constexpr double kMostWidth = 8000;
constexpr double kLabelledTask = 30;
constexpr double kMostPerBatch = 60;  // Brief tasks, such as pumping, must not stretch a small chart.
constexpr std::string_view kCondensedNote = "Too many tasks to draw one by one: each column shows how busy its row is.";

/// Three quarters of all processing time is spent in tasks that are at least this long; 0 if there is none.
double typical_length(const Marks& marks) {
  std::vector<double> lengths;
  double total = 0;
  for (const Mark& mark : marks) {
    if (mark.kind == Kind::process) total += lengths.emplace_back(mark.during.to - mark.during.from);
  }
  std::sort(lengths.begin(), lengths.end());
  double shorter = 0;
  for (const double length : lengths) {
    shorter += length;
    if (shorter >= total / 4) return length;
  }
  return 0;
}

std::string now_line(const Scale& scale, double now, int bottom) {
  return fmt::format(
      "<line class='now' x1='{0}' x2='{0}' y1='{1}' y2='{2}'/><text class='label haloed bold' x='{0}' "
      "y='{3}'>now</text>\n",
      scale.x(now), kAxisHeight + 16, bottom + 3, kAxisHeight + 12);
}

}  // namespace

Interval window_of(const Plant& plant, const std::vector<const Schedule*>& schedules) {
  double end = plant.progress ? plant.progress->now : 0;
  for (const Schedule* schedule : schedules) end = std::max(end, last_end(*schedule));
  if (end <= 0) return {0, 1};
  double begin = plant.progress ? plant.progress->now : end;
  for (const Schedule* schedule : schedules) {
    for (const Cleaning& cleaning : schedule->cleanings) begin = std::min(begin, cleaning.start);
    for (const Batch& batch : schedule->batches) {
      for (const Task& task : batch.tasks) begin = std::min(begin, task.start);
    }
  }
  // A long empty lead-in is left out.
  const double margin = 0.015 * (end - begin);
  return begin > end / 2 && margin > 0 ? Interval{begin - margin, end + margin} : Interval{0, 1.015 * end};
}

Gantt::Gantt(std::vector<Panel> panels, Interval window)
    : panels_(std::move(panels)), window_(window), legend_(panels_.back().timeline->site) {
  std::size_t count = 0;
  for (const Panel& panel : panels_) {
    Marks& marks = marks_.emplace_back(marks_of(*panel.timeline));
    marks.insert(marks.end(), panel.highlights.begin(), panel.highlights.end());
    count += marks.size() + backdrops_.emplace_back(backdrop_of(panel.timeline->site, window)).size();
  }
  condensed_ = count > kMostMarks;
  for (std::vector<Marks>* layer : {&backdrops_, &marks_}) {
    for (Marks& marks : *layer) {
      if (condensed_) marks = condensed(marks, window);
      for (const Mark& mark : marks) legend_.note(mark);
    }
  }
  if (plant().progress) legend_.note({Kind::now});
  const double typical = typical_length(marks_.back());
  const double wanted = typical > 0 ? Scale(window, {}).needs(kLabelledTask, typical) : 0;
  const auto batches = static_cast<double>(panels_.back().timeline->products.size());
  natural_width_ = std::round(std::clamp(std::min(wanted, batches * kMostPerBatch), kLeastWidth, kMostWidth));
}

Gantt::Parts Gantt::parts(std::optional<double> pixels) const {
  const Scale scale(window_, pixels);
  Parts parts;
  std::string backdrop;
  std::string marks;
  int top = kAxisHeight;
  for (std::size_t index = 0; index < panels_.size(); ++index) {
    const Panel& panel = panels_[index];
    const Painter painter(panel.timeline->site, scale);
    if (!panel.heading.empty() || plant().progress) top += kHeadingHeight;
    const std::string heading =
        panel.heading.empty() ? "" : fmt::format("<text class='name heading' y='-7'>{}</text>", escaped(panel.heading));
    const Schedule& schedule = panel.timeline->schedule;
    const std::string moved_down = fmt::format("transform='translate(0 {})'", top);
    parts.names += fmt::format("<g {}>{}{}</g>", moved_down, heading, painter.names());
    backdrop += fmt::format("<g {}>{}{}</g>", moved_down, painter.paint(backdrops_[index], schedule), painter.rules());
    marks += fmt::format("<g class='marks' {}>\n{}</g>", moved_down, painter.paint(marks_[index], schedule));
    const double widest = std::max(painter.names_width(), text_width(panel.heading, 15));
    parts.names_width = std::max(parts.names_width, static_cast<int>(widest) + 12);
    top += painter.height();
  }
  const Axis axis = axis_of(plant(), scale, top);
  parts.plot = axis.grid + axis.labels + "\n" + backdrop + marks;
  if (const std::optional<Progress>& progress = plant().progress) parts.plot += now_line(scale, progress->now, top);
  parts.names = fmt::format("<g transform='translate({} 0)'>{}</g>", parts.names_width - 8, parts.names);
  parts.height = top + kAxisHeight + (plant().start ? 0 : -12);
  return parts;
}

std::string Gantt::svg(const std::string& title, const std::string& subtitle) const {
  const Parts chart = parts(natural_width_);
  int legend_height = 0;
  const std::string legend = legend_.svg(std::min(natural_width_, 1500.0), legend_height);
  const std::string body = fmt::format(
      "{0}{1}<svg x='{2}' width='{3}' height='{4}' overflow='visible'>\n{5}</svg>\n<g transform='translate({6} "
      "{7})'>{8}</g>",
      legend_.definitions(), chart.names, chart.names_width, natural_width_, chart.height, chart.plot,
      chart.names_width - 5, chart.height + 6, legend);
  return svg_document(title, condensed_ ? fmt::format("{}. {}", subtitle, kCondensedNote) : subtitle, body,
                      chart.names_width + natural_width_, chart.height + 6 + legend_height);
}

std::string Gantt::html() const {
  const Parts chart = parts(std::nullopt);
  const bool is_wide = !condensed_ && panels_.back().timeline->products.size() > kMostAtAGlance;
  return fmt::format(
      "<section class='gantt'><style>{0}</style>\n"
      "<div class='tools' hidden><button id='zoom-out' aria-label='Zoom out'>&minus;</button>"
      "<button id='zoom-in' aria-label='Zoom in'>+</button><button id='zoom-fit'>Fit</button>"
      "<label>Follow <input id='follow' type='search' placeholder='batch or order'></label>"
      "<span class='hint'>Click a bar to follow its batch. Ctrl and the wheel zoom.</span></div>\n{1}"
      "<div class='sheet'><svg class='names' width='{2}' height='{3}'>{4}</svg>\n"
      "<div class='scroll' tabindex='0'><div class='plot' data-widest='{5}'{6}>"
      "<svg width='100%' height='{3}' role='img' aria-label='Gantt "
      "chart'>{7}{8}</svg></div></div></div>\n{9}</section>\n",
      Scale::zoom_css(), condensed_ ? fmt::format("<p class='hint'>{}</p>", kCondensedNote) : "", chart.names_width,
      chart.height, chart.names, Scale::kWidest, is_wide ? fmt::format(" style='width:{}px'", natural_width_) : "",
      legend_.definitions(), chart.plot, legend_.html());
}

}  // namespace batchwright::report
