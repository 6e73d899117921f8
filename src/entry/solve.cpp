#include "batchwright/solve.hpp"

#include <chrono>

#include "check/operation.hpp"
#include "plant/curve.hpp"
#include "plant/network.hpp"
#include "solve/optimise.hpp"
#include "solve/sequential.hpp"

namespace batchwright {

Result solve(const Plant& plant, const SolveOptions& options) {
  const auto began = std::chrono::steady_clock::now();
  validate(options.effort);
  validate(plant);
  refuse_network(plant, "`solve`");
  require_fixed_recipes(plant, "`solve`");
  Result result = solve_sequential(plant, options, began);
  state_conditions(plant, result.schedule);
  return result;
}

}  // namespace batchwright
