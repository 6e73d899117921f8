#pragma once

// One nonlinear program over all the batches of a sequence: their times, their profiles, and the totals that tie them.

#include <optional>

#include "dynamics/operation.hpp"

namespace batchwright::dynamics {

struct Freedom {
  bool times = true;   ///< Else every event stays where it is.
  bool alone = false;  ///< Each batch has a run of its own. Else like batches that start out with like times share one.
};

/// A local optimum for the decisions of a schedule that is valid for the bare plant, from the runs `starts`. Tasks that
/// have started keep their profiles. Nothing if none was found that the checker accepts.
std::optional<Operation> operate(const Works& works, const Schedule& sequence, const Runs& starts, const Market& market,
                                 Freedom freedom);

}  // namespace batchwright::dynamics
