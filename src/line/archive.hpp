#pragma once

// Several objectives, and the undominated schedules found for them so far.

#include <array>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "problem/goal.hpp"

namespace batchwright {

/// A schedule's objectives, signed so that less is better. With two objectives the third is 0.
using Values = std::array<double, 3>;

/// Values within this share of each other are equal: their sums were only taken in another order.
inline constexpr double kTie = 1e-9;

/// The highest value that is better than this one.
inline double just_under(double value) { return std::isinf(value) ? value : value - kTie * std::abs(value) - 1e-100; }

struct Tradeoff {
  std::vector<Term> objectives;  ///< Two or three, each with a weight of 1 or -1.
  std::vector<Limit> limits;

  [[nodiscard]] int size() const { return static_cast<int>(objectives.size()); }
  [[nodiscard]] Values values_of(const Totals& totals) const;
  /// The sum of the objectives, within the limits.
  [[nodiscard]] Goal together() const { return {objectives, limits}; }
  [[nodiscard]] bool allows(const Totals& totals) const;
};

/// The objectives of these names, with no limits. Throws InputError for an unknown one.
Tradeoff tradeoff_of(const Problem& problem, const std::vector<std::string>& objectives);

/// The least and the greatest value of each objective among some points.
struct Extent {
  Values least{};
  Values most{};

  void include(const Values& values);
  /// Never 0, so that it can divide.
  [[nodiscard]] double range(int objective) const;
};

class Archive {
 public:
  struct Point {
    Values values{};
    std::function<Plan()> plan;  ///< Any thread may call it, as long as the problem lives.
  };

  /// Whether some point is at least as good in every objective.
  [[nodiscard]] bool covers(const Values& values) const;
  /// Drops the points that a new one, which must not be covered, dominates.
  void insert(Point point);
  /// Returns how many of the other's points were not covered.
  std::size_t merge(const Archive& other);

  /// By the first objective.
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }
  [[nodiscard]] std::size_t size() const { return points_.size(); }
  [[nodiscard]] bool empty() const { return points_.empty(); }
  /// The archive is not empty.
  [[nodiscard]] Extent extent() const;

 private:
  std::vector<Point> points_;
};

}  // namespace batchwright
