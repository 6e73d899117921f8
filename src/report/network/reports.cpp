#include "report/network/reports.hpp"

#include <algorithm>

#include "report/document.hpp"
#include "report/network/chart.hpp"
#include "report/network/words.hpp"
#include "report/terminal.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

std::vector<NetworkHistory> histories_of(const Plant& plant, const std::vector<const Schedule*>& schedules) {
  std::vector<NetworkHistory> histories;
  histories.reserve(schedules.size());
  for (const Schedule* schedule : schedules) histories.push_back(history_of(plant, *schedule));
  return histories;
}

Interval window_over(const std::vector<NetworkHistory>& histories) {
  double end = 0;
  for (const NetworkHistory& history : histories) end = std::max(end, last_event(history));
  return {0, end > 0 ? 1.015 * end : 1};
}

/// Some schedules of one plant, with all that their accounts point to.
class NetworkStudy {
 public:
  NetworkStudy(const Plant& plant, const std::vector<const Schedule*>& schedules)
      : NetworkStudy(plant, schedules, histories_of(plant, schedules)) {}

  [[nodiscard]] const std::vector<NetworkAccount>& accounts() const { return accounts_; }
  [[nodiscard]] NetworkChart chart() const { return {accounts_, window_}; }

 private:
  NetworkStudy(const Plant& plant, const std::vector<const Schedule*>& schedules, std::vector<NetworkHistory> histories)
      : charted_(charted_form(plant)), window_(window_over(histories)), site_(charted_, window_.to) {
    accounts_.reserve(schedules.size());
    for (std::size_t i = 0; i < schedules.size(); ++i)
      accounts_.emplace_back(site_, *schedules[i], std::move(histories[i]));
  }

  Plant charted_;
  Interval window_;
  Site site_;
  std::vector<NetworkAccount> accounts_;
};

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
                           network_tables_html(account) + runs_table_html(account));
}

NetworkViews network_views(const Plant& plant, const std::vector<const Schedule*>& schedules, std::size_t chosen) {
  const NetworkStudy study(plant, schedules);
  NetworkChart chart = study.chart();
  NetworkViews views;
  for (std::size_t i = 0; i < schedules.size(); ++i) {
    const NetworkAccount& account = study.accounts()[i];
    views.marks.push_back(chart.marks(i));
    views.details.push_back(findings_html(network_findings(account, 0)) + network_tables_html(account));
  }
  views.chart = chart.html(chosen);
  return views;
}

}  // namespace batchwright::report
