#include "line/dominance.hpp"

#include <algorithm>
#include <utility>

namespace batchwright::line {
namespace {

constexpr std::size_t kLeaf = 12;

}  // namespace

bool DominanceFilter::at_most(const double* one, const double* other) const {
  for (int column = columns_ - 1; column >= 0; --column) {
    if (one[column] > other[column]) return false;
  }
  return true;
}

void DominanceFilter::build(std::size_t node, std::span<int> rows) {
  if (corners_.size() < (node + 1) * columns_) corners_.resize(2 * (node + 1) * columns_);
  int widest = 0;
  double widest_share = 0;
  for (int column = 0; column < columns_; ++column) {
    double least = Board::kInfinity;
    double most = -Board::kInfinity;
    for (const int index : rows) {
      least = std::min(least, row(index)[column]);
      most = std::max(most, row(index)[column]);
    }
    corners_[node * columns_ + column] = least;
    if (node == 1) ranges_[column] = most - least;
    if (most - least > widest_share * ranges_[column]) widest = column, widest_share = (most - least) / ranges_[column];
  }
  if (rows.size() <= kLeaf) return;
  const std::size_t half = rows.size() / 2;
  std::ranges::nth_element(rows, rows.begin() + static_cast<std::ptrdiff_t>(half), {},
                           [&](int index) { return row(index)[widest]; });
  build(2 * node, rows.first(half));
  build(2 * node + 1, rows.subspan(half));
}

bool DominanceFilter::is_dominated(std::size_t node, std::span<const int> rows, int index) {
  const double* own = row(index);
  ++comparisons_;
  if (rows.size() > kLeaf || node > 1) {
    if (!at_most(&corners_[node * columns_], own)) return false;
  }
  if (rows.size() > kLeaf) {
    const std::size_t half = rows.size() / 2;
    return is_dominated(2 * node, rows.first(half), index) || is_dominated(2 * node + 1, rows.subspan(half), index);
  }
  comparisons_ += std::ssize(rows);
  return std::ranges::any_of(rows, [&](int other) {
    return other != index && at_most(row(other), own) && (other < index || !at_most(own, row(other)));
  });
}

std::size_t DominanceFilter::filter(const double* table, int columns, std::span<int> rows, Budget& budget) {
  if (rows.size() == 1) return 1;
  table_ = table;
  columns_ = columns;
  ranges_.resize(columns);
  if (rows.size() > kLeaf) build(1, rows);
  kept_.clear();
  for (const int index : rows) {
    if (!is_dominated(1, rows, index)) kept_.push_back(index);
    if (!budget.spend(10 + std::exchange(comparisons_, 0) / 2)) break;
  }
  std::ranges::copy(kept_, rows.begin());
  return kept_.size();
}

}  // namespace batchwright::line
