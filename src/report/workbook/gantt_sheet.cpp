// A Gantt chart of coloured cells, which every spreadsheet program shows and prints alike. A long plan is cut into
// bands, one below the other, so that bars stay wide enough for their labels.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <utility>

#include "report/legend.hpp"
#include "report/palette.hpp"
#include "report/scale.hpp"
#include "report/wording.hpp"
#include "report/workbook/sheets.hpp"

namespace batchwright::report::workbook {
namespace {

using io::tables::text_entry;

constexpr int kMostTicks = 14;
constexpr int kMostBands = 12;
constexpr double kPlotWidth = 130;  ///< In characters: with the names, a landscape page.
constexpr double kPageHeight = 490;
constexpr double kBarHeight = 28;
constexpr double kGapHeight = 4;
constexpr double kAxisRowHeight = 13;
constexpr std::uint32_t kCleaningFill = 0x606060;
constexpr std::uint32_t kClosedFill = 0xE8E8E8;
constexpr std::uint32_t kDownFill = 0xB8B8B8;

/// The least step of the clock that is at least so many seconds.
double clock_step(double least) {
  constexpr double kDay = 86400;
  for (const double step : {60, 300, 600, 1800, 3600, 2 * 3600, 3 * 3600, 4 * 3600, 6 * 3600, 12 * 3600}) {
    if (step >= least) return step;
  }
  return std::ceil(least / kDay) * kDay;
}

Style bar_style(std::uint32_t fill, bool dark) {
  return {.fill = fill,
          .ink = dark ? 0xFFFFFF : Style::kNoColour,
          .size = 7,
          .border = Style::Border::box,
          .centred = true};
}

Style job_style(const Job& job, bool pale) {
  if (job.kind == Job::Kind::cleaning) return bar_style(kCleaningFill, true);
  pale = pale || job.kind == Job::Kind::stay;
  return bar_style(colour_code(job.colour, pale), !pale && is_dark(job.colour));
}

struct Slot {
  const Job* job = nullptr;
  bool waits = false;
  std::uint32_t backdrop = Style::kNoColour;
};

class GanttSheet {
 public:
  GanttSheet(Workbook& book, const Site& site, const GanttAxis& axis)
      : book_(book),
        site_(site),
        axis_(axis),
        slots_(axis.slots_per_tick * axis.ticks_per_band),
        slot_width_(kPlotWidth / slots_) {}

  void draw(const std::vector<Job>& jobs) {
    double name_width = 6;
    std::vector<std::vector<Slot>> lanes;
    for (int vessel = 0; vessel < site_.vessel_count(); ++vessel) {
      const auto first = std::ranges::lower_bound(jobs, vessel, {}, &Job::vessel);
      lanes.push_back(lane_of(vessel, {first, std::ranges::upper_bound(jobs, vessel, {}, &Job::vessel)}));
      name_width = std::clamp(shown_width(text_entry(site_.vessel(vessel).name)), name_width, 24.0);
    }
    book_.set_width(0, 0, name_width);
    // A column is 5 pixels wider than its characters of 7, unless it is narrower than one of them.
    const double pixels = std::round(slot_width_ * 7);
    book_.set_width(1, slots_, pixels < 12 ? pixels / 12 : (pixels - 5) / 7);
    legend(jobs, lanes);
    const int top = row_;
    book_.freeze(top, 1);
    book_.repeat_on_each_page(top);
    used_ = top_height_ = top * kAxisRowHeight;
    for (int band = 0; band < axis_.bands; ++band) draw_band(band, lanes);
    book_.break_pages_before(breaks_);
  }

 private:
  [[nodiscard]] int slot_at(double instant) const {
    return static_cast<int>(std::clamp<double>(std::round((instant - axis_.origin) / axis_.tick * axis_.slots_per_tick),
                                               0, slots_ * axis_.bands));
  }

  [[nodiscard]] std::vector<Slot> lane_of(int vessel, std::span<const Job> jobs) const {
    std::vector<Slot> lane(static_cast<std::size_t>(slots_) * axis_.bands);
    const auto over = [&](Interval during) {
      return std::span(lane).subspan(slot_at(during.from), std::max(0, slot_at(during.to) - slot_at(during.from)));
    };
    for (const Interval& closed : site_.is_tank(vessel) ? Stretches{} : site_.closed(site_.vessel(vessel).calendar)) {
      for (Slot& slot : over(closed)) slot.backdrop = kClosedFill;
    }
    for (const Interval& down : site_.down(vessel)) {
      for (Slot& slot : over(down)) slot.backdrop = kDownFill;
    }
    for (const Job& job : jobs) {
      for (Slot& slot : over(job.during)) slot.job = &job;
      for (Slot& slot : over(job.waiting)) slot.waits = true;
    }
    // What is shorter than a cell gets one where there is room.
    for (const Job& job : jobs) {
      Slot& slot = lane[std::min<std::size_t>(slot_at(job.during.from), lane.size() - 1)];
      if (slot.job == nullptr && (job.kind != Job::Kind::cleaning || job.during.to > job.during.from)) slot.job = &job;
    }
    return lane;
  }

