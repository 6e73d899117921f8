#include "flexible/clocks.hpp"

#include <algorithm>
#include <numeric>

#include "problem/compile_steps.hpp"
#include "problem/extremes.hpp"

namespace batchwright::flexible {
namespace {

/// In time units. A fraction written to nine places must still fall on its own tick.
constexpr double kFinestTick = 0.99e-8;
/// The most ticks in a task, and up to any instant. Doubles must count them exactly, and their sums fit 64 bits.
constexpr double kMostTicksInTask = 1e10;
constexpr double kMostTicksInAll = 1e15;

Tick longest_task(const Problem& problem) {
  Tick longest = longest_cleaning(problem);
  for (const ProblemProduct& product : problem.products) {
    for (const ProblemStage& stage : product.stages) {
      for (const Mode& mode : stage.modes)
        longest = std::max(longest, stage.prepare + stage.load + mode.longest() + stage.unload);
    }
  }
  return longest;
}

Tick latest_instant(const Problem& problem) {
  Tick latest = problem.history ? problem.history->now : 0;
  const auto note = [&](Tick instant) { latest = std::max(latest, instant == kNever ? 0 : instant); };
  note(problem.horizon);
  for (const ProblemOrder& order : problem.orders) std::ranges::for_each(std::array{order.due, order.deadline}, note);
  for (const ProblemBatch& batch : problem.batches) note(batch.release);
  for (const ProblemTask& task : problem.tasks) note(task.pinned_load);
  for (const ProblemVessel& vessel : problem.vessels)
    std::ranges::for_each(std::array{vessel.available_from, vessel.max_dirty_hold, vessel.max_clean_hold}, note);
  for (const ProblemProduct& product : problem.products) {
    for (const ProblemStage& stage : product.stages) note(stage.max_wait);
  }
  for (const Hours& hours : problem.hours) {
    if (!hours.windows().empty())
      std::ranges::for_each(std::array{hours.windows().back().from, hours.windows().back().to}, note);
  }
  return latest;
}

}  // namespace

Clock divided(const Clock& clock, std::int64_t parts) {
  const std::int64_t common = std::gcd(clock.numerator, parts);
  return {clock.numerator / common, clock.denominator * (parts / common), clock.rounded};
}

std::int64_t parts_in(const Clock& coarse, const Clock& fine) { return fine.ticks(coarse.time(1)); }

Problem compile_finely(const Plant& plant, const std::vector<std::string>& metrics) {
  Problem problem = compile(plant, metrics);
  if (problem.clock.rounded) return problem;
  const auto longest = static_cast<double>(longest_task(problem));
  const double all =
      static_cast<double>(latest_instant(problem)) + 3 * longest * static_cast<double>(problem.tasks.size());
  const double most = std::min({problem.clock.time(1) / kFinestTick, kMostTicksInTask / std::max(1.0, longest),
                                kMostTicksInAll / std::max(1.0, all)});
  std::int64_t parts = 1;
  while (static_cast<double>(10 * parts) <= most) parts *= 10;
  return compile(plant, metrics, divided(problem.clock, parts));
}

Plan rescaled(Plan plan, const Clock& from, const Clock& to) {
  const bool finer = to.time(1) <= from.time(1);
  const std::int64_t parts = finer ? parts_in(from, to) : parts_in(to, from);
  const auto convert = [&](Tick& instant) { instant = finer ? instant * parts : instant / parts; };
  for (PlannedTask& task : plan.tasks) {
    convert(task.load);
    convert(task.process_end);
    convert(task.unload);
  }
  for (PlannedCleaning& cleaning : plan.cleanings) convert(cleaning.start);
  return plan;
}

}  // namespace batchwright::flexible
