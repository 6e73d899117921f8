#include "io/set_points.hpp"

#include <algorithm>
#include <optional>

#include "batchwright/recipe.hpp"
#include "plant/calendar.hpp"

namespace batchwright {
namespace io {
namespace {

template <class Visit>
void for_each_setting(const Task& task, bool with_controls, std::size_t point, Visit visit) {
  for (const auto& [name, value] : task.conditions) visit(name, value);
  if (!task.profile) return;
  for (const auto& [name, value] : task.profile->decisions) visit(name, value);
  for (const auto& [name, values] : task.profile->controls) {
    if (with_controls && point < values.size()) visit(name, values[point]);
  }
}

/// Turns time into processing into instants, which differ by the hours in which the unit is closed.
class ProcessClock {
 public:
  ProcessClock(const Plant& plant, const Schedule& schedule) {
    double until = 0;
    for (const Batch& batch : schedule.batches) {
      for (const Task& task : batch.tasks) until = std::max(until, task.process_end);
    }
    for (const Unit& unit : plant.units) {
      const auto calendar = std::ranges::find(plant.calendars, unit.calendar, &Calendar::name);
      if (calendar != plant.calendars.end()) open_[unit.name] = open_stretches(plant, *calendar, until + 1);
    }
  }

  [[nodiscard]] double instant(const Task& task, double elapsed) const {
    const auto open = open_.find(task.unit);
    if (open == open_.end()) return task.process + elapsed;
    const auto end = open->second.end();
    for (auto stretch = std::ranges::lower_bound(open->second, task.process, {}, &Interval::to); stretch != end;
         ++stretch) {
      const double from = std::max(stretch->from, task.process);
      if (from + elapsed <= stretch->to + 1e-9) return std::min(from + elapsed, task.process_end);
      elapsed -= stretch->to - from;
    }
    return task.process_end;
  }

 private:
  std::map<std::string_view, std::vector<Interval>> open_;
};

}  // namespace

SettingColumns::SettingColumns(const Schedule& schedule, bool with_controls) : with_controls_(with_controls) {
  for (const Batch& batch : schedule.batches) {
    for (const Task& task : batch.tasks) {
      for_each_setting(task, with_controls, 0, [&](std::string_view name, double) {
        if (columns_.try_emplace(name, names_.size()).second) names_.push_back(name);
      });
    }
  }
}

/// The prefix keeps a condition called `time` or `unit` apart from the file's own columns.
void SettingColumns::write_headings(CsvTable& table) const {
  for (const std::string_view name : names_) table.text("set_" + std::string(name));
}

void SettingColumns::write_cells(CsvTable& table, const Task* task, std::size_t point) const {
  std::vector<std::optional<double>> cells(names_.size());
  if (task != nullptr) {
    for_each_setting(*task, with_controls_, point,
                     [&](std::string_view name, double value) { cells[columns_.at(name)] = value; });
  }
  for (const auto cell : cells) table.number(cell);
}

}  // namespace io

std::string set_points_csv(const Plant& plant, const Schedule& schedule) {
  const io::SettingColumns settings(schedule, true);
  const io::ProcessClock clock(plant, schedule);
  io::CsvTable table;
  for (const char* name : {"batch", "product", "stage", "unit", "elapsed", "instant"}) table.text(name);
  if (plant.start) table.text("date");
  settings.write_headings(table);
  table.end_row();
  const std::vector<double> at_start{0};
  for (const Batch& batch : schedule.batches) {
    for (std::size_t stage = 0; stage < batch.tasks.size(); ++stage) {
      const Task& task = batch.tasks[stage];
      if (!task.profile && task.conditions.empty()) continue;
      const std::vector<double>& times =
          task.profile && !task.profile->controls.empty() ? task.profile->time : at_start;
      for (std::size_t point = 0; point < times.size(); ++point) {
        const double instant = clock.instant(task, times[point]);
        table.text(batch.id);
        table.text(batch.product);
        table.number(stage + 1);
        table.text(task.unit);
        table.number(times[point]);
        table.number(instant);
        if (plant.start) table.date(instant, *plant.start, plant.time_unit);
        settings.write_cells(table, &task, point);
        table.end_row();
      }
    }
  }
  return table.finish();
}

}  // namespace batchwright
