// The reports of one schedule.

#include <fmt/core.h>

#include "batchwright/report.hpp"
#include "plant/network.hpp"
#include "report/details.hpp"
#include "report/document.hpp"
#include "report/gantt.hpp"
#include "report/network/reports.hpp"
#include "report/operations.hpp"
#include "report/terminal.hpp"
#include "report/wording.hpp"

namespace batchwright {

using namespace report;

namespace {

Findings without_schedule(const Plant& plant, const Result& result) {
  Findings findings = outcome_of(plant, result.schedule);
  append(findings, notes_of(result.notes));
  return findings;
}

Findings with_schedule(const Timeline& timeline, const Result& result, std::size_t most_reasons) {
  Findings findings = outcome_of(timeline.plant, result.schedule);
  append(findings, flexibility_of(timeline.plant, result));
  append(findings, findings_of(timeline, most_reasons));
  append(findings, notes_of(result.notes));
  return findings;
}

}  // namespace

std::string summary_text(const Plant& plant, const Result& result) {
  const std::string heading =
      fmt::format("{}: {}, in {:.2f} s", title_of(plant), status_text(result.schedule), result.seconds);
  if (!has_schedule(result.schedule)) return findings_text(heading, without_schedule(plant, result));
  if (is_network(plant)) return findings_text(heading, network_summary(plant, result));
  const Site site(plant, last_end(result.schedule));
  return findings_text(heading, with_schedule(Timeline(site, result.schedule), result, kFewItems));
}

std::string chart_svg(const Plant& plant, const Result& result) {
  const Schedule& schedule = result.schedule;
  if (!has_schedule(schedule))
    return svg_notice(title_of(plant), status_text(schedule), without_schedule(plant, result));
  if (is_network(plant)) return network_svg(plant, result);
  const Interval window = window_of(plant, {&schedule});
  const Site site(plant, window.to);
  const Timeline timeline(site, schedule);
  return Gantt({{"", &timeline}}, window).svg(title_of(plant), caption_of(timeline), Operations(timeline).picture());
}

std::string page_html(const Plant& plant, const Result& result) {
  const Schedule& schedule = result.schedule;
  if (!has_schedule(schedule)) {
    return html_document(title_of(plant), status_text(schedule), findings_html(without_schedule(plant, result)));
  }
  if (is_network(plant)) return network_html(plant, result);
  const Interval window = window_of(plant, {&schedule});
  const Site site(plant, window.to);
  const Timeline timeline(site, schedule);
  return html_document(title_of(plant), caption_of(timeline),
                       findings_html(with_schedule(timeline, result, 0)) + Gantt({{"", &timeline}}, window).html() +
                           table_html(nominal_table(plant, result)) + details_html(timeline));
}

}  // namespace batchwright
