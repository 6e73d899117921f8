#include "report/network/study.hpp"

#include <algorithm>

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

}  // namespace

NetworkStudy::NetworkStudy(const Plant& plant, const std::vector<const Schedule*>& schedules)
    : NetworkStudy(plant, schedules, histories_of(plant, schedules)) {}

NetworkStudy::NetworkStudy(const Plant& plant, const std::vector<const Schedule*>& schedules,
                           std::vector<NetworkHistory> histories)
    : charted_(charted_form(plant)), window_(window_over(histories)), site_(charted_, window_.to) {
  accounts_.reserve(schedules.size());
  for (std::size_t i = 0; i < schedules.size(); ++i)
    accounts_.emplace_back(site_, *schedules[i], std::move(histories[i]));
}

}  // namespace batchwright::report
