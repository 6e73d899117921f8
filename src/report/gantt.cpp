#include "report/gantt.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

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

Sheet Gantt::parts(std::optional<double> pixels) const {
  const Scale scale(window_, pixels);
  Sheet parts;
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

std::string Gantt::svg(const std::string& title, const std::string& subtitle, const Picture& below) const {
  return sheet_svg(parts(natural_width_), natural_width_, legend_, title,
                   condensed_ ? fmt::format("{}. {}", subtitle, kCondensedNote) : subtitle, below);
}

std::string Gantt::html() const {
  const bool is_wide = !condensed_ && panels_.back().timeline->products.size() > kMostAtAGlance;
  return sheet_html(parts(std::nullopt), legend_,
                    {.note = std::string(condensed_ ? kCondensedNote : ""), .width = is_wide ? natural_width_ : 0});
}

}  // namespace batchwright::report
