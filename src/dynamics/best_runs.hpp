#pragma once

// A dynamic stage on its own: the best way to run it for each of a series of processing times.

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"
#include "batchwright/solve.hpp"

namespace batchwright::dynamics {

/// A batch is run so that `cost` x its cost + `impact` x its impact - `amount` x its amount is least.
struct Prices {
  double amount = 0;
  double cost = 1;
  double impact = 0;
  bool operator==(const Prices&) const = default;
};

/// The figures come from integrating the profile. They are the `dynamics`' own, without the stage's curves and flows.
struct BestRun {
  double time = 0;
  double amount = 0;  ///< Of the batch after this stage.
  double cost = 0;
  double impact = 0;
  Profile profile;  ///< With its states and decisions.
};

/// One entry for each of `times`: a local optimum, or nothing where no profile that keeps the limits was found, or once
/// the effort's time is up or its `on_update` says stop. The recipe's other dynamic stages are run as suits this one.
/// The plant must be valid; `product` and `stage` count from 0. Throws InputError, naming the stage and the state, if
/// the model diverges or a limit is out of reach whatever the time.
std::vector<std::optional<BestRun>> best_runs(const Plant& plant, std::size_t product, std::size_t stage,
                                              std::span<const double> times, const Prices& prices,
                                              const Effort& effort);

}  // namespace batchwright::dynamics
