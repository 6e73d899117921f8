#include "flexible/tariff.hpp"

#include <algorithm>
#include <cmath>

#include "flexible/chosen_times.hpp"
#include "flexible/clocks.hpp"
#include "problem/compile_steps.hpp"

namespace batchwright::flexible {
namespace {

constexpr int kFineSteps = 64;
constexpr std::size_t kMostRoughSamples = 20;
/// As a share of the curve's spread.
constexpr double kRoughError = 1e-3;
constexpr Tick kGrainsInRange = 200'000;

using Reading = double Sample::*;

double spread_of(const std::vector<Sample>& samples, Reading reading) {
  const auto [least, most] = std::ranges::minmax(samples, {}, reading);
  return most.*reading - least.*reading;
}

/// How far the middle sample is above the chord of the outer two.
double above_chord(const Sample& first, const Sample& middle, const Sample& last, Reading reading) {
  const double share = static_cast<double>(middle.time - first.time) / static_cast<double>(last.time - first.time);
  return middle.*reading - std::lerp(first.*reading, last.*reading, share);
}

std::vector<Sample> fine_samples(const Tariff& tariff) {
  std::vector<Tick> times{tariff.shortest, tariff.longest};
  for (const Shape* shape : {&tariff.cost, &tariff.impact}) {
    for (const double time : shape->corners(tariff.clock.time(tariff.shortest), tariff.clock.time(tariff.longest)))
      times.push_back(tariff.clock.ticks(time));
  }
  for (int step = 1; tariff.curved && step < kFineSteps; ++step) {
    const Tick time = tariff.rounded(tariff.shortest + (tariff.longest - tariff.shortest) * step / kFineSteps);
    times.push_back(std::clamp(time, tariff.shortest, tariff.longest));
  }
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  std::vector<Sample> samples;
  samples.reserve(times.size());
  for (const Tick time : times) samples.push_back(tariff.sample(time));
  return samples;
}

/// From the two ends, the sample that the chords miss by most is added again and again.
std::vector<Sample> rough_samples(const std::vector<Sample>& fine) {
  std::vector<Sample> rough{fine.front(), fine.back()};
  while (rough.size() < kMostRoughSamples) {
    double worst = kRoughError;
    const Sample* missed = nullptr;
    for (const Reading reading : {&Sample::cost, &Sample::impact}) {
      const double spread = spread_of(fine, reading);
      auto next = rough.begin() + 1;
      for (auto sample = fine.begin(); spread > 0 && sample != fine.end(); ++sample) {
        if (next->time < sample->time) ++next;
        const double error = std::abs(above_chord(*(next - 1), *sample, *next, reading)) / spread;
        if (error <= worst) continue;
        worst = error;
        missed = &*sample;
      }
    }
    if (missed == nullptr) break;
    rough.insert(std::ranges::upper_bound(rough, missed->time, {}, &Sample::time), *missed);
  }
  return rough;
}

bool looks_convex(const std::vector<Sample>& samples, Reading reading) {
  const double noise = 1e-11 * spread_of(samples, reading);
  for (std::size_t at = 2; at < samples.size(); ++at) {
    if (above_chord(samples[at - 2], samples[at - 1], samples[at], reading) > noise) return false;
  }
  return true;
}

Tariff tariff_of(const Source& source, const Clock& clock, const Stage& stage, const TimeRange& range) {
  Tariff tariff{.cost = Shape(stage.cost),
                .impact = Shape(stage.impact),
                .clock = clock,
                .shortest = clock.ticks(range.min),
                .longest = clock.ticks(range.max),
                .nominal = clock.ticks(range.nominal.value_or((range.min + range.max) / 2)),
                .flows = source.burden(0, 0, stage.uses, 0),
                .flows_per_tick = source.burden(0, 0, stage.uses, 1)};
  for (int entry = 0; entry < Burden::kSize; ++entry) {
    tariff.flows_per_tick[entry] = (tariff.flows_per_tick[entry] - tariff.flows[entry]) * clock.time(1);
  }
  while (10 * tariff.grain * kGrainsInRange <= tariff.longest - tariff.shortest) tariff.grain *= 10;
  tariff.curved = !tariff.cost.is_polyline(range.min, range.max) || !tariff.impact.is_polyline(range.min, range.max);
  tariff.fine = fine_samples(tariff);
  tariff.rough = rough_samples(tariff.fine);
  tariff.convex = looks_convex(tariff.fine, &Sample::cost) && looks_convex(tariff.fine, &Sample::impact);
  return tariff;
}

}  // namespace

Burden Tariff::burden(Tick time) const {
  const Sample at = sample(time);
  Burden total{{at.cost, at.impact}};
  for (int entry = 0; entry < Burden::kSize; ++entry)
    total[entry] += flows[entry] + flows_per_tick[entry] * static_cast<double>(time);
  return total;
}

double Tariff::weigh(const Sample& at, const Burden& weights) const {
  double per_tick = 0;
  for (int entry = 0; entry < Burden::kSize; ++entry) per_tick += weights[entry] * flows_per_tick[entry];
  return weights[Burden::kCost] * (at.cost - fine.front().cost) +
         weights[Burden::kImpact] * (at.impact - fine.front().impact) +
         per_tick * static_cast<double>(at.time - shortest);
}

double Tariff::spread(const Burden& weights) const {
  double least = 0;
  double most = 0;
  for (const Sample& at : rough) {
    least = std::min(least, weigh(at, weights));
    most = std::max(most, weigh(at, weights));
  }
  return most - least;
}

Tariffs::Tariffs(const Plant& plant, const std::vector<std::string>& metrics, const Problem& problem) {
  const Source source(plant, metrics);
  std::vector<std::vector<int>> firsts(problem.products.size());
  for (int product = 0; product < problem.idle(); ++product) {
    for (int stage = 0; const Stage& stated : plant.products[product].recipe) {
      firsts[product].push_back(static_cast<int>(by_mode_.size()));
      for (int mode = 0; mode < std::ssize(stated.units); ++mode) {
        const bool ranged = problem.products[product].stages[stage].modes[mode].spare > 0;
        by_mode_.push_back(ranged ? static_cast<int>(all_.size()) : kNone);
        if (!ranged) continue;
        Tariff& tariff = all_.emplace_back(tariff_of(source, problem.clock, stated, *stated.units[mode].range));
        tariff.index = by_mode_.back();
        tariff.product = product;
        tariff.stage = stage;
        tariff.mode = mode;
      }
      ++stage;
    }
  }
  for (const ProblemTask& task : problem.tasks)
    first_mode_.push_back(firsts[problem.batches[task.batch].product][task.stage]);
}

bool Tariffs::count_in(const Burden& weights) const {
  return std::ranges::any_of(all_, [&](const Tariff& tariff) {
    // Samples could miss a narrow dip in an expression.
    const auto bends = [&](int entry, const Shape& shape) {
      return weights[entry] != 0 &&
             !shape.is_polyline(tariff.clock.time(tariff.shortest), tariff.clock.time(tariff.longest));
    };
    return bends(Burden::kCost, tariff.cost) || bends(Burden::kImpact, tariff.impact) ||
           std::ranges::any_of(tariff.fine, [&](const Sample& at) { return tariff.weigh(at, weights) != 0; });
  });
}

Totals Tariffs::totals(const Problem& problem, const Plan& plan) const {
  Totals totals = totals_of(problem, plan);
  for_each_chosen_time(*this, problem, plan, [&](int task, const Tariff& tariff, Tick time) {
    const Burden own = tariff.burden(time);
    const Burden& least = problem.stage_of(task).modes[tariff.mode].burden;
    for (int entry = 0; entry < Burden::kSize; ++entry) totals.burden[entry] += own[entry] - least[entry];
  });
  return totals;
}

Problem Tariffs::fixed_at(Problem problem, const std::vector<Tick>& times) const {
  for (const Tariff& tariff : all_) {
    const std::int64_t parts = parts_in(problem.clock, tariff.clock);
    Mode& mode = problem.products[tariff.product].stages[tariff.stage].modes[tariff.mode];
    mode.time = times[tariff.index] / parts;
    mode.spare = 0;
    mode.burden = tariff.burden(mode.time * parts);
  }
  return problem;
}

const Hours* pauses_of(const Problem& problem, int task, int unit) {
  const int calendar = problem.vessels[unit].calendar;
  return calendar != kNone && problem.stage_of(task).pausable ? &problem.hours[calendar] : nullptr;
}

Tick processing_time(const Problem& problem, const Plan& plan, int task) {
  const PlannedTask& planned = plan.tasks[task];
  const Tick process = planned.load + problem.stage_of(task).load;
  const Hours* hours = pauses_of(problem, task, planned.unit);
  return hours == nullptr ? planned.process_end - process
                          : hours->open_before(planned.process_end) - hours->open_before(process);
}

}  // namespace batchwright::flexible
