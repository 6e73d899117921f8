#pragma once

// Bounds on money, impact and ratios, from the best numbers of batches to make.

#include <limits>
#include <vector>

#include "problem/bounds/paths.hpp"
#include "problem/bounds/pools.hpp"

namespace batchwright::bounds {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// The weights of a sum over what is made and cleaned.
struct Prices {
  Burden burden;
  double revenue = 0;
  double amount = 0;
};

/// -infinity if it has no floor.
double least_sum(const Paths& paths, const std::vector<Pool>& pools, const Prices& prices);

/// Of the sum over the makespan, which is at least `makespan` ticks.
double least_per_time(const Paths& paths, const std::vector<Pool>& pools, const Prices& prices, Tick makespan);

double least_impact_per_amount(const Paths& paths);

/// The least of a sum over all cleanings, given each of Problem::cleaning_options a price that is not negative.
double least_cleaning(const Paths& paths, const std::vector<double>& prices);

}  // namespace batchwright::bounds
