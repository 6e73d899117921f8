#include "check/open_hours.hpp"

#include <algorithm>

#include "check/reading.hpp"
#include "plant/calendar.hpp"

namespace batchwright::checking {

OpenHours::OpenHours(const Plant& plant, const Calendar& calendar, double until)
    : open_(open_stretches(plant, calendar, until)), open_before_{0} {
  for (const Interval& stretch : open_) open_before_.push_back(open_before_.back() + (stretch.to - stretch.from));
}

std::optional<double> OpenHours::first_closed(Interval work) const {
  if (!before(work.from, work.to)) return std::nullopt;
  const auto stretch = std::ranges::upper_bound(open_, work.from + kTolerance, {}, &Interval::to);
  if (stretch == open_.end() || before(work.from, stretch->from)) return work.from;
  return before(stretch->to, work.to) ? std::optional(stretch->to) : std::nullopt;
}

bool OpenHours::open_at(double instant) const {
  // Only noise is forgiven at the close, so that a start just ahead of it stands.
  constexpr double kNoise = 1e-9;
  const auto stretch = std::ranges::upper_bound(open_, instant + kNoise, {}, &Interval::to);
  return stretch != open_.end() && !before(instant, stretch->from);
}

std::span<const Interval> OpenHours::meeting(Interval span) const {
  const auto first = std::ranges::upper_bound(open_, span.from, {}, &Interval::to);
  return {first, std::ranges::lower_bound(first, open_.end(), span.to, {}, &Interval::from)};
}

double OpenHours::open_until(double instant) const {
  const auto stretch = std::ranges::upper_bound(open_, instant, {}, &Interval::to);
  return open_before_[stretch - open_.begin()] + (stretch == open_.end() ? 0 : std::max(0.0, instant - stretch->from));
}

}  // namespace batchwright::checking
