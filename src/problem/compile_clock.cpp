#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_set>

#include "plant/defaults.hpp"
#include "problem/compile_steps.hpp"

namespace batchwright {
namespace {

constexpr std::int64_t kDecimals = 1'000'000;
constexpr std::int64_t kSecondsInDay = 86'400;
constexpr std::int64_t kLargestDenominator = 200'000'000;
constexpr std::int64_t kRoundedDenominator = 10'000'000;

/// Every time and instant that a plant states, without repeats.
class PlantTimes {
 public:
  explicit PlantTimes(const Plant& plant) {
    add(plant.horizon);
    for (const Unit& unit : plant.units) add(unit);
    for (const Tank& tank : plant.tanks) add(tank);
    for (const Calendar& calendar : plant.calendars) add(plant, calendar);
    for (const Product& product : plant.products) {
      for (const Stage& stage : product.recipe) add(stage);
    }
    for (const Order& order : plant.orders) add_all(order.release, order.due, order.deadline);
    for (const Changeover& changeover : plant.changeovers) add(changeover);
    for (const Pin& pin : plant.pins) add(pin.start);
    if (plant.progress) add(*plant.progress);
  }

  std::unordered_set<double> values;

 private:
  template <class... Times>
  void add_all(const Times&... times) {
    (add(times), ...);
  }
  void add(double time) { values.insert(std::abs(time)); }
  void add(const std::optional<double>& time) { add(time.value_or(0)); }
  void add(const std::vector<Interval>& intervals) {
    for (const Interval& interval : intervals) add_all(interval.from, interval.to);
  }
  void add(const Vessel& vessel) {
    add_all(vessel.available_from, vessel.downtime, vessel.max_dirty_hold, vessel.max_clean_hold);
  }
  void add(const Stage& stage) {
    add_all(stage.prepare, stage.load, stage.unload, stage.max_wait);
    for (const UnitTime& mode : stage.units) {
      add(mode.time);
      if (mode.range) add_all(mode.range->min, mode.range->max, mode.range->nominal);
    }
  }
  void add(const Plant& plant, const Calendar& calendar) {
    add(calendar.closed);
    if (!calendar.open || !plant.start) return;
    const double seconds_per_unit = 3600 * hours_per(plant.time_unit);
    const auto after_midnight = *plant.start - std::chrono::floor<std::chrono::days>(*plant.start);
    add(kSecondsInDay / seconds_per_unit);
    for (const Shift& shift : *calendar.open) {
      for (const auto edge : {shift.from, shift.to}) {
        add(static_cast<double>((edge - after_midnight).count()) / seconds_per_unit);
      }
    }
  }
  void add(const Changeover& changeover) {
    if (const auto* time = std::get_if<double>(&changeover.time)) return add(*time);
    for (const auto& [from, row] : std::get<PairMatrix>(changeover.time)) {
      for (const auto& [to, time] : row) add(time);
    }
  }
  void add(const Progress& progress) {
    add(progress.now);
    for (const StartedBatch& batch : progress.batches) {
      for (const auto& [stage, task] : batch.tasks) add_all(task.start, task.process_end, task.unload);
    }
    for (const Cleaning& cleaning : progress.cleanings) add_all(cleaning.start, cleaning.end);
  }
};

/// The denominator of a decimal of up to six places, a whole number of seconds, or a plain fraction; else 0. Fractions
/// may have been written out to nine places.
std::int64_t denominator_of(double time) {
  const auto over = [time](std::int64_t parts, double tolerance) -> std::int64_t {
    const double scaled = time * static_cast<double>(parts);
    const double error = std::abs(scaled - std::round(scaled)) / static_cast<double>(parts);
    return error <= tolerance + 1e-15 * time ? parts / std::gcd(parts, static_cast<std::int64_t>(std::llround(scaled)))
                                             : 0;
  };
  if (const std::int64_t parts = over(kDecimals, 1e-13)) return parts;
  if (const std::int64_t parts = over(kSecondsInDay, 1e-9)) return parts;
  for (std::int64_t tried = 7; tried < 200; ++tried) {
    if (const std::int64_t parts = over(tried, 1e-9)) return parts;
  }
  return 0;
}

}  // namespace

Clock find_clock(const Plant& plant) {
  const PlantTimes times(plant);
  Clock clock;
  for (const double time : times.values) {
    clock.denominator = std::lcm(clock.denominator, denominator_of(time));
    if (clock.denominator == 0 || clock.denominator > kLargestDenominator) return {1, kRoundedDenominator, true};
  }
  Tick step = 0;
  for (const double time : times.values) step = std::gcd(step, clock.ticks(time));
  clock.numerator = std::max<Tick>(step, 1);
  return clock;
}

}  // namespace batchwright
