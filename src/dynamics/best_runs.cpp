#include "dynamics/best_runs.hpp"

#include <algorithm>
#include <numeric>

#include "dynamics/control.hpp"

namespace batchwright::dynamics {
namespace {

BestRun best_run_of(const RecipeModel& model, const Run& run, std::size_t wanted) {
  BestRun best{.time = run[wanted].time, .amount = model.product.batch_size};
  std::vector<Profile> profiles = written_profiles(model, run);
  Simulation seen;
  for (std::size_t index = 0; index <= wanted; ++index) {
    seen = simulate(model.stages[index].process, profiles[index], seen.values);
    best.amount = seen.amount.value_or(best.amount);
  }
  best.cost = seen.cost;
  best.impact = seen.impact;
  best.profile = std::move(profiles[wanted]);
  return best;
}

}  // namespace

std::vector<std::optional<BestRun>> best_runs(const Plant& plant, std::size_t product, std::size_t stage,
                                              std::span<const double> times, const Prices& prices,
                                              const Effort& effort) {
  constexpr double kLeastGain = 2e-6;
  std::vector<std::optional<BestRun>> runs(times.size());
  Budget budget(effort, std::chrono::steady_clock::now());
  Controller controller(plant, plant.products[product], budget);
  const RecipeModel& model = controller.model();
  const std::size_t wanted = std::ranges::find(model.stages, stage, &StageModel::stage) - model.stages.begin();
  std::vector<std::string> notes;
  const std::optional<Run> first = controller.first_run(prices, notes);
  if (!first) return runs;

  // Outwards from the first run, each starting from its neighbour.
  const double middle = (*first)[wanted].time;
  std::vector<std::size_t> order(times.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) { return std::abs(times[index] - middle); });
  Run shorter = *first;
  Run longer = *first;
  Aim aim = controller.aim_at(prices);
  for (const std::size_t index : order) {
    Run& neighbour = times[index] < middle ? shorter : longer;
    aim.times[wanted] = {times[index], times[index]};
    std::optional<Optimum> found = model.is_limited() ? std::nullopt : controller.improve(neighbour, aim);
    if (!found) found = controller.reach(neighbour, aim);
    if (!found) continue;
    neighbour = found->run;
    runs[index] = best_run_of(model, controller.sharpened(std::move(*found), aim, kLeastGain).run, wanted);
  }
  return runs;
}

}  // namespace batchwright::dynamics