  void legend(const std::vector<Job>& jobs, const std::vector<std::vector<Slot>>& lanes) {
    constexpr std::size_t kMostColours = 24;
    std::map<int, const Job*> colours;
    for (const Job& job : jobs) {
      if (!job.product.empty()) colours.emplace(job.colour, &job);
    }
    std::vector<std::pair<std::string, Style>> keys;
    if (colours.size() > kMostColours) colours.clear();
    keys.reserve(colours.size());
    for (const auto& [colour, job] : colours)
      keys.emplace_back(job->product, bar_style(colour_code(colour, false), is_dark(colour)));
    const auto add_if = [&](const char* name, const Style& style, auto shows) {
      if (std::ranges::any_of(lanes, [&](const auto& lane) { return std::ranges::any_of(lane, shows); }))
        keys.emplace_back(name, style);
    };
    add_if("pale: waiting", bar_style(colour_code(-1, true), false),
           [](const Slot& slot) { return slot.waits || (slot.job != nullptr && slot.job->kind == Job::Kind::stay); });
    add_if("cleaning", bar_style(kCleaningFill, true),
           [](const Slot& slot) { return slot.job != nullptr && slot.job->kind == Job::Kind::cleaning; });
    add_if("closed", {.fill = kClosedFill, .size = 7, .centred = true},
           [](const Slot& slot) { return slot.backdrop == kClosedFill; });
    add_if("down", {.fill = kDownFill, .size = 7, .centred = true},
           [](const Slot& slot) { return slot.backdrop == kDownFill; });
    book_.set_height(row_, kAxisRowHeight);
    book_.write(row_++, 1,
                text_entry(fmt::format("Bars are rounded to cells of {}.",
                                       duration_text(site_.plant(), axis_.tick / axis_.slots_per_tick))),
                io::tables::kNoteStyle);
    int column = 1;
    for (const auto& [name, style] : keys) {
      const int width = std::min(
          slots_, static_cast<int>(std::ceil((kLabelShare * shown_width(text_entry(name)) + 2) / slot_width_)));
      if (column + width > slots_ + 1) {
        ++row_;
        column = 1;
      }
      book_.set_height(row_, kAxisRowHeight);
      book_.write_across(row_, column, column + width - 1, name, style);
      column += width + 1;
    }
    if (!keys.empty()) ++row_;
  }

  void next_row(double height) {
    book_.set_height(row_++, height);
    used_ += height;
  }

  void draw_axis(int band) {
    const Plant& plant = site_.plant();
    const Style style{.size = 8, .border = Style::Border::left, .left = true};
    next_row(kAxisRowHeight);
    std::string last_day;
    for (int tick = 0; tick < axis_.ticks_per_band; ++tick) {
      const double instant = axis_.origin + axis_.tick * (band * axis_.ticks_per_band + tick);
      const int first = 1 + tick * axis_.slots_per_tick;
      const int last = first + axis_.slots_per_tick - 1;
      const std::string day = plant.start ? clock_text(plant, instant, "%a %-d %b") : "";
      if (day != std::exchange(last_day, day))
        book_.write_across(row_, first, last, day,
                           {.size = 8, .border = Style::Border::left, .bold = true, .left = true});
      book_.write_across(row_ + (plant.start ? 1 : 0), first, last,
                         plant.start ? clock_text(plant, instant, "%H:%M") : instant_text(plant, instant), style);
    }
    if (plant.start) next_row(kAxisRowHeight);
    next_row(kAxisRowHeight);
  }

  void draw_backdrop(int slot, const Slot& at) {
    const bool on_tick = slot % axis_.slots_per_tick == 0;
    if (on_tick || at.backdrop != Style::kNoColour)
      book_.write(row_, slot + 1, {},
                  {.fill = at.backdrop, .border = on_tick ? Style::Border::left : Style::Border::none});
  }

