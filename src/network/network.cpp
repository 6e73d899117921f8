#include "network/network.hpp"

#include <algorithm>

namespace batchwright::network {

double Succession::least_time() const {
  if (free()) return 0;
  double least = kInfinity;
  for (const Method& method : methods) least = std::min(least, method.time);
  return least;
}

bool Vessel::has_changeovers() const { return !std::ranges::all_of(successions, &Succession::free); }

double Resource::least_within(double from, double to) const {
  constexpr double kSameInstant = 1e-9;
  auto step = std::ranges::upper_bound(steps, from + kSameInstant, {}, &Step::from) - 1;
  double least = step->capacity;
  for (++step; step != steps.end() && step->from < to - kSameInstant; ++step) least = std::min(least, step->capacity);
  return least;
}

double Resource::most() const { return std::ranges::max(steps, {}, &Step::capacity).capacity; }

const Vessel& Network::vessel(int index) const {
  if (index < std::ssize(units)) return units[index];
  return tanks[index - units.size()];
}

bool Network::has_continuous_modes() const { return std::ranges::any_of(modes, &Mode::continuous); }

bool Network::has_batch_modes() const { return !std::ranges::all_of(modes, &Mode::continuous); }

}  // namespace batchwright::network
