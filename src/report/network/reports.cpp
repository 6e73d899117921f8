#include "report/network/reports.hpp"

#include "report/document.hpp"
#include "report/network/study.hpp"
#include "report/network/words.hpp"
#include "report/terminal.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

Findings result_findings(const NetworkAccount& account, const Result& result, std::size_t most_late) {
  Findings findings = outcome_of(account.plant, result.schedule);
  append(findings, network_findings(account, most_late));
  append(findings, notes_of(result.notes));
  return findings;
}

}  // namespace

Findings network_summary(const Plant& plant, const Result& result) {
  return result_findings(NetworkStudy(plant, {&result.schedule}).accounts().front(), result, kFewItems);
}

std::string network_svg(const Plant& plant, const Result& result) {
  const NetworkStudy study(plant, {&result.schedule});
  return study.chart().svg(title_of(plant), network_caption(study.accounts().front()));
}

std::string network_html(const Plant& plant, const Result& result) {
  const NetworkStudy study(plant, {&result.schedule});
  const NetworkAccount& account = study.accounts().front();
  return html_document(title_of(plant), network_caption(account),
                       findings_html(result_findings(account, result, 0)) + study.chart().html(0) +
                           tables_html(network_tables(account)) + runs_table_html(account));
}

NetworkViews network_views(const Plant& plant, const std::vector<const Schedule*>& schedules, std::size_t chosen) {
  const NetworkStudy study(plant, schedules);
  NetworkChart chart = study.chart();
  NetworkViews views;
  for (std::size_t i = 0; i < schedules.size(); ++i) {
    const NetworkAccount& account = study.accounts()[i];
    views.marks.push_back(chart.marks(i));
    views.details.push_back(findings_html(network_findings(account, 0)) + tables_html(network_tables(account)));
  }
  views.chart = chart.html(chosen);
  return views;
}

}  // namespace batchwright::report
