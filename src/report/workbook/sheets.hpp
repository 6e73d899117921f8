#pragma once

// The sheets of a plan's workbook. `check` reads Tasks, Set-points, Cleanings, Runs, Rates, Holds and Shipments back,
// by the headings of io/tables/forms/files.cpp.

#include <optional>
#include <string>
#include <vector>

#include "io/tables/workbook.hpp"
#include "report/timeline.hpp"

namespace batchwright::report::workbook {

using io::tables::Entry;
using io::tables::Listing;
using io::tables::Style;
using io::tables::Workbook;

/// Tasks, Orders, Cleanings and Set-points. Those with no rows are left out, but for Tasks.
std::vector<Listing> sequential_listings(const Timeline& timeline);
/// Runs, Rates, Holds, Shipments and Cleanings, likewise.
std::vector<Listing> network_listings(const Plant& plant, const Schedule& schedule);

/// Something that keeps a vessel for a while, whatever the kind of plant.
struct Job {
  enum class Kind { work, stay, cleaning };

  Kind kind = Kind::work;
  int vessel = 0;
  Interval during;
  Interval waiting;  ///< The part in which a finished batch only waits.
  int colour = -1;
  std::string name;  ///< The batch, or a network's task or material.
  std::string product;
  std::string what;
  std::optional<double> amount;
  std::string remark;
};

/// By vessel, and then by time.
std::vector<Job> jobs_of(const Site& site, const Schedule& schedule);

/// A page for each vessel that has anything to do.
void add_work_lists(Workbook& book, const Site& site, const std::vector<Job>& jobs);

/// The stretch that the Gantt sheet shows: whole steps of its axis, from before the first job to after the last.
struct GanttAxis {
  double origin = 0;
  double tick = 1;
  int slots_per_tick = 1;
  int ticks_per_band = 1;
  int bands = 1;

  [[nodiscard]] double end() const { return origin + tick * ticks_per_band * bands; }
};
GanttAxis gantt_axis(const Plant& plant, const std::vector<Job>& jobs);
/// The site's calendars must reach to the axis's end.
void add_gantt(Workbook& book, const Site& site, const std::vector<Job>& jobs, const GanttAxis& axis);

}  // namespace batchwright::report::workbook
