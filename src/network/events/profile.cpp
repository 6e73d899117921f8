#include "network/events/profile.hpp"

#include <algorithm>

namespace batchwright::network::events {
namespace {

/// Sums of durations that should be equal are so to within this.
constexpr double kSameTime = 1e-9;

}  // namespace

Profile::Levels Profile::at(double time) const {
  const auto next = points_.upper_bound(time + kSameTime);
  const auto& [from, levels] = *std::prev(next);
  if (from >= time - kSameTime) return levels;
  double level = levels.after;
  if (next != points_.end()) level += (next->second.before - level) * (time - from) / (next->first - from);
  return {level, level};
}

Profile::Points::iterator Profile::split(double time) {
  const auto near = std::prev(points_.upper_bound(time + kSameTime));
  return near->first >= time - kSameTime ? near : points_.emplace(time, at(time)).first;
}

void Profile::jump(double at, double amount) { flow(at, at, amount); }

void Profile::flow(double from, double to, double amount) {
  const auto first = split(from);
  const auto last = split(to);
  if (first == last) first->second.after += amount;
  for (auto point = std::next(first); point != points_.end(); ++point) {
    const double share = point->first < last->first ? (point->first - from) / (to - from) : 1;
    point->second.before += share * amount;
    point->second.after += share * amount;
  }
}

double Profile::least(double from, double to, double sign) const {
  double least = sign * at(from).after;
  auto point = points_.upper_bound(from + kSameTime);
  for (; point != points_.end() && point->first < to - kSameTime; ++point) {
    least = std::min({least, sign * point->second.before, sign * point->second.after});
  }
  return point == points_.end() || to <= from ? least : std::min(least, sign * at(to).before);
}

double Profile::lowest(double from, double to) const { return least(from, to, 1); }

double Profile::highest(double from, double to) const { return -least(from, to, -1); }

void Profile::list_turns(double from, double lead, std::vector<double>& times) const {
  for (auto point = points_.upper_bound(from + lead); point != points_.end(); ++point) {
    times.push_back(point->first - lead);
  }
}

}  // namespace batchwright::network::events