  void draw_lane(std::span<const Slot> lane) {
    const Job* labelled = nullptr;
    for (int first = 0, last = 0; first < slots_; first = last + 1) {
      const Slot& slot = lane[first];
      last = first;
      if (slot.job == nullptr) {
        draw_backdrop(first, slot);
        continue;
      }
      while (last + 1 < slots_ && lane[last + 1].job == slot.job && lane[last + 1].waits == slot.waits) ++last;
      const bool fits = kLabelShare * shown_width(text_entry(slot.job->name)) + 0.3 <= (last - first + 1) * slot_width_;
      book_.write_across(row_, first + 1, last + 1, fits && labelled != slot.job ? slot.job->name : "",
                         job_style(*slot.job, slot.waits));
      if (fits) labelled = slot.job;
    }
  }

  void break_page_unless_room(double height) {
    if (used_ + height <= kPageHeight || used_ == top_height_) return;
    breaks_.push_back(row_);
    used_ = top_height_;
  }

  void draw_band(int band, const std::vector<std::vector<Slot>>& lanes) {
    // Lanes get thinner to keep a band on one page, as far as they stay legible.
    const double axis_height = 3 * kAxisRowHeight;
    const double room = (kPageHeight - top_height_ - axis_height) / static_cast<double>(lanes.size());
    const double bar = std::clamp(std::floor(room) - kGapHeight, 11.0, kBarHeight);
    break_page_unless_room(axis_height + static_cast<double>(lanes.size()) * (bar + kGapHeight));
    draw_axis(band);
    for (std::size_t vessel = 0; vessel < lanes.size(); ++vessel) {
      break_page_unless_room(bar + kGapHeight);
      if (used_ == top_height_) draw_axis(band);
      const auto lane = std::span(lanes[vessel]).subspan(static_cast<std::size_t>(band) * slots_, slots_);
      for (int slot = 0; slot < slots_; slot += axis_.slots_per_tick) draw_backdrop(slot, {});
      next_row(kGapHeight);
      book_.write(row_, 0, text_entry(site_.vessel(static_cast<int>(vessel)).name), {.size = 9});
      draw_lane(lane);
      next_row(bar);
    }
  }

  static constexpr double kLabelShare = 0.72;  ///< A label's letter, of a column's character.

  Workbook& book_;
  const Site& site_;
  const GanttAxis& axis_;
  int slots_;  ///< In a band.
  double slot_width_;
  int row_ = 0;
  double used_ = 0;  ///< Of the page.
  double top_height_ = 0;
  std::vector<int> breaks_;
};

}  // namespace

GanttAxis gantt_axis(const Plant& plant, const std::vector<Job>& jobs) {
  // The middle bar should take about this share of a band's width.
  constexpr double kBarShare = 1.0 / 20;
  Interval window{jobs.empty() ? 0 : HUGE_VAL, 0};
  std::vector<double> lengths;
  for (const Job& job : jobs) {
    window = {std::min(window.from, job.during.from), std::max(window.to, job.during.to)};
    if (job.kind == Job::Kind::work && job.during.to > job.during.from)
      lengths.push_back(job.during.to - job.during.from);
  }
  const double span = window.to > window.from + kTolerance ? window.to - window.from : 1;
  std::ranges::sort(lengths);
  const double bands =
      lengths.empty() ? 1
                      : std::clamp<double>(std::round(span * kBarShare / lengths[lengths.size() / 2]), 1, kMostBands);
  const double least = span / (bands * kMostTicks - 1);
  const double scale = seconds_per(plant.time_unit);
  GanttAxis axis{.tick = plant.start ? clock_step(least * scale) / scale : round_step(least),
                 .slots_per_tick = plant.start ? 12 : 10};
  // With dates, ticks count from a midnight.
  const double offset =
      plant.start
          ? static_cast<double>((*plant.start - std::chrono::floor<std::chrono::days>(*plant.start)).count()) / scale
          : 0;
  axis.origin = std::floor((window.from + offset) / axis.tick + 1e-9) * axis.tick - offset;
  const int ticks = std::max(1, static_cast<int>(std::ceil((window.from + span - axis.origin) / axis.tick - 1e-9)));
  axis.bands = (ticks + kMostTicks - 1) / kMostTicks;
  axis.ticks_per_band = (ticks + axis.bands - 1) / axis.bands;
  // Few ticks leave room for finer cells.
  if (2 * axis.ticks_per_band <= kMostTicks) axis.slots_per_tick *= 2;
  return axis;
}

void add_gantt(Workbook& book, const Site& site, const std::vector<Job>& jobs, const GanttAxis& axis) {
  book.add_sheet("Gantt", /*landscape=*/true);
  book.hide_grid();
  GanttSheet(book, site, axis).draw(jobs);
}

}  // namespace batchwright::report::workbook
