#pragma once

#include <span>
#include <vector>

#include "batchwright/plant.hpp"

namespace batchwright::checking {

/// A calendar laid out over the length of a schedule. Each question takes O(log n).
class OpenHours {
 public:
  OpenHours(const Plant& plant, const Calendar& calendar, double until);

  /// The first closed instant of a piece of work, if it has any length and does not lie in one open stretch.
  [[nodiscard]] std::optional<double> first_closed(Interval work) const;
  [[nodiscard]] bool open_at(double instant) const;
  [[nodiscard]] double open_time(Interval span) const { return open_until(span.to) - open_until(span.from); }

  /// The open stretches that meet the span, uncut.
  [[nodiscard]] std::span<const Interval> meeting(Interval span) const;

 private:
  [[nodiscard]] double open_until(double instant) const;

  std::vector<Interval> open_;
  std::vector<double> open_before_;  ///< By stretch, and one more.
};

}  // namespace batchwright::checking
