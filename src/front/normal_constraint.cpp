#include <algorithm>
#include <numeric>
#include <set>

#include "front/methods.hpp"

namespace batchwright::front {
namespace {

// The thesis stops when the new Pareto points are under 5% of the points explored, in its case (ii).
constexpr double kTolerance = 0.05;

using Parts = std::array<int, 3>;

/// The utopia hyperplane: the one through the anchor points, in objectives scaled from utopia (0) to nadir (1).
class Hyperplane {
 public:
  explicit Hyperplane(const Survey& survey) : tradeoff_(survey.tradeoff), last_(tradeoff_.size() - 1) {
    Archive anchors;
    for (int index = 0; index <= last_; ++index) {
      const auto rank = [&](const Archive::Point& point) { return point.values[index]; };
      anchors_.push_back(std::ranges::min_element(survey.archive.points(), {}, rank)->values);
      if (!anchors.covers(anchors_.back())) anchors.insert({anchors_.back()});
    }
    extent_ = anchors.extent();
  }

  /// Problem 3.13 of the thesis, for the point of the hyperplane that gives each anchor so many parts: the least last
  /// objective, on the near side of the planes through the point that are normal to the lines between the anchors.
  [[nodiscard]] Goal goal_at(const Parts& parts) const {
    Goal goal{{}, tradeoff_.limits};
    const Values weights = favouring(last_);
    for (int index = 0; index <= last_; ++index)
      goal.terms.push_back(scaled(index, weights[index] / extent_.range(index)));
    for (int anchor = 0; anchor < last_; ++anchor) {
      Limit limit{{}, along(anchor, point_at(parts))};
      for (int index = 0; index <= last_; ++index) limit.terms.push_back(scaled(index, normal(anchor, index)));
      goal.limits.push_back(std::move(limit));
    }
    return goal;
  }

  /// How well a known point would do as a start for that problem.
  [[nodiscard]] double rank(const Parts& parts, const Values& values) const {
    double beyond = 0;
    for (int anchor = 0; anchor < last_; ++anchor) {
      beyond += std::max(0.0, along(anchor, values) - along(anchor, point_at(parts)));
    }
    return values[last_] / extent_.range(last_) + 10 * beyond;
  }

 private:
  [[nodiscard]] Term scaled(int index, double factor) const {
    return {tradeoff_.objectives[index].metric, tradeoff_.objectives[index].weight * factor};
  }

  // Both the line from an anchor to the last one and the point that it multiplies are scaled by the range.
  [[nodiscard]] double normal(int anchor, int index) const {
    return (anchors_[last_][index] - anchors_[anchor][index]) / (extent_.range(index) * extent_.range(index));
  }

  [[nodiscard]] double along(int anchor, const Values& values) const {
    double sum = 0;
    for (int index = 0; index <= last_; ++index) sum += normal(anchor, index) * values[index];
    return sum;
  }

  [[nodiscard]] Values point_at(const Parts& parts) const {
    const double whole = parts[0] + parts[1] + parts[2];
    Values point{};
    for (int anchor = 0; anchor <= last_; ++anchor) {
      for (int index = 0; index <= last_; ++index) point[index] += anchors_[anchor][index] * parts[anchor] / whole;
    }
    return point;
  }

  const Tradeoff& tradeoff_;
  const int last_;
  std::vector<Values> anchors_;
  Extent extent_;
};

/// The points of so many divisions that no earlier iteration had, coarsest first, so that any beginning is spread out.
std::vector<Parts> new_points(int objectives, int divisions, std::set<Parts>& explored) {
  std::vector<Parts> points;
  for (int first = 0; first <= divisions; ++first) {
    for (int third = 0; third <= (objectives == 3 ? divisions - first : 0); ++third) {
      const int factor = std::gcd(divisions, std::gcd(first, third));
      const Parts parts{first / factor, (divisions - first - third) / factor, third / factor};
      if (explored.insert(parts).second) points.push_back(parts);
    }
  }
  std::ranges::stable_sort(points, {}, [](const Parts& parts) { return parts[0] + parts[1] + parts[2]; });
  return points;
}

}  // namespace

void follow_normal_constraints(Survey& survey) {
  const int objectives = survey.tradeoff.size();
  const auto steps = std::clamp<std::int64_t>(10 * std::ssize(survey.problem.batches), 100, 1000);
  std::set<Parts> explored;
  for (int iteration = 1; !survey.over() && !survey.archive.empty(); ++iteration) {
    // The search may have found better anchors on its way, so the hyperplane is laid anew.
    const Hyperplane hyperplane(survey);
    const std::vector<Parts> points = new_points(objectives, iteration * (objectives == 2 ? 50 : 10), explored);
    const std::int64_t finds = survey.finds();
    survey.share_out(static_cast<int>(points.size()), [&](int index, Scout& scout) {
      const Plan from = scout.best_for([&](const Values& at) { return hyperplane.rank(points[index], at); })->plan();
      scout.pursue(hyperplane.goal_at(points[index]), &from, steps);
    });
    const auto added = static_cast<double>(survey.finds() - finds);
    if (iteration > 1 && added < kTolerance * static_cast<double>(explored.size())) break;
  }
}

}  // namespace batchwright::front
