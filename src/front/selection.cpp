#include "front/selection.hpp"

#include <algorithm>
#include <numeric>
#include <queue>
#include <unordered_set>

#include "problem/board.hpp"

namespace batchwright::front {
namespace {

// Volumes are measured up to a little beyond the nadir, so that the extremes have some.
constexpr double kReference = 1.1;

/// Each objective from 0 at its best to 1 at its worst; 0 throughout if all the points agree on it.
std::vector<Values> normalised(std::vector<Values> points) {
  for (std::size_t index = 0; index < Values{}.size() && !points.empty(); ++index) {
    const auto [best, worst] = std::ranges::minmax(points, {}, [index](const Values& point) { return point[index]; });
    const bool agree = best[index] > just_under(worst[index]);
    for (Values& point : points) point[index] = agree ? 0 : (point[index] - best[index]) / (worst[index] - best[index]);
  }
  return points;
}

double squared_distance(const Values& one, const Values& other) {
  double sum = 0;
  for (std::size_t index = 0; index < one.size(); ++index)
    sum += (one[index] - other[index]) * (one[index] - other[index]);
  return sum;
}

std::vector<std::size_t> extremes(const std::vector<Values>& points, std::size_t most) {
  std::vector<std::size_t> chosen;
  for (std::size_t index = 0; index < Values{}.size() && chosen.size() < std::min(most, points.size()); ++index) {
    const auto best = std::ranges::min_element(points, {}, [index](const Values& point) { return point[index]; });
    const auto is_as_good = [&](std::size_t other) { return points[other][index] <= (*best)[index]; };
    if (std::ranges::none_of(chosen, is_as_good)) chosen.push_back(best - points.begin());
  }
  return chosen;
}

/// The volume that the point dominates and none of the others does. They are in order of the third objective.
double own_volume(const Values& point, const std::vector<Values>& others) {
  // Slice by slice, what is left is under a staircase: steps with the first value rising and the second falling.
  std::vector<std::pair<double, double>> steps;
  steps.reserve(others.size() + 2);
  steps = {{point[0], kReference}, {kReference, point[1]}};
  double area = (kReference - point[0]) * (kReference - point[1]);
  double volume = 0;
  double level = point[2];
  for (const Values& other : others) {
    const std::pair corner(std::max(other[0], point[0]), std::max(other[1], point[1]));
    if (corner.first >= steps.back().first && corner.second >= steps.back().second) continue;
    const auto after = std::ranges::upper_bound(steps, corner.first, {}, &std::pair<double, double>::first);
    if (std::prev(after)->second <= corner.second) continue;
    volume += area * std::max(0.0, other[2] - level);
    level = std::max(level, other[2]);
    const auto end = std::find_if(after, steps.end(), [&](const auto& step) { return step.second < corner.second; });
    steps.insert(steps.erase(after, end), corner);
    area = 0;
    for (std::size_t index = 1; index < steps.size(); ++index) {
      area += (steps[index].first - steps[index - 1].first) * (steps[index - 1].second - point[1]);
    }
    if (area == 0) break;
  }
  return volume + area * (kReference - level);
}

/// A point that may yet be chosen. Of those chosen so far it keeps only the few that bound its own volume.
class Candidate {
 public:
  explicit Candidate(const Values& point) : point_(point) {}

  double volume_beside(const std::vector<Values>& chosen) {
    for (; seen_ < chosen.size(); ++seen_) {
      const Values& other = chosen[seen_];
      if (std::max({other[0] - reach_[0], other[1] - reach_[1], other[2] - reach_[2]}) < 0) add_bound(other);
    }
    return own_volume(point_, bounds_);
  }

 private:
  void add_bound(Values corner) {
    int beyond = 0;
    for (std::size_t index = 0; index < corner.size(); ++index) {
      corner[index] = std::max(corner[index], point_[index]);
      beyond += corner[index] > point_[index] ? 1 : 0;
    }
    if (std::ranges::any_of(bounds_, [&](const Values& bound) { return is_within(bound, corner); })) return;
    std::erase_if(bounds_, [&](const Values& bound) { return is_within(corner, bound); });
    const auto level = [](const Values& bound) { return bound[2]; };
    bounds_.insert(std::ranges::upper_bound(bounds_, corner[2], {}, level), corner);
    for (std::size_t index = 0; beyond == 1 && index < corner.size(); ++index) {
      if (corner[index] > point_[index]) reach_[index] = corner[index];
    }
  }

