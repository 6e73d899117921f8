// The plots of flexible and dynamic stages.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <span>

#include "plant/curve.hpp"
#include "report/operations.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

constexpr double kPlotsWidth = 1200;
constexpr std::size_t kPlotsInARow = 4;
constexpr std::size_t kMostPlotsOfAStage = 12;
constexpr std::size_t kMostPlottedStages = 12;

Plot curve_plot(const std::string& title, const Curve& curve, const OperatedStage& stage, std::string_view symbol) {
  constexpr int kSamples = 120;
  const ParsedCurve value(curve);
  Plot plot{title, fmt::format("processing time ({})", symbol)};
  std::set<std::pair<double, double>> ranges;
  std::set<std::pair<double, double>> nominal;
  std::set<std::pair<double, double>> chosen;
  for (const UnitTime& mode : stage.stage().units) {
    if (!mode.range) continue;
    ranges.emplace(mode.range->min, mode.range->max);
    if (const auto time = mode.range->nominal) nominal.emplace(*time, value(*time));
  }
  for (const auto& [from, to] : ranges) {
    Stroke& line = plot.strokes.emplace_back(Stroke{"recipe", kMuted});
    for (int i = 0; i <= kSamples; ++i) {
      const double time = std::lerp(from, to, static_cast<double>(i) / kSamples);
      line.points.emplace_back(time, value(time));
    }
  }
  for (const auto& entry : stage.entries) chosen.emplace(entry.operation.time, value(entry.operation.time));
  if (!nominal.empty()) {
    plot.strokes.push_back({"nominal", stroke_colour(1), Stroke::Style::rings, {nominal.begin(), nominal.end()}});
  }
  plot.strokes.push_back({"batches", stroke_colour(0), Stroke::Style::dots, {chosen.begin(), chosen.end()}});
  return plot;
}

std::vector<Plot> curve_plots(const OperatedStage& stage, std::string_view symbol) {
  std::vector<Plot> plots;
  const auto add = [&](const std::string& title, const Curve& curve) {
    if (!std::holds_alternative<double>(curve)) plots.push_back(curve_plot(title, curve, stage, symbol));
  };
  if (!has_time_range(stage.stage())) return plots;
  add("cost", stage.stage().cost);
  add("impact", stage.stage().impact);
  for (const auto& [name, curve] : stage.stage().conditions) add(name, curve);
  return plots;
}

/// Batches that are run alike.
struct SharedRun {
  const OperatedStage::Entry* first = nullptr;
  std::vector<std::string> batches;
};

/// From the shortest to the longest.
std::vector<SharedRun> shared_runs(const OperatedStage& stage) {
  std::map<const Simulation*, std::size_t> places;
  std::vector<SharedRun> runs;
  for (const auto& entry : stage.entries) {
    if (!entry.operation.simulation) continue;
    const auto [place, is_new] = places.try_emplace(entry.operation.simulation.get(), runs.size());
    if (is_new) runs.push_back({&entry});
    runs[place->second].batches.push_back(entry.batch->id);
  }
  std::stable_sort(runs.begin(), runs.end(), [](const SharedRun& a, const SharedRun& b) {
    return a.first->operation.time < b.first->operation.time;
  });
  return runs;
}

/// Controls, states, and the intermediates that have a limit.
std::vector<std::size_t> plotted_slots(const Process& process) {
  std::vector<std::size_t> slots;
  for (std::size_t slot = process.first_control(); slot < process.first_decision(); ++slot) slots.push_back(slot);
  for (std::size_t slot = 0; slot < process.states(); ++slot) slots.push_back(slot);
  for (const auto* limits : {&process.limits, &process.final}) {
    for (const ProcessLimit& limit : *limits) {
      if (std::ranges::find(slots, limit.slot) == slots.end()) slots.push_back(limit.slot);
    }
  }
  return slots;
}

