#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "line/budget.hpp"
#include "line/model.hpp"

namespace batchwright::line {

inline constexpr int kLanes = 8;
using Lanes = std::array<double, kLanes>;

/// What a path has come to: a row of numbers, each of which is better when lower. The clocks come first, padded with
/// zeros to Model::most_clocks; then the tallies; then the tardiness if it matters.
using Label = std::span<const double>;

inline int label_size(const Model& model) {
  return model.most_clocks + static_cast<int>(model.concerns.tallies.size()) + (model.concerns.tardiness ? 1 : 0);
}

/// Lower bounds on a few forms, over all the schedules that begin with a given path.
///
/// The true value is the least over the ways of going on of the longest chain of arcs. The table, filled from the last
/// node back, lets the rest of the way be chosen anew for each next arc of the chain, which can only lower it.
class Outlook {
 public:
  /// At most kLanes forms; none weighs time or tardiness negatively. Unusable if the budget runs out.
  Outlook(const Model& model, std::span<const Form> forms, Budget& budget);

  /// Infinity if no schedule begins so.
  [[nodiscard]] Lanes bounds(int node, int clocks, Label label) const;
  /// For all schedules.
  [[nodiscard]] Lanes bounds() const;
  [[nodiscard]] const std::vector<Form>& forms() const { return forms_; }

 private:
  void fill(int counts, int situation, const Lanes& production, std::span<const Lanes> prices);
  [[nodiscard]] Lanes price_of(std::span<const double> sums) const;

  const Model& model_;
  std::vector<Form> forms_;
  Lanes per_tick_{};
  std::vector<Lanes> per_sum_;  // For each number of a label after its clocks.
  std::unique_ptr<Lanes[]> rows_;
};

}  // namespace batchwright::line
