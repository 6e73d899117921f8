#pragma once

// A plant taken apart into conditions, each of which can be dropped. Dropping one only adds to what can be scheduled.

#include <functional>
#include <string>
#include <vector>

#include "batchwright/solve.hpp"

namespace batchwright::conflict {

/// All that a schedule has to keep.
struct Terms {
  Plant plant;
  std::vector<MetricLimit> limits;
};

struct Condition {
  enum Kind { limit, horizon, resource, rule, release, deadline, demand, order };
  Kind kind = rule;
  int index = 0;         ///< Of its limit, resource, product or order.
  std::string sentence;  ///< Empty for an order and its dates, which are worded together.
  std::string cure;      ///< Dropping it, as an instruction.
  /// Leaves every index and order as it is.
  std::function<void(Terms&)> drop;
};

/// The plant's rules come first and its orders last.
std::vector<Condition> conditions_of(const Terms& terms);

/// A set of conditions, by index.
using Chosen = std::vector<bool>;

struct Relaxed {
  Terms terms;
  std::vector<bool> wanted;  ///< By order. The others are still in the plant.

  /// The terms with the orders that are not wanted taken out.
  [[nodiscard]] Terms without_unwanted() const;
};

Relaxed keep_only(const Terms& terms, const std::vector<Condition>& conditions, const Chosen& kept);

/// The fewest batches that the product's `batches` and `demand` insist on.
int fewest_batches(const Product& product);
/// Lowers that to `count`, and leaves the most as it is.
void ask_for(Product& product, int count);

/// "1 batch", "3 batches".
std::string batches_text(int count);

}  // namespace batchwright::conflict
