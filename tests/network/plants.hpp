#pragma once

#include <gtest/gtest.h>

#include <string>

#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "batchwright/solve.hpp"

namespace batchwright::network {

inline Plant plant_from(const std::string& text) { return parse_plant("format: 1\n" + text); }

inline SolveOptions on_grid(std::int64_t steps = 20'000) {
  return {.effort = {.work_limit = steps, .threads = 1}, .engine = Engine::grid};
}

/// The schedule, if there is one, has passed the checker.
inline Schedule solved(const Plant& plant, const SolveOptions& options = on_grid()) {
  Schedule schedule = solve(plant, options).schedule;
  if (schedule.objective->value) {
    for (const Violation& violation : check(plant, schedule).violations) ADD_FAILURE() << violation.message;
  }
  return schedule;
}

inline double proven(const std::string& text, const SolveOptions& options = on_grid()) {
  const Schedule schedule = solved(plant_from(text), options);
  EXPECT_EQ(schedule.status, Status::optimal);
  return schedule.objective->value.value_or(-1e9);
}

/// A mixer makes 10 of a base in 1, and a packer packs 20 of it in 3.
inline std::string mix_and_pack(const std::string& base, const std::string& product = "price: 1") {
  return "units: [Mixer, Packer]\nmaterials: {Base: {" + base + "}, Jar: {" + product + R"(}}
tasks:
  Mix: {makes: {Base: 1}, units: {Mixer: {size: {max: 10}, time: 1}}}
  Pack: {uses: {Base: 1}, makes: {Jar: 1}, units: {Packer: {size: {max: 20}, time: 3}}}
)";
}

}  // namespace batchwright::network
