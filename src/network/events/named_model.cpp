// The model of the whole horizon, with names, for other solvers.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "exact/milp/labels.hpp"
#include "network/events/events.hpp"
#include "network/events/points.hpp"

namespace batchwright::network {
namespace events {
namespace {

constexpr double kMostBatchPoints = 400;
/// A campaign may lie between any two points, so the model grows with their cube.
constexpr double kMostFlowingPoints = 24;
constexpr int kReachWhereTimesMeet = 3;

Opening whole_horizon(const Layout& layout) {
  const Network& network = layout.network;
  const Pace pace = pace_of(network);
  double points = 2 + std::max<double>(pace.depth, pace.typical > 0 ? std::ceil(network.horizon / pace.typical) : 0);
  std::vector<int> dates(layout.flowing.size());
  for (const Date& date : layout.dates) ++dates[layout.stock_clock[date.stock]];
  points += std::ranges::max(dates);
  for (const Task& task : network.tasks) points += network.modes[task.modes.front()].continuous ? 1 : 0;
  const bool flows = network.has_continuous_modes() || !network.tanks.empty();
  bool times_meet = flows || !network.resources.empty();
  for (int material = 0; material < layout.materials; ++material) times_meet = times_meet || layout.limited(material);
  return {.least_points = static_cast<int>(std::min(points, flows ? kMostFlowingPoints : kMostBatchPoints)),
          .reach = times_meet ? kReachWhereTimesMeet : 1};
}

template <class Entries>
void number_by_kind(Entries& entries) {
  std::unordered_map<std::string, int> counts;
  for (auto& entry : entries) {
    const int count = ++counts[entry.name];
    entry.name += fmt::format(".{}", count);
  }
}

void name_spans(const Layout& layout, PointModel& points) {
  milp::Labeller vessel_label;
  std::vector<std::vector<std::string>> labels(layout.vessels);  // By vessel and state.
  for (int index = 0; index < layout.vessels; ++index) {
    const Vessel& vessel = layout.network.vessel(index);
    const std::string name = vessel_label(vessel.name);
    milp::Labeller state_label;
    for (const std::string& state : vessel.states) labels[index].push_back(state_label(state) + "." + name);
  }
  for (int index = 0; const Span& span : points.frame().spans) {
    const auto name = [&](const Sum& column, const char* kind) {
      if (column.terms.empty()) return;
      points.model.columns[column.terms.front().first].name =
          fmt::format("{}.{}.{}.{}", kind, labels[span.vessel][span.state], span.first, span.last);
    };
    // A batch of one size has no column for it but the binary, which is therefore named last.
    name(points.size(index), "size");
    name(points.taken(index++), span.vessel < layout.units ? "run" : "hold");
  }
}

}  // namespace
}  // namespace events

EventModel event_model(const Network& network) {
  const events::Layout layout(network);
  events::Dice dice(0);
  events::PointModel points(layout, open_frame(layout, {}, events::whole_horizon(layout), dice));
  events::number_by_kind(points.model.columns);
  events::number_by_kind(points.model.rows);
  events::name_spans(layout, points);
  return {std::move(points.model), points.totals, points.frame().open_points()};
}

}  // namespace batchwright::network
