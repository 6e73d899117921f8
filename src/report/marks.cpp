#include "report/marks.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace batchwright::report {
namespace {

constexpr int kColumns = 300;

bool lasts(Interval during) { return during.to > during.from + kTolerance; }

void add_task(const Timeline& timeline, int unit, int batch, int stage, Marks& marks) {
  const Task& task = timeline.task(batch, stage);
  const std::size_t before = marks.size();
  const auto add = [&](Kind kind, Interval during) {
    if (lasts(during)) marks.push_back({kind, unit, during, batch, timeline.products[batch], stage});
  };
  add(Kind::prepare, {task.start, task.load});
  add(Kind::load, {task.load, task.process});
  for (const Interval& run : timeline.running(batch, stage)) add(Kind::process, run);
  for (const Interval& pause : timeline.pauses(batch, stage)) add(Kind::pause, pause);
  add(Kind::wait, {task.process_end, task.unload});
  add(Kind::unload, {task.unload, task.end});
  if (marks.size() == before) {
    marks.push_back({Kind::process, unit, {task.start, task.start}, batch, timeline.products[batch], stage});
  }
}

void add_vessel(const Timeline& timeline, int vessel, Marks& marks) {
  const Site& site = timeline.site;
  const VesselLog& log = timeline.logs[vessel];
  for (const Wash& wash : log.washes) {
    const Cleaning& cleaning = timeline.schedule.cleanings[wash.cleaning];
    const int beside = log.stays.empty() ? -1 : log.stays[std::max(0, wash.ahead_of - 1)].batch;
    marks.push_back({Kind::cleaning,
                     vessel,
                     {wash.start, wash.end},
                     beside,
                     site.product_index(cleaning.from),
                     -1,
                     site.product_index(cleaning.to),
                     site.method_index(cleaning.method)});
  }
  for (const Stay& stay : log.stays) {
    if (log.is_tank) {
      marks.push_back(
          {Kind::tank, vessel, {stay.start, stay.end}, stay.batch, timeline.products[stay.batch], stay.first_stage});
      continue;
    }
    for (int stage = stay.first_stage; stage <= stay.last_stage; ++stage)
      add_task(timeline, vessel, stay.batch, stage, marks);
  }
}

void add_levels(Kind kind, int row, const std::vector<Level>& levels, double Level::*amount, Marks& marks) {
  const Level* previous = nullptr;
  for (const Level& level : levels) {
    if (level.*amount > 0) {
      if (previous == nullptr || previous->*amount != level.*amount) {
        marks.push_back({.kind = kind, .row = row, .during = level.during, .level = level.*amount});
      }
      marks.back().during.to = level.during.to;
    }
    previous = &level;
  }
}

/// Product -> the mean level of its marks in a column.
using Column = std::map<int, double>;

void spread_over(std::vector<Column>& columns, const Mark& mark, double level, Interval window) {
  const double scale = kColumns / (window.to - window.from);
  const double from = std::max(0.0, (mark.during.from - window.from) * scale);
  const double to = std::min<double>(kColumns, (mark.during.to - window.from) * scale);
  for (auto column = static_cast<int>(from); column < to; ++column) {
    columns[column][mark.product] += level * (std::min<double>(to, column + 1) - std::max<double>(from, column));
  }
}

}  // namespace

Marks backdrop_of(const Site& site, Interval window) {
  Marks marks;
  for (int vessel = 0; vessel < site.vessel_count(); ++vessel) {
    const auto add = [&](Kind kind, const Stretches& stretches) {
      for (const Interval& stretch : within(stretches, window)) marks.push_back({kind, vessel, stretch});
    };
    if (!site.is_tank(vessel)) add(Kind::closed, site.closed(site.vessel(vessel).calendar));
    add(Kind::down, site.down(vessel));
  }
  for (int resource = 0; resource < std::ssize(site.plant().resources); ++resource) {
    add_levels(Kind::capacity, site.vessel_count() + resource, levels_of({}, site.capacity(resource)), &Level::capacity,
               marks);
  }
  std::erase_if(marks,
                [&](const Mark& mark) { return mark.during.to <= window.from || mark.during.from >= window.to; });
  return marks;
}

Marks marks_of(const Timeline& timeline) {
  Marks marks;
  const int vessels = timeline.site.vessel_count();
  for (int vessel = 0; vessel < vessels; ++vessel) add_vessel(timeline, vessel, marks);
  for (int resource = 0; resource < std::ssize(timeline.levels); ++resource) {
    add_levels(Kind::demand, vessels + resource, timeline.levels[resource], &Level::load, marks);
  }
  for (const Delivery& delivery : timeline.deliveries) {
    if (delivery.late_by == 0) continue;
    const int unit = timeline.site.vessel_index(timeline.schedule.batches[delivery.last_batch].tasks.back().unit);
    marks.push_back({Kind::late,
                     unit,
                     {delivery.complete - delivery.late_by, delivery.complete},
                     delivery.last_batch,
                     timeline.products[delivery.last_batch]});
  }
  return marks;
}

Marks condensed(const Marks& marks, Interval window) {
  const double step = (window.to - window.from) / kColumns;
  Marks result;
  std::map<std::pair<Kind, int>, std::vector<Column>> rows;
  for (const Mark& mark : marks) {
    const bool is_work = mark.kind <= Kind::cleaning && mark.kind != Kind::wait && mark.kind != Kind::pause;
    if (is_work || mark.kind == Kind::demand || mark.kind == Kind::capacity) {
      auto& columns = rows.try_emplace({is_work ? Kind::share : mark.kind, mark.row}, kColumns).first->second;
      spread_over(columns, mark, is_work ? 1 : mark.level, window);
    } else if ((mark.kind == Kind::closed || mark.kind == Kind::down) && mark.during.to - mark.during.from > step / 2) {
      result.push_back(mark);
    }
  }
  for (const auto& [key, columns] : rows) {
    for (int index = 0; index < kColumns; ++index) {
      Mark mark{key.first, key.second, {window.from + index * step, window.from + (index + 1) * step}};
      for (const auto& [product, level] : columns[index]) mark.level += level;
      for (const auto& [product, level] : columns[index]) {
        if (level > mark.level / 2) mark.product = product;
      }
      if (mark.level > 0) result.push_back(mark);
    }
  }
  return result;
}

}  // namespace batchwright::report
