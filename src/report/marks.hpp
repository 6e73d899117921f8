#pragma once

// What a Gantt chart shows, apart from how it is drawn. Rows are the site's vessels, and then its resources.

#include <vector>

#include "report/timeline.hpp"

namespace batchwright::report {

/// In the order of the legend.
enum class Kind : int {
  prepare,
  load,
  process,
  wait,
  unload,
  pause,
  tank,
  share,  ///< Stands for many tasks: the share of the time that the row is busy, and its main product.
  cleaning,
  closed,
  down,
  demand,
  capacity,
  rate,  ///< Of a continuous run, as a share of its highest.
  hold,
  delivery,
  shipment,
  late,
  now,
  moved,
  added,
  dropped,
};

struct Mark {
  Kind kind = Kind::process;
  int row = 0;
  Interval during;
  int batch = -1;    ///< For a cleaning, the batch next to it, if any.
  int product = -1;  ///< For a cleaning, the product ahead of it; -1 is idle.
  int stage = -1;
  int next_product = -1;  ///< Of a cleaning.
  int method = -1;        ///< Of a cleaning.
  double level = 0;       ///< A share, or an amount of a resource.
};
using Marks = std::vector<Mark>;

/// Closed hours, downtime and capacity.
Marks backdrop_of(const Site& site, Interval window);

/// Tasks, tank stays, cleanings, resource load, and late orders on top.
Marks marks_of(const Timeline& timeline);

/// More marks than this make a chart slow to open, and are too thin to see.
inline constexpr std::size_t kMostMarks = 40000;

/// The marks as a few hundred columns for each row: the share that is busy, and the mean load and capacity.
Marks condensed(const Marks& marks, Interval window);

}  // namespace batchwright::report
