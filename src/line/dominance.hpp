#pragma once

#include <span>
#include <vector>

#include "line/budget.hpp"

namespace batchwright::line {

/// Finds the rows of a table that no other row is at most in every column. It keeps its memory between calls.
class DominanceFilter {
 public:
  /// Moves the undominated ones of `rows` (indices into the table) to the front, one of each set of equal rows, and
  /// returns how many they are.
  std::size_t filter(const double* table, int columns, std::span<int> rows, Budget& budget);

 private:
  [[nodiscard]] const double* row(int index) const { return table_ + static_cast<std::size_t>(index) * columns_; }
  [[nodiscard]] bool at_most(const double* one, const double* other) const;
  void build(std::size_t node, std::span<int> rows);
  bool is_dominated(std::size_t node, std::span<const int> rows, int index);

  const double* table_ = nullptr;
  int columns_ = 0;
  std::vector<double> corners_;  // Of a k-d tree in heap order: the least of each column under each node.
  std::vector<double> ranges_;   // Of each column.
  std::vector<int> kept_;
  std::int64_t comparisons_ = 0;
};

}  // namespace batchwright::line
