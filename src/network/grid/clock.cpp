#include "network/grid/clock.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <set>

namespace batchwright::network::grid {
namespace {

/// Of a unit of time. Six decimals are whole numbers of these, and so are the minutes of an hour or a day.
constexpr double kParts = 36e6;
constexpr double kMostEntries = 4e6;
constexpr int kFewestPeriods = 20;
constexpr int kRoundedClocks = 4;

Clock clock_with(const Network& network, double step, bool exact) {
  Clock clock{.step = step, .exact = exact};
  clock.periods = clock.down(network.horizon);
  return clock;
}

/// Whether every duration is a constant, and nothing gains by happening later.
bool suits_a_grid(const Network& network) {
  const auto varies = [](const Mode& mode) {
    return mode.continuous || (mode.time_per_amount > 0 && mode.least < mode.most);
  };
  // The last hold of such a tank may have to end at an instant that depends on the whole schedule.
  const auto awkward = [&](const Tank& tank) {
    return !tank.materials.empty() &&
           (tank.has_changeovers() || tank.usable.size() != 1 || tank.usable.front().to < network.horizon);
  };
  return std::ranges::none_of(network.modes, varies) && std::ranges::none_of(network.tanks, awkward) &&
         std::ranges::none_of(network.orders, [](const Order& order) { return order.lateness_price.value_or(0) < 0; });
}

std::vector<double> cleaning_times(const Network& network) {
  std::set<double> times;
  for (int vessel = 0; vessel < std::ssize(network.units) + std::ssize(network.tanks); ++vessel) {
    for (const Succession& succession : network.vessel(vessel).successions) {
      for (const Method& method : succession.methods) times.insert(method.time);
    }
  }
  return {times.begin(), times.end()};
}

/// The instants before which, or at which, something must wait.
std::vector<double> fixed_instants(const Network& network) {
  std::vector<double> instants;
  for (const Unit& unit : network.units) {
    for (const Interval& open : unit.open) instants.push_back(unit.modes.empty() ? 0 : open.from);
  }
  for (const Tank& tank : network.tanks) {
    for (const Interval& usable : tank.usable) instants.push_back(tank.materials.empty() ? 0 : usable.from);
  }
  for (const Resource& resource : network.resources) {
    for (const Resource::Step& step : resource.steps) instants.push_back(step.from);
  }
  for (const Material& material : network.materials) {
    for (const MaterialDelivery& delivery : material.deliveries) instants.push_back(delivery.at);
  }
  for (const Order& order : network.orders) instants.push_back(order.due);
  return instants;
}

/// Of full batches, and of their early and late outputs.
std::vector<double> batch_times(const Network& network) {
  std::vector<double> times;
  for (const Mode& mode : network.modes) {
    if (mode.continuous) continue;
    times.push_back(mode.duration(mode.most));
    for (const Share& output : network.tasks[mode.task].makes) {
      if (output.after.value_or(0) > 0) times.push_back(*output.after);
    }
  }
  return times;
}

/// Picks steps by the share of the plant's time that rounding to them would lose.
class StepChooser {
 public:
  explicit StepChooser(const Network& network)
      : horizon_(network.horizon),
        batches_(batch_times(network)),
        cleanings_(cleaning_times(network)),
        instants_(fixed_instants(network)) {
    std::ranges::sort(batches_);
    std::ranges::sort(instants_);
    instants_.erase(std::unique(instants_.begin(), instants_.end()), instants_.end());
    instants_.push_back(horizon_);
  }

  [[nodiscard]] double coarsest() const {
    double step = horizon_ / std::max<double>(kFewestPeriods, static_cast<double>(instants_.size()));
    if (!batches_.empty()) step = std::min(step, batches_[batches_.size() / 4]);
    return step;
  }

