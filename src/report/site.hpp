#pragma once

// What the reports need to know of a plant, whatever its schedule.

#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"

namespace batchwright::report {

/// Times that differ by less are equal, as in docs/rules.md.
inline constexpr double kTolerance = 2e-5;

/// Stretches of time: in order, and apart from each other.
using Stretches = std::vector<Interval>;

/// Sorts and joins the intervals, and drops the empty ones.
Stretches united(std::vector<Interval> intervals);
/// Those stretches that overlap the window.
std::span<const Interval> within(const Stretches& stretches, Interval window);
/// How much of the window the stretches cover.
double covered(const Stretches& stretches, Interval window);

/// The last end of a task or cleaning.
double last_end(const Schedule& schedule);

/// An amount of a resource, held or on offer for a while.
struct Holding {
  Interval during;
  double amount = 0;
};

/// It points into the plant, which must outlive it. Vessels are numbered units first, then tanks.
class Site {
 public:
  /// Calendars are laid out from 0 to `until`.
  Site(const Plant& plant, double until);

  [[nodiscard]] const Plant& plant() const { return plant_; }
  [[nodiscard]] int vessel_count() const { return static_cast<int>(vessels_.size()); }
  [[nodiscard]] const Vessel& vessel(int index) const { return *vessels_[index]; }
  [[nodiscard]] bool is_tank(int vessel) const { return vessel >= static_cast<int>(plant_.units.size()); }
  /// The names of the cleaning methods, in the plant's order; the unnamed method is "".
  [[nodiscard]] const std::vector<std::string>& methods() const { return methods_; }

  /// Each is -1 for a name that the plant lacks.
  [[nodiscard]] int vessel_index(std::string_view name) const { return find(vessel_index_, name); }
  [[nodiscard]] int product_index(std::string_view name) const { return find(product_index_, name); }
  [[nodiscard]] int order_index(std::string_view id) const { return find(order_index_, id); }
  [[nodiscard]] int resource_index(std::string_view name) const { return find(resource_index_, name); }
  [[nodiscard]] int method_index(const std::optional<std::string>& name) const;

  /// When the calendar is closed; never, without one.
  [[nodiscard]] const Stretches& closed(const std::optional<std::string>& calendar) const;
  /// The vessel's downtime, and the time before `available_from`.
  [[nodiscard]] const Stretches& down(int vessel) const { return down_[vessel]; }
  /// The parts of a resource's capacity, which add up where they overlap.
  [[nodiscard]] const std::vector<Holding>& capacity(int resource) const { return capacity_[resource]; }

 private:
  using Index = std::unordered_map<std::string_view, int>;
  static int find(const Index& index, std::string_view name);

  const Plant& plant_;
  std::vector<const Vessel*> vessels_;
  std::vector<std::string> methods_;
  Index vessel_index_;
  Index product_index_;
  Index order_index_;
  Index resource_index_;
  std::unordered_map<std::string_view, Stretches> closed_;
  std::vector<Stretches> down_;
  std::vector<std::vector<Holding>> capacity_;
};

}  // namespace batchwright::report
