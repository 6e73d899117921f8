#pragma once

// Rows that both models in continuous time use.

#include <optional>
#include <vector>

#include "backends/highs_model.hpp"
#include "network/network.hpp"

namespace batchwright::network::events {

using linear::Sum;

/// The most that the columns' bounds allow.
double most_of(const linear::Model& model, const Sum& sum);

/// `later` is at least `earlier` + `margin`, unless `off` is 1 or more. The margin is at most 0 whenever it is, so the
/// big M comes from the two times alone.
void not_before(linear::Model& model, const char* name, const Sum& later, const Sum& earlier, const Sum& margin,
                const Sum& off);

/// The stretch of open time that something lies in, if `used` is 1. Both are 0 if it is not.
struct Stretch {
  Sum from;
  Sum to;
};

/// Chooses among the stretches that meet `range`, or takes the one that holds `at`.
Stretch choose_stretch(linear::Model& model, const std::vector<Interval>& stretches, const Sum& used, Interval range,
                       std::optional<double> at = {});

bool always_open(const std::vector<Interval>& stretches, double horizon);

}  // namespace batchwright::network::events