  /// From a half of `most` up to `most`.
  [[nodiscard]] double best_up_to(double most) const {
    std::set<double> steps{most};
    const auto divide = [&](double time) {
      if (time <= 0) return;
      const double fewest = std::ceil(time / most - Clock::kRoundOff);
      for (int more = 0; more < 12 && time / (fewest + more) >= most / 2; ++more) steps.insert(time / (fewest + more));
    };
    std::ranges::for_each(batches_, divide);
    std::ranges::for_each(cleanings_, divide);
    for (const double round : {0.1, 1.0, 8.0, 24.0, 60.0, horizon_}) divide(round);
    return *std::ranges::min_element(steps, {}, [&](double step) { return waste(step) - 0.02 * step / most; });
  }

 private:
  [[nodiscard]] double waste(double step) const {
    const Clock clock{.step = step};
    const auto lost = [&](double time) { return std::max(0.0, clock.time(clock.up(time)) - time); };
    const double run = batches_.empty() ? horizon_ / 4 : batches_[batches_.size() / 2];
    double share = 0;
    for (const double time : batches_) share += lost(time) / (time + lost(time)) / static_cast<double>(batches_.size());
    for (const double time : cleanings_) share += lost(time) / run / static_cast<double>(2 * cleanings_.size());
    for (const double time : instants_) share += lost(time) > step * Clock::kRoundOff ? step / horizon_ / 2 : 0;
    return share;
  }

  double horizon_;
  std::vector<double> batches_;
  std::vector<double> cleanings_;
  std::vector<double> instants_;
};

}  // namespace

bool Clock::fits(const std::vector<Interval>& stretches, int point, int length) const {
  const auto after = std::ranges::upper_bound(stretches, time(point) + step * kRoundOff, {}, &Interval::from);
  return after != stretches.begin() && point + length <= std::min(periods, down(std::prev(after)->to));
}

double entries_of(const Network& network, const Clock& clock) {
  double each_period = 3.0 * static_cast<double>(network.materials.size());
  for (const Mode& mode : network.modes) {
    const Task& task = network.tasks[mode.task];
    const double length = std::max(1, clock.up(mode.continuous ? mode.time : mode.duration(mode.most)));
    const double lengths = mode.time_per_amount > 0 && mode.least < mode.most ? std::min(length, 4.0) : 1;
    each_period += lengths * (length * static_cast<double>(1 + task.needs.size()) +
                              static_cast<double>(4 + task.uses.size() + task.makes.size()));
  }
  for (int index = 0; index < std::ssize(network.units) + std::ssize(network.tanks); ++index) {
    const Vessel& vessel = network.vessel(index);
    each_period +=
        3.0 * static_cast<double>(vessel.has_changeovers() ? vessel.successions.size() : vessel.states.size());
  }
  for (const Order& order : network.orders) each_period += order.lateness_price ? 1 : 0;
  return each_period * (clock.periods + 1);
}

std::optional<Clock> exact_clock(const Network& network) {
  if (!suits_a_grid(network)) return std::nullopt;
  std::int64_t common = 0;
  for (const std::vector<double>& times : {batch_times(network), cleaning_times(network), fixed_instants(network)}) {
    for (const double time : times) {
      const double parts = time * kParts;
      if (parts > 1e15 || std::abs(parts - std::round(parts)) > 1e-3) return std::nullopt;
      common = std::gcd(common, std::llround(parts));
    }
  }
  if (common == 0) return std::nullopt;
  const Clock clock = clock_with(network, static_cast<double>(common) / kParts, true);
  return entries_of(network, clock) <= kMostEntries ? std::optional(clock) : std::nullopt;
}

std::vector<Clock> rounded_clocks(const Network& network) {
  if (network.horizon <= 0) return {};
  const StepChooser chooser(network);
  double most = chooser.coarsest();
  while (most < network.horizon && entries_of(network, clock_with(network, most / 2, false)) > kMostEntries) most *= 2;
  std::vector<Clock> clocks;
  for (int count = 0; count < kRoundedClocks; ++count) {
    const Clock clock = clock_with(network, chooser.best_up_to(most), false);
    if (count > 0 && entries_of(network, clock) > kMostEntries / 4) break;
    clocks.push_back(clock);
    most = clock.step / 2;
  }
  return clocks;
}

}  // namespace batchwright::network::grid
