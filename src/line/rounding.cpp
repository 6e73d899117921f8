#include <algorithm>
#include <limits>

#include "line/situations.hpp"

// Any way of going on from a situation ends at the latest of clock[k] + tail[k], for some tails. slack(k, l) is a
// number for which tail[k] + slack <= tail[l] whatever the way, so putting clock k forward to clock[l] + slack changes
// nothing. The slacks of a situation follow from those of its moves' targets; a fixed point holds by induction on the
// way's length.

namespace batchwright::line {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
// Slacks that still fall after so many rounds are given up, as they may fall without end.
constexpr int kPatience = 12;

class Matrix {
 public:
  Matrix(int rows, int columns, double value)
      : rows_(rows), columns_(columns), values_(static_cast<std::size_t>(rows) * columns, value) {}
  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] int columns() const { return columns_; }
  double& operator()(int row, int column) { return values_[row * columns_ + column]; }
  double operator()(int row, int column) const { return values_[row * columns_ + column]; }

 private:
  int rows_;
  int columns_;
  std::vector<double> values_;
};

/// The lags of the arcs, followed by rounding up with the target's slacks.
Matrix rounded_lags(const std::vector<Arc>& arcs, int clocks, const Matrix& slack) {
  Matrix lags(slack.rows(), clocks, -kInfinity);
  for (const Arc& arc : arcs) {
    for (int to = 0; to < slack.rows(); ++to) {
      lags(to, arc.from) = std::max(lags(to, arc.from), arc.lag + slack(to, arc.to));
    }
  }
  return lags;
}

bool tighten(Matrix& slack, const std::vector<Arc>& arcs, const Matrix& after, bool give_up) {
  const Matrix lags = rounded_lags(arcs, slack.rows(), after);
  bool changed = false;
  for (const Arc& arc : arcs) {
    for (int other = 0; other < slack.rows(); ++other) {
      const double most = lags(arc.to, other) - arc.lag;
      if (other == arc.from || most >= slack(arc.from, other)) continue;
      slack(arc.from, other) = give_up ? -kInfinity : most;
      changed = true;
    }
  }
  return changed;
}

/// It starts from kNever and not from infinity, so that sums with minus infinity are defined.
Matrix first_slack(int clocks) {
  Matrix slack(clocks, clocks, static_cast<double>(kNever));
  for (int clock = 1; clock < clocks; ++clock) slack(clock, 0) = slack(0, clock) = -kInfinity;
  for (int clock = 0; clock < clocks; ++clock) slack(clock, clock) = 0;
  return slack;
}

std::vector<Matrix> slacks_of(const Model& model) {
  std::vector<Matrix> slacks;
  slacks.reserve(model.situations.size());
  for (const Situation& situation : model.situations) slacks.push_back(first_slack(situation.clocks));
  const Matrix end = first_slack(1);
  bool changed = true;
  for (int round = 0; changed; ++round) {
    changed = false;
    for (std::size_t index = slacks.size(); index-- > 0;) {
      for (const Move& move : model.situations[index].moves) {
        const Matrix& after = move.leg == Leg::finish ? end : slacks[move.target];
        changed |= tighten(slacks[index], move.arcs, after, round >= kPatience);
        changed |= tighten(slacks[index], move.completion, end, round >= kPatience);
      }
    }
  }
  return slacks;
}

std::vector<Arc> arcs_of(const Matrix& lags) {
  std::vector<Arc> arcs;
  for (int from = 0; from < lags.columns(); ++from) {
    for (int to = 0; to < lags.rows(); ++to) {
      if (lags(to, from) != -kInfinity) arcs.push_back({to, from, lags(to, from)});
    }
  }
  return arcs;
}

}  // namespace

void round_up_clocks(Model& model) {
  std::vector<Matrix> slacks = slacks_of(model);
  for (Matrix& slack : slacks) {
    // What is still near kNever belongs to a clock that nothing depends on.
    for (int clock = 0; clock < slack.rows(); ++clock) {
      for (int other = 0; other < slack.rows(); ++other) {
        if (slack(clock, other) > static_cast<double>(kNever >> 4)) slack(clock, other) = -kInfinity;
      }
    }
  }
  const Matrix end = first_slack(1);
  for (Situation& situation : model.situations) {
    for (Move& move : situation.moves) {
      const Matrix& after = move.leg == Leg::finish ? end : slacks[move.target];
      move.arcs = arcs_of(rounded_lags(move.arcs, situation.clocks, after));
    }
  }
}

}  // namespace batchwright::line
