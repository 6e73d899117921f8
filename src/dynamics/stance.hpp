#pragma once

// How a product with dynamics is put to the scheduler, which knows nothing of amounts that vary.

#include <optional>
#include <vector>

#include "dynamics/operation.hpp"

namespace batchwright::dynamics {

/// By product: the batches to make, or nothing to leave that to the scheduler.
using Counts = std::vector<std::optional<int>>;

/// Where the objective is a cost or an impact, a demand acts through the price of the amount (Lagrange), and each batch
/// may have its own. Otherwise every batch is held to its share of the demand.
struct Stance {
  std::optional<int> count;
  Prices prices;
  Interval amount = kAnyAmount;  ///< Of each batch.
  double size = 1;               ///< The amount that the scheduler reckons with.
  Run reference;
  std::vector<const TimeCurve*> curves;  ///< Empty for a product with no dynamics, or no batches.
};

enum class Recipes {
  flexible,
  fixed,    ///< One run for all the batches of a product.
  running,  ///< Flexible, and at the basis's own prices and amounts even where a count is left to the scheduler.
};

/// By product, at the prices of `basis`, or at the first ones if it is null. A count is set where the scheduler could
/// find none. Nothing if the counts cannot meet a demand.
std::optional<std::vector<Stance>> stances_for(Works& works, const Counts& counts, const Operation* basis,
                                               Recipes recipes);

/// The operation's own counts, for the products whose amounts a demand bears on.
Counts counts_of(const Works& works, const Operation& operation);

bool falls_short(const Works& works, const Operation& operation);

/// The fewest batches that can meet each demand with room to spare, as a share of the largest batch.
Counts lean_counts(Works& works, double share);

/// Counts that differ from the operation's for one product, or by one batch for each of two.
std::vector<Counts> counts_near(const Works& works, const Operation& operation);

}  // namespace batchwright::dynamics
