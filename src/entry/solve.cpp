#include "batchwright/solve.hpp"

#include <chrono>

#include "check/operation.hpp"
#include "dynamics/dynamics.hpp"
#include "flexible/flexible.hpp"
#include "network/solve.hpp"
#include "plant/curve.hpp"
#include "plant/network.hpp"
#include "solve/optimise.hpp"
#include "solve/sequential.hpp"

namespace batchwright {

Result solve(const Plant& plant, const SolveOptions& options) {
  const auto began = std::chrono::steady_clock::now();
  validate(options.effort);
  validate(plant);
  if (is_network(plant)) return solve_network(plant, options, began);
  if (options.engine == Engine::grid || options.engine == Engine::events) {
    throw InputError({{.key = "engine",
                       .cause = "this engine schedules a network of tasks, and the plant has products",
                       .fix = "Leave --engine out"}});
  }
  Result result = has_dynamics(plant)      ? solve_dynamic(plant, options, began)
                  : has_time_ranges(plant) ? solve_flexible(plant, options, began)
                                           : solve_sequential(plant, options, began);
  state_conditions(plant, result.schedule);
  return result;
}

}  // namespace batchwright
