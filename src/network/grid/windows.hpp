#pragma once

// Schedules for a grid that is too long to solve whole: a rolling horizon, and the repair of one window at a time.

#include <random>
#include <vector>

#include "network/grid/formulation.hpp"
#include "network/grid/slice.hpp"
#include "network/job.hpp"

namespace batchwright::network::grid {

/// It keeps one solution, which may miss demands or limits at a price until it has found one that does not.
class Windows {
 public:
  /// `offer` gets each solution that is worth checking, in the grid's columns.
  Windows(Job& job, const Formulation& grid, OnSolution offer);

  /// Whether a window is a small part of the whole.
  [[nodiscard]] bool worthwhile() const { return grid_.clock.periods > 3 * window_ / 2; }
  /// Builds a solution from the start on. Each window sees the rest of the horizon in outline, and its first half is
  /// kept.
  void roll();
  /// Improves the solution until `patience` sweeps' worth of windows bring nothing. `between` is called ahead of each.
  void repair(
      int patience, const std::function<void()>& between = [] {});
  /// Goes on from the plan's batches, moved down to the grid, if they are a solution.
  void adopt(const Plan& plan);
  /// Goes on from a solution of the grid's model.
  void adopt(const std::vector<double>& values);

 private:
  struct Stretch {
    int from = 0;
    int to = 0;
    std::vector<bool> vessels;  ///< Those that are free in it; empty for all.
  };

  void soften_limits();
  void open_breaches(bool open);
  [[nodiscard]] double breached(const std::vector<double>& values) const;
  [[nodiscard]] Sum objective() const;
  [[nodiscard]] std::vector<Fate> fates_for(const Stretch& stretch) const;
  [[nodiscard]] Slice outlook(const Stretch& stretch) const;
  void offer_first_part(int end);
  void complete(const std::vector<Fate>& fates, const std::vector<double>& values);
  void take(std::vector<double> values);
  void aim_for_an_earlier_end();
  [[nodiscard]] Stretch next_stretch();
  [[nodiscard]] double least_gain() const;
  bool repair_stretch(const Stretch& stretch);
  [[nodiscard]] int draw(int count) { return static_cast<int>(dice_() % std::max(1, count)); }

  Job& job_;
  const Formulation& grid_;
  const OnSolution offer_;
  linear::Model model_;  // The grid's, with the goal's limits.
  std::vector<Breach> breaches_;
  const Fraction goal_;
  std::mt19937_64 dice_;
  std::vector<double> values_;  // Empty until there is a solution.
  double scale_ = 1;            // The size of the goal's values.
  double breach_price_;         // Of missing a whole demand, in those.
  int window_;                  // In periods.
  double stretch_ = 1;          // Of the window, by how the last ones went.
  int sweep_ = 0;               // Where the next window starts.
};

}  // namespace batchwright::network::grid
