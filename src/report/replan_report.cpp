// The reports of a replanning: what moved, what it cost, and the schedules before and after.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <unordered_map>

#include "batchwright/report.hpp"
#include "report/details.hpp"
#include "report/document.hpp"
#include "report/gantt.hpp"
#include "report/table.hpp"
#include "report/terminal.hpp"
#include "report/wording.hpp"

namespace batchwright {

using namespace report;

namespace {

/// Both schedules, laid out over one window.
struct Comparison {
  Comparison(const Plant& plant, const Schedule& running, const Replan& replan)
      : window(window_of(replan.plant, {&running, &replan.result.schedule})),
        old_site(plant, window.to),
        new_site(replan.plant, window.to),
        before(old_site, running),
        after(new_site, replan.result.schedule) {}

  Interval window;
  Site old_site;
  Site new_site;
  Timeline before;
  Timeline after;
};

/// Outlines the moved tasks, and every task of the batches that only this schedule has.
Marks highlights_of(const Timeline& timeline, const Changes& changes, const std::vector<std::string>& alone,
                    Kind kind) {
  std::unordered_map<std::string_view, int> batches;
  for (int batch = 0; batch < std::ssize(timeline.products); ++batch)
    batches[timeline.schedule.batches[batch].id] = batch;
  Marks marks;
  const auto outline = [&](Kind as, int batch, int stage) {
    const Task& task = timeline.task(batch, stage);
    marks.push_back(
        {as, timeline.site.vessel_index(task.unit), {task.start, task.end}, batch, timeline.products[batch], stage});
  };
  for (const MovedTask& task : changes.moved) {
    if (const auto batch = batches.find(task.batch); batch != batches.end())
      outline(Kind::moved, batch->second, task.stage - 1);
  }
  for (const std::string& id : alone) {
    const auto batch = batches.find(id);
    if (batch == batches.end()) continue;
    for (int stage = 0; stage < std::ssize(timeline.product_of(batch->second).recipe); ++stage)
      outline(kind, batch->second, stage);
  }
  return marks;
}

Gantt chart_of(const Comparison& both, const Changes& changes) {
  return {{{"Before", &both.before, highlights_of(both.before, changes, changes.dropped, Kind::dropped)},
           {"After", &both.after, highlights_of(both.after, changes, changes.added, Kind::added)}},
          both.window};
}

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

Finding moved(const Plant& plant, const Changes& changes, std::size_t most_items) {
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

/// The objective before and after, and other figures that changed.
Finding effect(const Comparison& both, const Replan& replan) {
  const Schedule& after = replan.result.schedule;
  const std::string objective = after.objective ? after.objective->name : replan.plant.objective;
  const auto change = [&](const std::string& metric) {
    const auto was = replan.before.find(metric);
    const auto is = after.metrics.find(metric);
    if (was == replan.before.end() || is == after.metrics.end()) return std::string();
    const std::string from = metric_text(replan.plant, metric, was->second);
    const std::string to = metric_text(replan.plant, metric, is->second);
    return from == to ? "" : fmt::format("{} from {} to {}", metric, from, to);
  };
  std::vector<std::string> others;
  for (const std::string metric : {"makespan", "tardiness", "cost", "profit", "impact"}) {
    if (metric != objective && !change(metric).empty()) others.push_back(change(metric));
  }
  const std::size_t were_late = both.before.late_deliveries().size();
  const std::size_t are_late = both.after.late_deliveries().size();
  if (were_late != are_late) others.push_back(fmt::format("late orders from {} to {}", were_late, are_late));
  return {"Effect", change(objective).empty() ? objective + " unchanged" : change(objective), listed(others)};
}

Findings broken_rules(const std::vector<Violation>& broken) {
  if (broken.empty()) return {};
  Finding finding{"Not kept", counted(broken.size(), "rule", "rules")};
  for (const Violation& violation : broken) {
    const std::string who = violation.batch.empty() ? violation.subject : violation.batch;
    finding.items.push_back(fmt::format("{}{}{}: {}", who, who.empty() ? "" : ", ", violation.rule, violation.message));
  }
  return {finding};
}

Findings replan_findings(const Comparison& both, const Replan& replan, std::size_t most_items) {
  const Changes& changes = replan.changes;
  Findings findings = broken_rules(replan.broken);
  findings.push_back(effect(both, replan));
  findings.push_back(moved(replan.plant, changes, most_items));
  const auto add_batches = [&](const char* topic, const std::vector<std::string>& ids) {
    if (!ids.empty()) findings.push_back({topic, counted(ids.size(), "batch", "batches"), first_few(ids, 8)});
  };
  add_batches("Added", changes.added);
  add_batches("Dropped", changes.dropped);
  append(findings, outcome_of(replan.plant, replan.result.schedule));
  return findings;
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

std::string replanned_at(const Plant& plant) {
  return plant.progress ? "replanned at " + instant_text(plant, plant.progress->now) : "replanned";
}

std::string replan_caption(const Comparison& both, const Replan& replan) {
  return fmt::format(
      "{} \u00b7 {} \u00b7 {} moved{}", replanned_at(replan.plant), effect(both, replan).headline,
      counted(replan.changes.moved.size(), "task", "tasks"),
      replan.broken.empty() ? "" : " \u00b7 " + counted(replan.broken.size(), "rule", "rules") + " not kept");
}

}  // namespace

std::string summary_text(const Plant& plant, const Schedule& running, const Replan& replan) {
  if (!has_schedule(replan.result.schedule)) return summary_text(plant, replan.result);
  const Comparison both(plant, running, replan);
  Findings findings = replan_findings(both, replan, kFewItems);
  append(findings, findings_of(both.after, kFewItems));
  append(findings, notes_of(replan.result.notes));
  return findings_text(fmt::format("{}, {}: {}, in {:.2f} s", title_of(plant), replanned_at(replan.plant),
                                   status_text(replan.result.schedule), replan.result.seconds),
                       findings);
}

std::string chart_svg(const Plant& plant, const Schedule& running, const Replan& replan) {
  if (!has_schedule(replan.result.schedule)) return chart_svg(plant, replan.result);
  const Comparison both(plant, running, replan);
  return chart_of(both, replan.changes).svg(title_of(plant), replan_caption(both, replan));
}

std::string page_html(const Plant& plant, const Schedule& running, const Replan& replan) {
  if (!has_schedule(replan.result.schedule)) return page_html(plant, replan.result);
  const Comparison both(plant, running, replan);
  return html_document(title_of(plant), replan_caption(both, replan),
                       findings_html(replan_findings(both, replan, 0)) + findings_html(notes_of(replan.result.notes)) +
                           chart_of(both, replan.changes).html() + findings_html(findings_of(both.after, 0)) +
                           table_html(moves_table(replan.plant, replan.changes)) + details_html(both.after));
}

}  // namespace batchwright
