#pragma once

// A whole Gantt chart: one or more schedules over one time axis.

#include <optional>
#include <string>
#include <vector>

#include "report/legend.hpp"
#include "report/sheet.hpp"

namespace batchwright::report {

/// The time that a chart of these schedules shows, with a margin.
Interval window_of(const Plant& plant, const std::vector<const Schedule*>& schedules);

struct Panel {
  std::string heading;  ///< May be empty.
  const Timeline* timeline = nullptr;
  Marks highlights;  ///< Drawn over the schedule's own marks.
};

class Gantt {
 public:
  /// The last panel's plant gives the dates, the legend and `now`.
  Gantt(std::vector<Panel> panels, Interval window);

  /// To note marks that a page draws later.
  Legend& legend() { return legend_; }

  /// A picture of its own.
  [[nodiscard]] std::string svg(const std::string& title, const std::string& subtitle, const Picture& below = {}) const;
  /// A section of a page. A panel's own marks are in a group of the class `marks`.
  [[nodiscard]] std::string html() const;

 private:
  [[nodiscard]] Sheet parts(std::optional<double> pixels) const;
  [[nodiscard]] const Plant& plant() const { return panels_.back().timeline->plant; }

  std::vector<Panel> panels_;
  Interval window_;
  std::vector<Marks> backdrops_;  ///< By panel.
  std::vector<Marks> marks_;      ///< By panel.
  Legend legend_;
  bool condensed_ = false;
  double natural_width_ = 0;  ///< The pixels at which most tasks have room for a label.
};

}  // namespace batchwright::report
