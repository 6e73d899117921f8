// A dense simplex tableau. It has a handful of rows and is solved thousands of times a second, which is too little
// work to hand to HiGHS.

#include "flexible/blend.hpp"

#include <algorithm>
#include <cstddef>

namespace batchwright::flexible {
namespace {

/// The price of being over a limit.
constexpr long double kOverPrice = 1e5;
constexpr long double kNothing = 1e-13;
constexpr int kMostPivots = 500;

/// Columns: the shares; for each limit, what is left under it and what is over it; the right-hand side.
/// Rows: the limits; the sum of the shares; the reduced values.
class Tableau {
 public:
  Tableau(const std::vector<Ingredient>& ingredients, const std::vector<double>& margins)
      : count_(ingredients.size()),
        limits_(margins.size()),
        side_(count_ + 2 * limits_),
        rows_(limits_ + 2, std::vector<long double>(side_ + 1)),
        basis_(limits_ + 1) {
    for (std::size_t column = 0; column < count_; ++column) {
      for (std::size_t limit = 0; limit < limits_; ++limit) rows_[limit][column] = ingredients[column].over[limit];
      rows_[limits_][column] = 1;
      rows_.back()[column] = ingredients[column].value;
    }
    rows_[limits_][side_] = 1;
    for (std::size_t limit = 0; limit < limits_; ++limit) {
      rows_[limit][under(limit)] = 1;
      rows_[limit][under(limit) + 1] = -1;
      rows_[limit][side_] = -margins[limit];
      rows_.back()[under(limit) + 1] = kOverPrice;
    }
    pivot(limits_, 0);
    for (std::size_t limit = 0; limit < limits_; ++limit)
      pivot(limit, under(limit) + (rows_[limit][side_] < 0 ? 1 : 0));
  }

  /// Returns false once there is nothing to gain.
  bool improve() {
    const std::size_t column = std::min_element(rows_.back().begin(), rows_.back().end() - 1) - rows_.back().begin();
    if (rows_.back()[column] >= -kNothing) return false;
    const auto room = [&](std::size_t row) { return rows_[row][side_] / rows_[row][column]; };
    std::size_t leaving = basis_.size();
    for (std::size_t row = 0; row < basis_.size(); ++row) {
      if (rows_[row][column] > kNothing / kOverPrice && (leaving == basis_.size() || room(row) < room(leaving)))
        leaving = row;
    }
    if (leaving == basis_.size()) return false;
    pivot(leaving, column);
    return true;
  }

  [[nodiscard]] Blend blend() const {
    Blend blend{.shares = std::vector<double>(count_)};
    for (std::size_t row = 0; row < basis_.size(); ++row) {
      if (basis_[row] < count_)
        blend.shares[basis_[row]] = std::clamp(static_cast<double>(rows_[row][side_]), 0.0, 1.0);
    }
    for (std::size_t limit = 0; limit < limits_; ++limit)
      blend.prices.push_back(std::max(0.0, static_cast<double>(rows_.back()[under(limit)])));
    return blend;
  }

 private:
  [[nodiscard]] std::size_t under(std::size_t limit) const { return count_ + 2 * limit; }

  void pivot(std::size_t row, std::size_t column) {
    const long double entry = rows_[row][column];
    for (long double& value : rows_[row]) value /= entry;
    for (std::size_t other = 0; other < rows_.size(); ++other) {
      const long double factor = rows_[other][column];
      for (std::size_t at = 0; other != row && at <= side_; ++at) rows_[other][at] -= factor * rows_[row][at];
    }
    basis_[row] = column;
  }

  std::size_t count_;
  std::size_t limits_;
  std::size_t side_;
  std::vector<std::vector<long double>> rows_;
  std::vector<std::size_t> basis_;
};

}  // namespace

Blend best_blend(const std::vector<Ingredient>& ingredients, const std::vector<double>& margins) {
  Tableau tableau(ingredients, margins);
  for (int pivots = 0; pivots < kMostPivots && tableau.improve();) ++pivots;
  return tableau.blend();
}

}  // namespace batchwright::flexible