Plot empty_plot(const Process& process, std::size_t slot, std::string_view symbol) {
  Plot plot{process.names[slot], fmt::format("time into processing ({})", symbol)};
  if (slot >= process.first_control() && slot < process.first_decision()) {
    const ProcessChoice& control = process.controls[slot - process.first_control()];
    plot.title += " (control)";
    plot.limits = {control.min, control.max};
  }
  for (const auto* limits : {&process.limits, &process.final}) {
    for (const ProcessLimit& limit : *limits) {
      if (limit.slot == slot) plot.limits.insert(plot.limits.end(), {limit.min, limit.max});
    }
  }
  return plot;
}

void add_run(const SharedRun& run, std::size_t stage, std::span<const std::size_t> slots, std::vector<Plot>& plots) {
  const OperatedStage::Entry& entry = *run.first;
  const std::optional<Profile>& profile = entry.batch->tasks[stage].profile;
  if (!profile) return;
  const std::span<const double> fed =
      entry.feeder != nullptr ? entry.feeder->simulation->values : std::span<const double>();
  const Simulation traced = simulate(*entry.operation.process, *profile, fed, Sampling::trace);
  for (std::size_t i = 0; i < plots.size(); ++i) {
    Stroke stroke{first_few(run.batches, 2), stroke_colour(plots[i].strokes.size())};
    for (std::size_t point = 0; point < traced.trace_time.size(); ++point) {
      stroke.points.emplace_back(traced.trace_time[point], traced.trace[slots[i]][point]);
    }
    plots[i].strokes.push_back(std::move(stroke));
  }
}

/// What is left out is added to the heading.
std::vector<Plot> process_plots(const OperatedStage& stage, std::string_view symbol, std::string& heading) {
  const std::vector<SharedRun> runs = shared_runs(stage);
  if (runs.empty()) return {};
  const Process& process = *runs.front().first->operation.process;
  std::vector<std::size_t> slots = plotted_slots(process);
  if (slots.size() > kMostPlotsOfAStage) {
    heading += fmt::format(", {} of {} quantities", kMostPlotsOfAStage, slots.size());
    slots.resize(kMostPlotsOfAStage);
  }
  std::vector<Plot> plots;
  plots.reserve(slots.size());
  for (const std::size_t slot : slots) plots.push_back(empty_plot(process, slot, symbol));
  const std::size_t shown = std::min(runs.size(), kStrokeColours);
  if (shown < runs.size()) heading += fmt::format(", {} of {} profiles", shown, runs.size());
  for (std::size_t i = 0; i < shown; ++i) {
    add_run(runs[i * (runs.size() - 1) / std::max<std::size_t>(shown - 1, 1)], stage.index, slots, plots);
  }
  return plots;
}

}  // namespace

Picture Operations::picture() const {
  const std::string_view symbol = unit_symbol(plant_.time_unit);
  Picture picture;
  // Stages that have only a curve or two share rows.
  std::vector<Plot> curves;
  const std::span shown = std::span(stages_).first(std::min(stages_.size(), kMostPlottedStages));
  for (const OperatedStage& stage : shown) {
    std::string heading = stage.product->name + ", " + stage.name();
    for (Plot& plot : curve_plots(stage, symbol)) {
      plot.title = fmt::format("{}, stage {}: {}", stage.product->name, stage.index + 1, plot.title);
      curves.push_back(std::move(plot));
    }
    const std::vector<Plot> plots = process_plots(stage, symbol, heading);
    picture.add_below(picture_of(heading, plots, kPlotsInARow, kPlotsWidth));
  }
  picture.add_below(picture_of("Batches on their recipes' curves", curves, kPlotsInARow, kPlotsWidth));
  if (shown.size() < stages_.size() && !picture.svg.empty()) {
    picture.add_below({fmt::format("<text class='subtitle' y='16'>These are the first {} of {} stages.</text>",
                                   shown.size(), stages_.size()),
                       0, 24});
  }
  return picture;
}

}  // namespace batchwright::report
