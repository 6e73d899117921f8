// The reports of a replanning: what moved, what it cost, and the schedules before and after.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <unordered_map>

#include "batchwright/report.hpp"
#include "report/changes.hpp"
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

Finding effect(const Comparison& both, const Replan& replan) {
  return effect_finding(replan.plant, replan.before, replan.result.schedule, both.before.late_deliveries().size(),
                        both.after.late_deliveries().size());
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

Findings changes_of(const Comparison& both, const Replan& replan, std::size_t most_items) {
  const Changes& changes = replan.changes;
  Findings findings = broken_rules(replan.broken);
  findings.push_back(effect(both, replan));
  findings.push_back(moved_finding(replan.plant, changes, most_items));
  const auto add_batches = [&](const char* topic, const std::vector<std::string>& ids) {
    if (!ids.empty()) findings.push_back({topic, counted(ids.size(), "batch", "batches"), first_few(ids, 8)});
  };
  add_batches("Added", changes.added);
  add_batches("Dropped", changes.dropped);
  return findings;
}

Findings replan_findings(const Comparison& both, const Replan& replan, std::size_t most_items) {
  Findings findings = changes_of(both, replan, most_items);
  append(findings, outcome_of(replan.plant, replan.result.schedule));
  return findings;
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

Findings report::change_findings(const Plant& plant, const Schedule& running, const Replan& replan,
                                 std::size_t most_items) {
  return changes_of(Comparison(plant, running, replan), replan, most_items);
}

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
