#include "front/points.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "front/selection.hpp"
#include "plant/objectives.hpp"

namespace batchwright::front {
namespace {

/// Best first in the first objective, then in the second: values that tie count as equal.
std::vector<std::size_t> in_order(std::vector<Values> values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  const auto sort = [&] { std::ranges::sort(order, {}, [&](std::size_t index) { return values[index]; }); };
  sort();
  for (std::size_t place = 1; place < order.size(); ++place) {
    const double before = values[order[place - 1]][0];
    if (before > just_under(values[order[place]][0])) values[order[place]][0] = before;
  }
  sort();
  return order;
}

void summarise(const std::vector<Values>& values, Front& front) {
  for (std::size_t index = 0; index < front.objectives.size(); ++index) {
    const auto [best, worst] =
        std::ranges::minmax_element(values, {}, [index](const Values& own) { return own[index]; });
    front.utopia.push_back(front.points[best - values.begin()].values[index]);
    front.nadir.push_back(front.points[worst - values.begin()].values[index]);
  }
  const Compromises picks = compromises_among(values);
  front.nearest_utopia = picks.nearest_utopia;
  front.farthest_from_nadir = picks.farthest_from_nadir;
}

}  // namespace

Values values_of(const Metrics& metrics, const std::vector<std::string>& objectives) {
  Values values{};
  for (std::size_t index = 0; index < objectives.size(); ++index) {
    values[index] = (is_maximised(objectives[index]) ? -1 : 1) * metrics.at(objectives[index]);
  }
  return values;
}

void set_points(Front& front, std::vector<Schedule> schedules) {
  std::vector<Values> values;
  values.reserve(schedules.size());
  for (const Schedule& schedule : schedules) values.push_back(values_of(schedule.metrics, front.objectives));
  std::vector<Values> ordered;
  for (const std::size_t index : in_order(values)) {
    FrontPoint& point = front.points.emplace_back(FrontPoint{.schedule = std::move(schedules[index])});
    for (const std::string& name : front.objectives) point.values.push_back(point.schedule.metrics.at(name));
    ordered.push_back(values[index]);
  }
  summarise(ordered, front);
}

std::string note_on_thinning(bool complete, std::size_t found, std::size_t kept, std::string_view reason) {
  return fmt::format("{} {} points, of which {} {} kept, {}.",
                     complete ? "The whole front is proven to have" : "The search found", found, kept,
                     kept == 1 ? "is" : "are", reason);
}

}  // namespace batchwright::front
