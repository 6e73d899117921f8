#pragma once

// A schedule with its profiles, as the checker finds it.

#include <memory>
#include <optional>
#include <vector>

#include "dynamics/works.hpp"

namespace batchwright::dynamics {

/// By batch of a schedule; null for a product with no dynamics. Batches that are run alike share one.
using Runs = std::vector<std::shared_ptr<const Run>>;

struct Operation {
  Schedule schedule;  ///< With its metrics. It keeps every rule, save perhaps those that `miss` counts.
  Runs runs;
  Market market;
  double value = 0;  ///< Less is better.
  double size = 1;   ///< Of the parts of that value, which may cancel.
  double miss = 0;   ///< The shares by which it misses demands and limits, added up. At 0 it is valid.

  /// By more than this share of the size.
  [[nodiscard]] bool beats(const Operation& other, double margin) const;
};

/// Writes the runs' profiles and amounts into the schedule, and has it checked. Nothing if it breaks a rule.
std::optional<Operation> operation_of(const Works& works, Schedule schedule, Runs runs, const Market& market);

/// How large the parts of a metric are, in a schedule with these metrics. Above zero.
double metric_size(const Metrics& metrics, const std::string& name);

/// Without profiles, amounts and claims: as a plant with no dynamics would have it.
Schedule without_profiles(Schedule schedule);

Plant without_dynamics(Plant plant);

/// The plant without its dynamics, for a schedule with these batches. The products that the dynamics give their amounts
/// bring no revenue, and have no demand.
Plant bare_plant(const Works& works, const Schedule& schedule);

struct Output {
  int batches = 0;
  double amount = 0;
};

/// By product.
std::vector<Output> outputs_of(const Works& works, const Schedule& schedule);

}  // namespace batchwright::dynamics