  static bool is_within(const Values& low, const Values& high) {
    return std::max({low[0] - high[0], low[1] - high[1], low[2] - high[2]}) <= 0;
  }

  Values point_;
  Values reach_{kReference, kReference, kReference};  // The far corner of a box that holds its own volume.
  std::vector<Values> bounds_;                        // In order of the third objective.
  std::size_t seen_ = 0;
};

/// One point from each cell of a grid that leaves about so many: the one that is best overall.
std::vector<std::size_t> shortlist(const std::vector<Values>& points, std::size_t about) {
  std::vector<std::size_t> all(points.size());
  std::iota(all.begin(), all.end(), 0);
  if (points.size() <= 2 * about) return all;
  std::ranges::stable_sort(all, {},
                           [&](std::size_t index) { return points[index][0] + points[index][1] + points[index][2]; });
  for (std::size_t cells = 8;; cells = cells * 3 / 2) {
    std::unordered_set<std::size_t> taken;
    std::vector<std::size_t> listed;
    for (const std::size_t index : all) {
      std::size_t cell = 0;
      for (const double value : points[index]) {
        cell = cell * (cells + 1) + static_cast<std::size_t>(value * static_cast<double>(cells));
      }
      if (taken.insert(cell).second) listed.push_back(index);
    }
    if (listed.size() >= about) return listed;
    if (cells > 1'000'000) return all;
  }
}

}  // namespace

std::vector<Values> values_in(const Archive& archive) {
  std::vector<Values> values;
  values.reserve(archive.size());
  for (const Archive::Point& point : archive.points()) values.push_back(point.values);
  return values;
}

std::vector<std::size_t> well_spread(const std::vector<Values>& points, std::size_t most) {
  const std::vector<Values> scaled = normalised(points);
  std::vector<std::size_t> chosen = extremes(scaled, most);
  std::vector<double> gaps(points.size(), Board::kInfinity);
  for (std::size_t counted = 0; chosen.size() < std::min(most, points.size());) {
    for (; counted < chosen.size(); ++counted) {
      for (std::size_t index = 0; index < gaps.size(); ++index) {
        gaps[index] = std::min(gaps[index], squared_distance(scaled[index], scaled[chosen[counted]]));
      }
      gaps[chosen[counted]] = -1;
    }
    chosen.push_back(std::ranges::max_element(gaps) - gaps.begin());
  }
  return chosen;
}

std::vector<std::size_t> most_telling(const std::vector<Values>& points, std::size_t most) {
  const std::vector<Values> scaled = normalised(points);
  std::vector<std::size_t> chosen = extremes(scaled, most);
  std::vector<Values> taken;
  taken.reserve(most);
  for (const std::size_t index : chosen) taken.push_back(scaled[index]);

  // A point's own volume only shrinks as others are chosen, so an old figure is a bound, and few need working out anew.
  std::vector<Candidate> candidates(scaled.begin(), scaled.end());
  std::priority_queue<std::pair<double, std::size_t>> queue;
  for (const std::size_t index : shortlist(scaled, 4 * most)) {
    if (std::ranges::find(chosen, index) == chosen.end()) queue.emplace(candidates[index].volume_beside(taken), index);
  }
  while (chosen.size() < most && !queue.empty()) {
    const std::size_t index = queue.top().second;
    queue.pop();
    const double volume = candidates[index].volume_beside(taken);
    if (!queue.empty() && volume < 0.9 * queue.top().first) {
      queue.emplace(volume, index);
    } else {
      chosen.push_back(index);
      taken.push_back(scaled[index]);
    }
  }
  return chosen;
}

Compromises compromises_among(const std::vector<Values>& points) {
  const std::vector<Values> scaled = normalised(points);
  Compromises picks;
  for (std::size_t index = 1; index < scaled.size(); ++index) {
    const auto gain_on = [&](std::size_t pick, const Values& from) {
      return squared_distance(scaled[index], from) - squared_distance(scaled[pick], from);
    };
    if (gain_on(picks.nearest_utopia, {0, 0, 0}) < -kTie) picks.nearest_utopia = index;
    if (gain_on(picks.farthest_from_nadir, {1, 1, 1}) > kTie) picks.farthest_from_nadir = index;
  }
  return picks;
}

}  // namespace batchwright::front
