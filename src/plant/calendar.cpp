#include "plant/calendar.hpp"

#include <algorithm>

#include "plant/defaults.hpp"

namespace batchwright {
namespace {

std::vector<Interval> merged(std::vector<Interval> stretches) {
  std::sort(stretches.begin(), stretches.end(), [](const Interval& a, const Interval& b) { return a.from < b.from; });
  std::vector<Interval> result;
  for (const Interval& next : stretches) {
    if (next.to <= next.from) continue;
    if (!result.empty() && next.from <= result.back().to) {
      result.back().to = std::max(result.back().to, next.to);
    } else {
      result.push_back(next);
    }
  }
  return result;
}

std::vector<Interval> shift_stretches(const Plant& plant, const std::vector<Shift>& shifts, double until) {
  using std::chrono::days;
  const std::chrono::local_seconds zero = plant.start.value_or(std::chrono::local_seconds{});
  const double seconds_per_unit = 3600 * hours_per(plant.time_unit);
  const auto instant = [&](std::chrono::local_seconds clock) {
    return static_cast<double>((clock - zero).count()) / seconds_per_unit;
  };
  std::vector<Interval> stretches;
  // A night shift that began the day before may still be on at 0.
  for (auto day = std::chrono::floor<days>(zero) - days{1}; instant(day) < until; day += days{1}) {
    for (const Shift& shift : shifts) {
      if (!shift.days[std::chrono::weekday{day}.iso_encoding() - 1]) continue;
      const auto end = day + shift.to + days{shift.to <= shift.from ? 1 : 0};
      stretches.push_back({std::max(0.0, instant(day + shift.from)), std::min(until, instant(end))});
    }
  }
  return merged(std::move(stretches));
}

}  // namespace

std::vector<Interval> open_stretches(const Plant& plant, const Calendar& calendar, double until) {
  const auto open = calendar.open ? shift_stretches(plant, *calendar.open, until) : merged({{0, until}});
  return without(open, merged(calendar.closed));
}

}  // namespace batchwright
