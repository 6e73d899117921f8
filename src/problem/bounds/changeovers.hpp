#pragma once

// What the cleanings of a unit come to at the least, in whatever order its batches run.

#include <vector>

#include "problem/problem.hpp"

namespace batchwright::bounds {

/// Going from product p to another product q on a unit comes to at least leave(p) + enter(q).
struct Charge {
  double enter = 0;
  double leave = 0;
  double repeat = 0;   ///< Between two stays of the product.
  double opening = 0;  ///< All the cleanings ahead of a stay of the product.
  double closing = 0;  ///< All those after it.

  /// A campaign of n stays comes to at least campaign() + (n - 1) * further(), even if it is split.
  [[nodiscard]] double campaign() const { return enter + leave; }
  [[nodiscard]] double further() const { return repeat < campaign() ? repeat : campaign(); }
};

/// Row and column minima of each unit's changeover matrix, over the products that may run on it.
class ChangeoverFloor {
 public:
  /// `prices` has one for each of Problem::cleaning_options, and none is negative. Empty: cleaning is free.
  ChangeoverFloor(const Problem& problem, const std::vector<double>& prices);

  [[nodiscard]] Charge on(int unit, int product) const;
  /// What holds on whichever unit the stage runs.
  [[nodiscard]] Charge on(const ProblemStage& stage, int product) const;
  /// What the first and the final cleaning of a used unit add to the charges of its campaigns. It may be negative.
  [[nodiscard]] double ends(int unit) const { return units_[unit].ends; }
  /// The least price of a cleaning between two stays.
  [[nodiscard]] double cheapest(int unit) const { return units_[unit].cheapest; }

 private:
  struct UnitFloor {
    std::vector<Charge> by_class;
    double ends = 0;
    double cheapest = 0;
  };
  [[nodiscard]] UnitFloor reduce(int unit, const std::vector<int>& products, const std::vector<double>& prices) const;

  const Problem& problem_;
  std::vector<UnitFloor> units_;
};

}  // namespace batchwright::bounds
