#pragma once

// The network on a time grid, as a mixed-integer program: the model of Kondili, Pantelides and Sargent (1993) with the
// occupancy rows of Shah, Pantelides and Sargent (1993), and a flow through each vessel's states for changeovers.
// Whatever falls between two points is counted on its safe side, so every solution is a valid schedule.

#include <string>
#include <vector>

#include "backends/highs_model.hpp"
#include "network/goal.hpp"
#include "network/grid/clock.hpp"
#include "network/plan.hpp"

namespace batchwright::network::grid {

using linear::Sum;

/// What a column is to a search that frees one window of the schedule at a time.
enum class Role {
  choice,    ///< Something starts, or goes on.
  quantity,  ///< A size or a rate, or a flow that the choices imply.
  stock,     ///< It depends on everything before it.
  shipment,  ///< An order leaves.
  overall,   ///< It belongs to the whole schedule.
  breach,    ///< By how much a demand or a capacity is missed. Its bounds keep it at 0.
};

struct ColumnPlace {
  Role role = Role::overall;
  int point = 0;
  int vessel = kNone;
};

/// The rows of a series say the same at each point, so their sum over a stretch of time is a coarse form of them.
struct RowPlace {
  int series = kNone;
  int point = 0;
};

/// Batches of one mode that may start at one point, on its unit or on that unit's twins.
struct BatchSlot {
  int mode = 0;
  int point = 0;
  int length = 0;
  bool ends_on_point = false;  ///< If it is shorter than its periods, it starts late. Else it ends early.
  Sum count;
  Sum size;  ///< Of them all.
};

/// A continuous mode on its unit, or a material in a tank. All by period.
struct Campaigns {
  int vessel = 0;
  int state = 0;
  std::vector<Sum> begins;
  std::vector<Sum> active;
  std::vector<Sum> rate;  ///< Empty for a tank, whose `active` has one more entry, for the time after the last point.
};

struct CleaningSlot {
  Changeover changeover;
  Sum done;
};

struct ShipmentSlot {
  int order = 0;
  double at = 0;
  Sum leaves;
};

struct Breach {
  int column = 0;
  double most = 0;
};

struct Formulation {
  const Network& network;
  Clock clock;
  linear::Model model;
  Totals totals;
  std::vector<ColumnPlace> columns;
  std::vector<RowPlace> rows;

  /// By unit: the modes' twins. The first of some identical units stands for them all, and the rest have none.
  std::vector<std::vector<int>> twins;
  std::vector<BatchSlot> batches;
  std::vector<Campaigns> campaigns;
  std::vector<Campaigns> holds;
  std::vector<CleaningSlot> cleanings;
  std::vector<ShipmentSlot> shipments;
  std::vector<Breach> breaches;
  std::vector<Sum> under_way;  ///< By period: whether the schedule has yet to end. Empty if makespan is no concern.
  /// By material in tanks, then by period: sums, the greatest of which is the room that it needs.
  std::vector<std::vector<std::vector<Sum>>> peaks;
  int longest = 1;  ///< The periods of the longest batch or cleaning.
};

enum class Naming { none, for_export };

/// Without the goal's limits.
Formulation formulate(const Network& network, const Goal& goal, const Clock& clock, Naming naming = Naming::none);

/// The model with a whole number for the runs of each mode, and the least runs that the demand needs (after Velez and
/// Maravelias, 2013). It has the same schedules and tighter bounds. Its further columns come last.
linear::Model with_run_counts(const Formulation& grid);

/// The schedule of a solution, without the empty batches that serve nothing.
Plan plan_of(const Formulation& grid, const std::vector<double>& values);

}  // namespace batchwright::network::grid
