#include "report/site.hpp"

#include <algorithm>

#include "plant/calendar.hpp"

namespace batchwright::report {
namespace {

Stretches gaps_between(const Stretches& stretches, double until) {
  Stretches gaps;
  double from = 0;
  for (const Interval& stretch : stretches) {
    if (stretch.from > from) gaps.push_back({from, stretch.from});
    from = stretch.to;
  }
  if (from < until) gaps.push_back({from, until});
  return gaps;
}

}  // namespace

Stretches united(std::vector<Interval> intervals) {
  std::sort(intervals.begin(), intervals.end(), [](const Interval& a, const Interval& b) { return a.from < b.from; });
  Stretches result;
  for (const Interval& next : intervals) {
    if (next.to <= next.from) continue;
    if (result.empty() || next.from > result.back().to) result.push_back(next);
    result.back().to = std::max(result.back().to, next.to);
  }
  return result;
}

std::span<const Interval> within(const Stretches& stretches, Interval window) {
  const auto first = std::partition_point(stretches.begin(), stretches.end(),
                                          [&](const Interval& s) { return s.to <= window.from + kTolerance; });
  return {first, std::partition_point(first, stretches.end(),
                                      [&](const Interval& s) { return s.from < window.to - kTolerance; })};
}

double covered(const Stretches& stretches, Interval window) {
  double sum = 0;
  for (const Interval& s : within(stretches, window)) sum += std::min(s.to, window.to) - std::max(s.from, window.from);
  return sum;
}

double last_end(const Schedule& schedule) {
  double end = 0;
  for (const Batch& batch : schedule.batches) {
    for (const Task& task : batch.tasks) end = std::max(end, task.end);
  }
  for (const Cleaning& cleaning : schedule.cleanings) end = std::max(end, cleaning.end);
  return end;
}

Site::Site(const Plant& plant, double until) : plant_(plant) {
  const auto add = [](Index& index, std::string_view name) { index.emplace(name, static_cast<int>(index.size())); };
  for (const Unit& unit : plant.units) vessels_.push_back(&unit);
  for (const Tank& tank : plant.tanks) vessels_.push_back(&tank);
  for (const Vessel* vessel : vessels_) {
    add(vessel_index_, vessel->name);
    std::vector<Interval> down = vessel->downtime;
    down.push_back({0, vessel->available_from});
    down_.push_back(united(std::move(down)));
  }
  for (const Product& product : plant.products) add(product_index_, product.name);
  for (const Order& order : plant.orders) add(order_index_, order.id);
  for (const Changeover& entry : plant.changeovers) {
    if (method_index(entry.method) < 0) methods_.push_back(entry.method.value_or(""));
  }
  for (const Calendar& calendar : plant.calendars) {
    closed_[calendar.name] = gaps_between(open_stretches(plant, calendar, until), until);
  }
  for (const Resource& resource : plant.resources) {
    add(resource_index_, resource.name);
    std::vector<Holding>& parts = capacity_.emplace_back();
    for (const Capacity& part : resource.capacity) {
      for (const Interval& open : gaps_between(closed(part.calendar), until)) parts.push_back({open, part.amount});
    }
  }
}

int Site::method_index(const std::optional<std::string>& name) const {
  const auto found = std::find(methods_.begin(), methods_.end(), name.value_or(""));
  return found == methods_.end() ? -1 : static_cast<int>(found - methods_.begin());
}

const Stretches& Site::closed(const std::optional<std::string>& calendar) const {
  static const Stretches kNever;
  return calendar ? closed_.at(*calendar) : kNever;
}

int Site::find(const Index& index, std::string_view name) {
  const auto found = index.find(name);
  return found == index.end() ? -1 : found->second;
}

}  // namespace batchwright::report
