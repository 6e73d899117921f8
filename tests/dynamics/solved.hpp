#pragma once

#include <gmock/gmock.h>

#include <string>

#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "batchwright/solve.hpp"

namespace batchwright::dynamics {

inline Plant plant_from(const std::string& text) { return parse_plant("format: 1\n" + text); }

inline Effort short_effort() { return {.work_limit = 8'000, .threads = 1}; }

/// Fails the test unless the schedule is valid, and claims no more than was shown.
inline Result solved(const Plant& plant, SolveOptions options = {}) {
  options.effort = short_effort();
  Result result = solve(plant, options);
  EXPECT_EQ(result.schedule.status, Status::feasible);
  EXPECT_FALSE(result.schedule.objective->bound);
  for (const Violation& violation : check(plant, result.schedule).violations) ADD_FAILURE() << violation.message;
  return result;
}

inline double value_of(const Result& result) { return result.schedule.objective->value.value_or(-1e9); }
inline double time_of(const Task& task) { return task.process_end - task.process; }

/// Filling at the rate u costs u^2, so a batch of amount a in time t costs a^2 / t at best.
inline const std::string kFilling = R"(
models:
  filling:
    states: {x: 0, effort: 0}
    controls: {u: {min: 0, max: 2}}
    rates: {x: u, effort: u^2}
)";

}  // namespace batchwright::dynamics
