#include "line/archive.hpp"

#include <algorithm>
#include <iterator>

namespace batchwright {
namespace {

Values shifted(Values values, double share) {
  for (double& value : values) value += share * std::abs(value);
  return values;
}

double first_value(const Archive::Point& point) { return point.values[0]; }

}  // namespace

Values Tradeoff::values_of(const Totals& totals) const {
  // Revenue and cost that cancel leave a trace of rounding, which no relative tolerance takes for 0.
  Totals settled = totals;
  if (std::abs(totals.revenue - totals.burden[Burden::kCost]) < 1e-13 * totals.revenue) {
    settled.revenue = totals.burden[Burden::kCost];
  }
  Values values{};
  for (int index = 0; index < size(); ++index) {
    values[index] = objectives[index].weight * objectives[index].metric.of(settled);
  }
  return values;
}

bool Tradeoff::allows(const Totals& totals) const {
  return std::ranges::all_of(limits, [&](const Limit& limit) { return limit.excess(totals) == 0; });
}

Tradeoff tradeoff_of(const Problem& problem, const std::vector<std::string>& objectives) {
  Tradeoff tradeoff;
  for (const std::string& name : objectives) {
    tradeoff.objectives.push_back(Goal::best(metric_named(problem, name)).terms.front());
  }
  return tradeoff;
}

void Extent::include(const Values& values) {
  for (std::size_t index = 0; index < values.size(); ++index) {
    least[index] = std::min(least[index], values[index]);
    most[index] = std::max(most[index], values[index]);
  }
}

double Extent::range(int objective) const {
  const double size = std::max(std::abs(least[objective]), std::abs(most[objective]));
  const double range = most[objective] - least[objective];
  if (range > kTie * size) return range;
  return size > 0 ? 0.01 * size : 1;
}

bool Archive::covers(const Values& values) const {
  const Values most = shifted(values, kTie);
  // The nearest in the first objective are the likeliest to be better in the others.
  const auto end = std::ranges::upper_bound(points_, most[0], {}, first_value);
  return std::any_of(std::make_reverse_iterator(end), points_.rend(),
                     [&](const Point& point) { return point.values[1] <= most[1] && point.values[2] <= most[2]; });
}

void Archive::insert(Point point) {
  const Values least = shifted(point.values, -kTie);
  const auto is_dominated = [&](const Point& old) { return old.values[1] >= least[1] && old.values[2] >= least[2]; };
  const auto first = std::ranges::lower_bound(points_, least[0], {}, first_value);
  points_.erase(std::remove_if(first, points_.end(), is_dominated), points_.end());
  points_.insert(std::ranges::upper_bound(points_, point.values[0], {}, first_value), std::move(point));
}

std::size_t Archive::merge(const Archive& other) {
  Archive fresh;
  std::ranges::copy_if(other.points_, std::back_inserter(fresh.points_),
                       [&](const Point& point) { return !covers(point.values); });
  if (fresh.empty()) return 0;
  std::erase_if(points_, [&](const Point& old) { return fresh.covers(old.values); });
  const auto middle = points_.insert(points_.end(), std::make_move_iterator(fresh.points_.begin()),
                                     std::make_move_iterator(fresh.points_.end()));
  std::ranges::inplace_merge(points_, middle, {}, first_value);
  return fresh.size();
}

Extent Archive::extent() const {
  Extent extent{points_.front().values, points_.front().values};
  for (const Point& point : points_) extent.include(point.values);
  return extent;
}

}  // namespace batchwright
