#pragma once

// The schedules that are still wanted, and screens that keep a sweep to them.

#include <vector>

#include "line/sweep.hpp"

namespace batchwright::line {

/// A schedule is wanted if, for one of the corners, each form is at most that corner's entry.
struct Region {
  std::vector<Form> forms;  ///< Paths are scored by the first.
  std::vector<std::vector<double>> corners{{}};
  bool first_binds = true;  ///< If not, the first form only scores paths, and rules none out.

  /// The same ceiling at every corner.
  void add(const Ceiling& ceiling);
};

/// The horizon, and those of the limits that are linear inequalities, each with room for rounding.
std::vector<Ceiling> ceilings_of(const Model& model, const std::vector<Limit>& limits);

/// About how large the parts of a form are for a schedule of this line. It is positive.
double size_of(const Model& model, const Form& form);

/// One weight for each form of a region, none of them negative. Such a blend of its inequalities is an inequality too.
using Blend = std::vector<double>;

/// One screen for at most kLanes blends.
Screen screen_for(const Model& model, const Region& region, std::span<const Blend> blends, Budget& budget);

/// Sets the screen's numbers for a region with the same forms and other corners.
void refit(Screen& screen, const Region& region, std::span<const Blend> blends);

/// The forms one by one.
std::vector<Blend> single_forms(const Region& region);

}  // namespace batchwright::line
