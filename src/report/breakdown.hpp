#pragma once

// Cost and impact by activity, by flow and by category.

#include <string>
#include <vector>

#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"
#include "report/table.hpp"

namespace batchwright::report {

/// One part of the whole.
struct Account {
  std::string name;
  std::string unit;   ///< Of a flow.
  double amount = 0;  ///< Of a flow.
  double cost = 0;
  double impact = 0;
  std::vector<double> categories;  ///< As Plant::categories, before their weights.
  double cleaning_amount = 0;      ///< The part of `amount` that cleaning takes.
};

/// Each list adds up to the total, and has only the accounts that something is booked on.
struct Breakdown {
  Account total;
  std::vector<Account> activities;
  std::vector<Account> flows;  ///< Empty if no flow is used; else plain `cost` and `impact` figures come last.
};

Breakdown breakdown_of(const Plant& plant, const Schedule& schedule);

/// By activity, by flow and by category. One that has nothing to say has no rows.
std::vector<Table> breakdown_tables(const Plant& plant, const Breakdown& breakdown);

}  // namespace batchwright::report
