#pragma once

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <string>

#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "batchwright/solve.hpp"
#include "plant/objectives.hpp"
#include "support/random_plant.hpp"

namespace batchwright::property {

using support::random_plant;
using support::Size;

inline int from_environment(const char* name, int otherwise) {
  const char* text = std::getenv(name);
  return text ? std::stoi(text) : otherwise;
}

inline bool is_long_run() { return from_environment("BATCHWRIGHT_PLANTS", 0) > 0; }

/// Runs the trial on a slice of the seeds, or on those that the environment asks for. A failure shows its plant.
template <class Draw, class Trial>
void for_plants(int slice, Draw draw, Trial trial) {
  const int first = from_environment("BATCHWRIGHT_FIRST_SEED", 0);
  for (int seed = first; seed < first + from_environment("BATCHWRIGHT_PLANTS", slice); ++seed) {
    const Plant plant = draw(seed);
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, to_yaml(plant)));
    try {
      trial(plant, seed);
    } catch (const std::exception& error) {
      ADD_FAILURE() << "thrown: " << error.what();
    }
  }
}

inline Schedule search(const Plant& plant, std::int64_t steps, int seed) {
  const Effort effort{.work_limit = steps, .threads = 1, .seed = static_cast<std::uint64_t>(seed)};
  return solve(plant, {.effort = effort, .engine = Engine::search}).schedule;
}

inline bool has_schedule(const Schedule& schedule) {
  return schedule.status == Status::optimal || schedule.status == Status::feasible;
}

/// The value with its sign such that less is better.
inline double loss(const Plant& plant, double value) { return is_maximised(plant.objective) ? -value : value; }
inline double loss(const Plant& plant, const Metrics& metrics) { return loss(plant, metrics.at(plant.objective)); }

/// Twice the relative gap that `optimal` allows.
inline double slack(double value) { return 2e-6 * (1 + std::abs(value)); }

inline std::string causes(const Plant& plant, const Schedule& schedule) {
  std::string text;
  for (const Violation& violation : check(plant, schedule).violations) text += violation.message + "\n";
  return text;
}

}  // namespace batchwright::property
