#pragma once

// Plants and schedules, written briefly.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "batchwright/check.hpp"
#include "batchwright/files.hpp"

namespace batchwright::written {

inline Plant plant_of(const std::string& yaml) { return parse_plant("format: 1\n" + yaml); }

/// It processes from its start, and then waits until it leaves.
inline Task task(const std::string& unit, double start, double done, double leaves = -1, const char* tank = nullptr) {
  leaves = leaves < 0 ? done : leaves;
  return {unit, start, start, start, done, leaves, leaves, tank ? std::optional<std::string>(tank) : std::nullopt};
}

/// Its product is the first letter of its id.
inline Batch batch(const std::string& id, std::vector<Task> tasks, const char* order = nullptr) {
  return {id, id.substr(0, 1), order ? std::optional<std::string>(order) : std::nullopt, std::nullopt,
          std::move(tasks)};
}

inline Schedule schedule_of(std::vector<Batch> batches, std::vector<Cleaning> cleanings = {}) {
  return {.status = Status::feasible, .batches = std::move(batches), .cleanings = std::move(cleanings)};
}

/// "rule batch/stage subject", joined by "; ".
inline std::string brief(const std::vector<Violation>& violations) {
  std::string text;
  for (const Violation& violation : violations) {
    text += fmt::format("{}{} {}/{} {}", text.empty() ? "" : "; ", violation.rule, violation.batch, violation.stage,
                        violation.subject);
    if (text.back() == ' ') text.pop_back();
  }
  return text;
}

inline std::string faults(const Plant& plant, std::vector<Batch> batches, std::vector<Cleaning> cleanings = {}) {
  return brief(check(plant, schedule_of(std::move(batches), std::move(cleanings))).violations);
}

}  // namespace batchwright::written
