#pragma once

#include <string>
#include <vector>

#include "plant/shape.hpp"
#include "problem/goal.hpp"

namespace batchwright::flexible {

/// A stage's two curves at one processing time.
struct Sample {
  Tick time = 0;
  double cost = 0;
  double impact = 0;
};

/// How the burden of a mode with a range depends on its processing time.
struct Tariff {
  [[nodiscard]] Sample sample(Tick time) const { return {time, cost(clock.time(time)), impact(clock.time(time))}; }
  [[nodiscard]] Burden burden(Tick time) const;
  /// The weighted burden, less a constant.
  [[nodiscard]] double weigh(const Sample& at, const Burden& weights) const;
  /// The most less the least that it comes to.
  [[nodiscard]] double spread(const Burden& weights) const;
  /// The nearest time that is short to write.
  [[nodiscard]] Tick rounded(Tick time) const { return (time + grain / 2) / grain * grain; }

  Shape cost;
  Shape impact;
  Clock clock;
  int index = 0;  ///< Among the problem's tariffs.
  int product = 0;
  int stage = 0;
  int mode = 0;
  Tick shortest = 0;
  Tick longest = 0;
  Tick nominal = 0;  ///< The middle, if the plant gives none.
  Tick grain = 1;
  Burden flows;               ///< What they come to in no time,
  Burden flows_per_tick;      ///< and for each tick.
  bool curved = false;        ///< Chords between the fine samples are not exact.
  bool convex = true;         ///< Both curves are, as far as the fine samples show.
  std::vector<Sample> fine;   ///< The ends, the corners of tables, and even steps along expressions.
  std::vector<Sample> rough;  ///< A few of those, which give the shape.
};

/// The tariffs of a compiled plant. They refer to the plant, and fit any compilation of it for the same metrics.
class Tariffs {
 public:
  Tariffs(const Plant& plant, const std::vector<std::string>& metrics, const Problem& problem);

  [[nodiscard]] const std::vector<Tariff>& all() const { return all_; }
  /// Null for a fixed time.
  [[nodiscard]] const Tariff* of_mode(int task, int mode) const {
    const int index = by_mode_[first_mode_[task] + mode];
    return index == kNone ? nullptr : &all_[index];
  }
  [[nodiscard]] const Tariff* on_unit(const Problem& problem, int task, int unit) const {
    const ProblemStage& stage = problem.stage_of(task);
    return of_mode(task, static_cast<int>(stage.mode_on(unit) - stage.modes.data()));
  }
  /// Whether any of them has a say in a sum with these weights.
  [[nodiscard]] bool count_in(const Burden& weights) const;

  /// The plan's true totals.
  [[nodiscard]] Totals totals(const Problem& problem, const Plan& plan) const;
  /// The problem with one time for each tariff, which is first rounded down to the problem's ticks.
  [[nodiscard]] Problem fixed_at(Problem problem, const std::vector<Tick>& times) const;

 private:
  std::vector<Tariff> all_;
  std::vector<int> by_mode_;
  std::vector<int> first_mode_;  // By task, in by_mode_.
};

/// The hours outside which the task's processing stops on that unit; null if it runs straight through.
const Hours* pauses_of(const Problem& problem, int task, int unit);

/// Without its pauses.
Tick processing_time(const Problem& problem, const Plan& plan, int task);

}  // namespace batchwright::flexible
