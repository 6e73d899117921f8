#pragma once

#include <algorithm>

#include "flexible/tariff.hpp"

namespace batchwright::flexible {

/// Calls `visit(task, tariff, time)` for each task that the plan runs in a mode with a range. The time is within it.
template <class Action>
void for_each_chosen_time(const Tariffs& tariffs, const Problem& problem, const Plan& plan, const Action& visit) {
  for (int task = 0; task < std::ssize(plan.tasks); ++task) {
    const int unit = plan.tasks[task].unit;
    const Tariff* tariff = unit == kNone ? nullptr : tariffs.on_unit(problem, task, unit);
    if (tariff == nullptr) continue;
    visit(task, *tariff, std::clamp(processing_time(problem, plan, task), tariff->shortest, tariff->longest));
  }
}

}  // namespace batchwright::flexible
