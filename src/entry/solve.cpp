#include "batchwright/solve.hpp"

#include <chrono>

#include "plant/network.hpp"
#include "solve/optimise.hpp"
#include "solve/sequential.hpp"

namespace batchwright {

Result solve(const Plant& plant, const SolveOptions& options) {
  const auto began = std::chrono::steady_clock::now();
  validate(options.effort);
  validate(plant);
  refuse_network(plant, "`solve`");
  return solve_sequential(plant, options, began);
}

}  // namespace batchwright
