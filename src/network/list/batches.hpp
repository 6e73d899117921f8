#pragma once

// Which batches a list has, and the order in which it starts.

#include <optional>
#include <vector>

#include "network/job.hpp"
#include "network/list/placer.hpp"

namespace batchwright::network::list {

/// A solution of the totals.
struct Batches {
  std::vector<int> counts;      ///< By mode.
  std::vector<double> amounts;  ///< By task.
  double worth = 0;             ///< Above 0 if they are to fill the horizon: the profit or amount that they promise.
};

/// For the job's goal.
std::optional<Batches> best_batches(Job& job);

/// For the demand alone.
std::optional<Batches> fewest_batches(Job& job);

/// The orders by date; then the batches that the demand needs; then the rest. Each mode's are spread evenly, so many
/// `in_a_row`, and set back by `lag` times the time that material takes to reach the mode.
std::vector<Item> list_of(const Network& network, const Batches& batches, int in_a_row, double lag);

}  // namespace batchwright::network::list
