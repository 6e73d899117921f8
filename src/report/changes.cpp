#include "report/changes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/wording.hpp"

namespace batchwright::report {
namespace {

/// The farthest moves first.
std::vector<MovedTask> by_distance(std::vector<MovedTask> moved) {
  std::stable_sort(moved.begin(), moved.end(), [](const MovedTask& a, const MovedTask& b) {
    return std::abs(a.new_start - a.old_start) > std::abs(b.new_start - b.old_start) + kTolerance;
  });
  return moved;
}

std::string move_text(const Plant& plant, const MovedTask& task) {
  const double shift = task.new_start - task.old_start;
  std::vector<std::string> parts;
  if (std::abs(shift) > kTolerance)
    parts.push_back(duration_text(plant, std::abs(shift)) + (shift > 0 ? " later" : " earlier"));
  if (task.new_unit != task.old_unit) parts.push_back(fmt::format("on {} instead of {}", task.new_unit, task.old_unit));
  if (task.overtakes) parts.emplace_back("ahead of a task that it followed");
  return listed(parts);
}

}  // namespace

Finding moved_finding(const Plant& plant, const Changes& changes, std::size_t most_items) {
  if (changes.moved.empty()) return {"Moved", "nothing"};
  Finding finding{"Moved", counted(changes.moved.size(), "task", "tasks"),
                  fmt::format("{} by {} in all, {}, {}", counted(changes.moved_starts, "start", "starts"),
                              duration_text(plant, changes.moved_time),
                              counted(changes.changed_units, "change of unit", "changes of unit"),
                              counted(changes.changed_orders, "change of order", "changes of order"))};
  if (changes.price != 0) finding.detail += "; at your prices, " + number(changes.price, 4);
  for (const MovedTask& task : by_distance(changes.moved)) {
    if (finding.items.size() == most_items) break;
    finding.items.push_back(fmt::format("{} stage {} starts at {}: {}", task.batch, task.stage,
                                        instant_text(plant, task.new_start), move_text(plant, task)));
    finding.total = changes.moved.size();
  }
  return finding;
}

Finding effect_finding(const Plant& plant, const Metrics& before, const Schedule& after, std::size_t were_late,
                       std::size_t are_late) {
  const std::string objective = after.objective ? after.objective->name : plant.objective;
  const auto change = [&](const std::string& metric) {
    const auto was = before.find(metric);
    const auto is = after.metrics.find(metric);
    if (was == before.end() || is == after.metrics.end()) return std::string();
    const std::string from = metric_text(plant, metric, was->second);
    const std::string to = metric_text(plant, metric, is->second);
    return from == to ? "" : fmt::format("{} from {} to {}", metric, from, to);
  };
  std::vector<std::string> others;
  for (const std::string metric : {"makespan", "tardiness", "cost", "profit", "impact"}) {
    if (metric != objective && !change(metric).empty()) others.push_back(change(metric));
  }
  if (were_late != are_late) others.push_back(fmt::format("late orders from {} to {}", were_late, are_late));
  return {"Effect", change(objective).empty() ? objective + " unchanged" : change(objective), listed(others)};
}

Table moves_table(const Plant& plant, const Changes& changes) {
  Table table{"Moved tasks",
              {{"Batch", false}, {"Stage"}, {"Unit", false}, {"Old start"}, {"New start"}, {"Change", false}}};
  for (const MovedTask& task : by_distance(changes.moved)) {
    table.rows.push_back({{task.batch, std::to_string(task.stage), task.new_unit, instant_text(plant, task.old_start),
                           instant_text(plant, task.new_start), move_text(plant, task)},
                          false,
                          task.batch});
  }
  return table;
}

}  // namespace batchwright::report
