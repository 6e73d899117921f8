#pragma once

// How each task of a schedule is run: its processing time, and what its process does in that time.

#include <memory>
#include <string>
#include <vector>

#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"
#include "plant/process.hpp"
#include "plant/simulation.hpp"

namespace batchwright {

struct Operation {
  double taken = 0;  ///< The processing time; for a pausable stage, in open hours.
  double time = 0;   ///< The nearest that the recipe allows. Costs, impacts and conditions go by this.
  std::shared_ptr<const Process> process;  ///< Of a dynamic stage.
  /// Null if the task's profile, or one that feeds it, cannot be run. Tasks that are run alike share it.
  std::shared_ptr<const Simulation> simulation;
  std::string profile_fault;
};

/// By batch and stage. A batch with unknown names or a wrong number of tasks has none. The schedule may hold anything.
std::vector<std::vector<Operation>> operations_of(const Plant& plant, const Schedule& schedule);

/// Gives each task the `conditions` of its stage at its time.
void state_conditions(const Plant& plant, Schedule& schedule);

}  // namespace batchwright
