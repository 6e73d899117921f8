#include <algorithm>

#include "network/grid/formulation.hpp"
#include "network/reach.hpp"

namespace batchwright::network::grid {
namespace {

/// Runs of a mode, and the most that one of them gives.
struct Source {
  Sum runs;
  double most = 0;
};

/// The sources give at least `amount`. Dividing by the size of one and rounding up gives a row that fractions of runs
/// cannot meet.
void require_runs(linear::Model& model, const std::string& name, const std::vector<Source>& sources, double amount) {
  if (amount <= 0) return;
  std::vector<double> sizes;
  for (const Source& source : sources) {
    if (source.most <= 0 || std::ranges::count(sizes, source.most) > 0) continue;
    sizes.push_back(source.most);
    Sum runs;
    for (const Source& each : sources) runs += each.runs * std::ceil(each.most / source.most - 1e-9);
    model.at_least(name + '.' + std::to_string(sizes.size()), runs, std::ceil(amount / source.most - 1e-6));
  }
}

}  // namespace

linear::Model with_run_counts(const Formulation& grid) {
  const Network& network = grid.network;
  linear::Model model = grid.model;
  std::vector<Sum> runs(network.modes.size());
  for (const BatchSlot& slot : grid.batches) runs[slot.mode] += slot.count;
  for (std::size_t mode = 0; mode < runs.size(); ++mode) {
    if (runs[mode].is(0)) continue;
    const std::string label = std::to_string(mode + 1);
    const Sum count = model.integer("runs." + label, 0, -model.least(runs[mode] * -1));
    model.equal("counted." + label, count, runs[mode]);
    runs[mode] = count;
  }

  const auto require = [&](const std::string& name, double amount, const auto& share_of) {
    std::vector<Source> sources;
    for (std::size_t index = 0; index < network.modes.size(); ++index) {
      const Mode& mode = network.modes[index];
      const double share = share_of(mode);
      if (share > 0 && mode.continuous) return;
      if (share > 0) sources.push_back({runs[index], share * mode.most});
    }
    require_runs(model, name, sources, amount);
  };
  const Requirements needed = requirements(network);
  for (int task = 0; task < std::ssize(network.tasks); ++task) {
    require("enough_runs." + std::to_string(task + 1), needed.taken[task],
            [&](const Mode& mode) { return mode.task == task ? 1.0 : 0.0; });
  }
  for (int material = 0; material < std::ssize(network.materials); ++material) {
    const auto makes = [&](const Task& task) { return yield_of(task, material) > 0; };
    if (std::ranges::count_if(network.tasks, makes) < 2) continue;
    require("enough_made." + std::to_string(material + 1), needed.made[material],
            [&](const Mode& mode) { return yield_of(network.tasks[mode.task], material); });
  }
  return model;
}

}  // namespace batchwright::network::grid
