#pragma once

// Where a schedule's cost and impact come from.

#include <string>
#include <vector>

#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"

namespace batchwright {

enum class Activity { production, cleaning, shortfall };

/// What one activity takes of one flow, or the plain `cost` and `impact` figures of that activity.
struct LedgerLine {
  Activity activity = Activity::production;
  std::string flow;   ///< Empty for the plain figures.
  double amount = 0;  ///< Of the flow.
  double cost = 0;
  double impact = 0;
  std::vector<double> categories;  ///< As Plant::categories, before their weights.
};

/// The lines add up to the metrics that `check` gives. They come by activity, with the plain figures ahead of the flows
/// in the plant's order; a line with nothing in it is left out. The schedule may hold anything.
std::vector<LedgerLine> ledger_of(const Plant& plant, const Schedule& schedule);

}  // namespace batchwright
