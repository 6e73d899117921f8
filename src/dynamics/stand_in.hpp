#pragma once

// A plant with tables in place of the dynamics, for the scheduler of flexible recipes.

#include <vector>

#include "dynamics/stance.hpp"

namespace batchwright::dynamics {

/// Its batches have the stances' sizes. What a batch makes beyond that is taken off its cost or impact, at the stance's
/// price. Each of its schedules is valid for the bare plant.
Plant stand_in(const Works& works, const std::vector<Stance>& stances);

/// For each batch of the stand-in's schedule: the run on its curves that is nearest to its times.
Runs runs_near(const Works& works, const std::vector<Stance>& stances, const Schedule& schedule);

/// For each batch of any schedule of the plant: its product's first run.
Runs first_runs(const Works& works, const Schedule& schedule);

}  // namespace batchwright::dynamics
