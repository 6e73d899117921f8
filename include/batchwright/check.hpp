#pragma once

#include <string>
#include <vector>

#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"

namespace batchwright {

struct Violation {
  std::string rule;     ///< A fixed word, such as `zero_wait` or `deadlock`; docs/check.md lists them.
  std::string batch;    ///< Empty when the fault is no one batch's.
  int stage = 0;        ///< From 1; 0 when it is no one stage's.
  std::string subject;  ///< The unit, tank, resource, order or product concerned; may be empty.
  std::string message;  ///< A sentence with the cause and the times.
};

struct CheckReport {
  std::vector<Violation> violations;
  std::vector<Violation> waived;  ///< Violations that the plant's `progress` excuses.
  Metrics metrics;                ///< Worked out from the tasks and cleanings, whatever the schedule claims.
};

/// Lists every way in which the schedule breaks the rules of a valid plant. The schedule may hold anything.
CheckReport check(const Plant& plant, const Schedule& schedule);

}  // namespace batchwright
