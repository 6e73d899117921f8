#pragma once

#include <vector>

namespace batchwright::flexible {

/// A timing's objective, and how far it is over each limit, all scaled to about 1.
struct Ingredient {
  double value = 0;
  std::vector<double> over;
};

struct Blend {
  std::vector<double> shares;  ///< By ingredient; they add up to 1.
  std::vector<double> prices;  ///< By limit: what the value would gain for each 1 that it were eased.
};

/// The mix of least value that stays `margins` under the limits, or else comes as near as it can. This is the master
/// problem of Dantzig and Wolfe's decomposition, with a row for each limit.
Blend best_blend(const std::vector<Ingredient>& ingredients, const std::vector<double>& margins);

}  // namespace batchwright::flexible
