// The workbook of a plan, and its summary.

#include <algorithm>
#include <cmath>
#include <utility>

#include "batchwright/pareto.hpp"
#include "batchwright/solve.hpp"
#include "batchwright/tables.hpp"
#include "io/notation.hpp"
#include "report/findings.hpp"
#include "report/network/reports.hpp"
#include "report/operations.hpp"
#include "report/wording.hpp"
#include "report/workbook/sheets.hpp"

namespace batchwright::report::workbook {
namespace {

using io::tables::number_entry;
using io::tables::text_entry;

void add_summary(Workbook& book, const Plant& plant, const Schedule& schedule, const Findings& findings) {
  constexpr double kTextWidth = 72;
  constexpr double kLineHeight = 13.5;
  constexpr std::size_t kMostSentences = 20;
  book.add_sheet("Summary", /*landscape=*/false);
  book.hide_grid();
  book.set_width(0, 0, 22);
  book.set_width(1, 1, kTextWidth);
  book.write(0, 0, text_entry(title_of(plant)), io::tables::kTitleStyle);
  int row = 2;
  const auto add = [&](const std::string& topic, const Entry& value, std::string_view shows = {}) {
    book.write(row, 0, text_entry(topic), {.bold = true, .wraps = true});
    book.write(row, 1, value, {.shows = shows, .wraps = true, .left = true});
    book.set_height(row++, std::max(1.0, std::ceil(shown_width(value) / kTextWidth)) * kLineHeight + 3);
  };
  add("Status", text_entry(status_text(schedule)));
  if (plant.start) add("Start", io::tables::instant_entry(plant, 0));
  for (const Finding& finding : findings) {
    std::string topic = finding.topic;
    if (!finding.headline.empty()) {
      add(std::exchange(topic, ""),
          text_entry(finding.headline +
                     (finding.detail.empty() ? "" : " (" + finding.detail + finding.more_detail + ")")));
    }
    for (std::size_t i = 0; i < std::min(finding.items.size(), kMostSentences); ++i)
      add(std::exchange(topic, ""), text_entry(finding.items[i]));
  }
  ++row;
  book.write(row, 0, text_entry("metric"), io::tables::kHeadingStyle);
  book.write(row++, 1, text_entry("value"), io::tables::kHeadingStyle);
  for (const auto& [name, value] : schedule.metrics)
    add(metric_heading(plant, name), number_entry(io::tidied(value)), value == std::round(value) ? "" : "0.0###");
  const std::string edited = plant.tasks.empty() ? "Tasks" : "Runs";
  book.write(row + 1, 0,
             text_entry("To try a change, edit " + edited +
                        " and Cleanings, and run batchwright check. The other sheets do not follow an edit."),
             io::tables::kNoteStyle);
}

void add_plan(Workbook& book, const Plant& plant, const Result& result) {
  constexpr std::size_t kMostReasons = 5;
  const Schedule& schedule = result.schedule;
  Findings findings = outcome_of(plant, schedule);
  const Site site(plant, last_end(schedule));
  std::vector<Listing> listings;
  if (plant.tasks.empty()) {
    const Timeline timeline(site, schedule);
    append(findings, flexibility_of(plant, result));
    append(findings, findings_of(timeline, kMostReasons));
    append(findings, notes_of(result.notes));
    listings = sequential_listings(timeline);
  } else {
    findings = network_summary(plant, result);
    listings = network_listings(plant, schedule);
  }
  add_summary(book, plant, schedule, findings);
  const std::vector<Job> jobs = jobs_of(site, schedule);
  const GanttAxis axis = gantt_axis(plant, jobs);
  add_gantt(book, Site(plant, axis.end()), jobs, axis);
  for (const Listing& listing : listings) book.add(listing);
  add_work_lists(book, site, jobs);
}

Listing points_of(const Plant& plant, const Front& front) {
  Listing points{"Front", {{"point"}}};
  for (const std::string& name : front.objectives) points.labels.push_back({metric_heading(plant, name)});
  points.labels.push_back({"remark", io::tables::Label::Holds::names});
  for (std::size_t i = 0; i < front.points.size(); ++i) {
    std::vector<Entry>& row = points.rows.emplace_back(1, number_entry(static_cast<double>(i)));
    for (const double value : front.points[i].values) row.push_back(number_entry(io::tidied(value)));
    row.push_back(text_entry(i == front.nearest_utopia        ? "nearest the utopia; the other sheets show it"
                             : i == front.farthest_from_nadir ? "farthest from the nadir"
                                                              : ""));
  }
  return points;
}

}  // namespace
}  // namespace batchwright::report::workbook

namespace batchwright {

std::string plan_xlsx(const Plant& plant, const Result& result) {
  io::tables::Workbook book(report::title_of(plant));
  report::workbook::add_plan(book, plant, result);
  return book.bytes();
}

std::string plan_xlsx(const Plant& plant, const Front& front) {
  io::tables::Workbook book(report::title_of(plant));
  book.add(report::workbook::points_of(plant, front));
  if (!front.points.empty())
    report::workbook::add_plan(book, plant, {front.points[front.nearest_utopia].schedule, front.notes});
  return book.bytes();
}

}  // namespace batchwright
