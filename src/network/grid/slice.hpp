#pragma once

// A smaller model cut from a large one, by fixing columns, relaxing others, and adding rows together.

#include <vector>

#include "backends/highs_model.hpp"

namespace batchwright::network::grid {

enum class Fate : char { fixed, free, relaxed };

class Slice {
 public:
  /// A fixed column keeps its entry of `values`. Rows with the same entry of `groups` become their sum; a row with a
  /// negative entry, or none, stays as it is. A row of fixed columns alone is taken to hold. Relaxed columns that
  /// the sums make alike become one, which they share evenly.
  Slice(const linear::Model& whole, const std::vector<Fate>& fates, std::vector<double> values,
        const std::vector<int>& groups = {});

  [[nodiscard]] const linear::Model& model() const { return model_; }
  /// A sum of the whole model's columns, in the slice's.
  [[nodiscard]] linear::Sum narrowed(const linear::Sum& sum) const;
  /// The values given at the start, in the slice's columns.
  [[nodiscard]] std::vector<std::pair<int, double>> start() const;
  /// A solution of the slice, in the whole model's columns.
  [[nodiscard]] std::vector<double> widened(const std::vector<double>& solution) const;

 private:
  void add_to(linear::Sum& narrow, const std::vector<std::pair<int, double>>& terms) const;
  void add_row(linear::Sum excess, bool equality);
  void merge_alike(const std::vector<Fate>& fates);

  linear::Model model_;
  std::vector<double> values_;
  std::vector<int> places_;     // Of each column of the whole in the slice; negative if it is fixed.
  std::vector<double> shares_;  // By column of the slice: the part of it that each of its columns of the whole has.
};

}  // namespace batchwright::network::grid
