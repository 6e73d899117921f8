#include "front/genome.hpp"

#include <algorithm>
#include <numeric>

namespace batchwright::front {
namespace {

int random_unit(const Problem& problem, int task, Scout& scout) {
  if (problem.tasks[task].pinned_unit != kNone) return problem.tasks[task].pinned_unit;
  const std::vector<Mode>& modes = problem.stage_of(task).modes;
  return modes[scout.below(modes.size())].unit;
}

void add_cleaning(const Problem& problem, PlannedCleaning cleaning, int method, Plan& plan) {
  const Succession succession = problem.succession(cleaning.vessel, cleaning.from, cleaning.to);
  const auto options = problem.options(succession);
  const auto named = std::ranges::find(options, method, &CleaningOption::method);
  if (named == options.end() && (succession.skippable || options.empty())) return;
  if (method == kNone && succession.skippable) return;
  cleaning.option = succession.first + (named == options.end() ? 0 : static_cast<int>(named - options.begin()));
  plan.cleanings.push_back(cleaning);
}

/// Where the plant leaves no choice of batches, the mutation falls on a unit.
void mutate_batches(const Problem& problem, Genome& genome, Scout& scout) {
  const ProblemProduct& product = problem.products[problem.batches[scout.below(problem.batches.size())].product];
  if (product.most > product.fewest && scout.share() < 0.7) {
    genome.made[product.first_batch + product.fewest + scout.below(product.most - product.fewest)].flip();
  } else {
    const auto task = static_cast<int>(scout.below(problem.tasks.size()));
    genome.units[task] = random_unit(problem, task, scout);
  }
}

/// The batches from the cut on come in the mate's order, and with its genes.
void cross(const Problem& problem, Genome& genome, const Genome& mate, std::size_t cut) {
  std::vector<bool> kept(genome.order.size(), false);
  genome.order.resize(cut);
  for (const int batch : genome.order) kept[batch] = true;
  for (const int batch : mate.order) {
    if (kept[batch]) continue;
    genome.order.push_back(batch);
    genome.made[batch] = mate.made[batch];
    genome.methods[batch] = mate.methods[batch];
    const int first = problem.batches[batch].first_task;
    const std::size_t stages = problem.products[problem.batches[batch].product].stages.size();
    std::copy_n(mate.units.begin() + first, stages, genome.units.begin() + first);
  }
}

}  // namespace

int random_method(const Problem& problem, Scout& scout) {
  return problem.methods.empty() ? kNone : static_cast<int>(scout.below(problem.methods.size()));
}

Genome random_genome(const Problem& problem, Scout& scout) {
  Genome genome;
  const double share_made = scout.share();
  for (const ProblemBatch& batch : problem.batches) {
    genome.made.push_back(batch.required || scout.share() < share_made);
    genome.order.push_back(static_cast<int>(genome.order.size()));
    std::swap(genome.order.back(), genome.order[scout.below(genome.order.size())]);
    genome.methods.push_back(random_method(problem, scout));
  }
  genome.methods.push_back(random_method(problem, scout));
  for (int task = 0; task < std::ssize(problem.tasks); ++task)
    genome.units.push_back(random_unit(problem, task, scout));
  return genome;
}

Genome genome_of(const Problem& problem, const Plan& plan) {
  Genome genome{.order = std::vector<int>(problem.batches.size())};
  for (const ProblemBatch& batch : problem.batches) genome.made.push_back(plan.makes(batch));
  std::iota(genome.order.begin(), genome.order.end(), 0);
  std::ranges::stable_sort(genome.order, {}, [&](int batch) {
    return genome.made[batch] ? plan.tasks[problem.batches[batch].first_task].load : kNever;
  });
  genome.methods.assign(problem.batches.size() + 1, kNone);
  for (const PlannedCleaning& cleaning : plan.cleanings) {
    int& method =
        cleaning.ahead_of == kNone ? genome.methods.back() : genome.methods[problem.tasks[cleaning.ahead_of].batch];
    if (method == kNone) method = problem.cleaning_options[cleaning.option].method;
  }
  for (int task = 0; task < std::ssize(problem.tasks); ++task) {
    const int unit = plan.tasks[task].unit;
    genome.units.push_back(unit != kNone ? unit : problem.stage_of(task).modes.front().unit);
  }
  return genome;
}

Plan decisions_of(const Problem& problem, const Genome& genome) {
  Plan plan{std::vector<PlannedTask>(problem.tasks.size())};
  std::vector<int> held(problem.units, kNone);
  Tick turn = 0;
  for (const int index : genome.order) {
    if (!genome.made[index]) continue;
    const ProblemBatch& batch = problem.batches[index];
    for (int stage = 0; stage < std::ssize(problem.products[batch.product].stages); ++stage, ++turn) {
      const int task = batch.first_task + stage;
      const int unit = genome.units[task];
      plan.tasks[task] = {.unit = unit, .load = turn, .process_end = turn + 1, .unload = turn + 1};
      if (stage > 0 && genome.units[task - 1] == unit) continue;
      const int from = held[unit] == kNone ? problem.vessels[unit].last_product : held[unit];
      add_cleaning(problem, {unit, from, batch.product, kNone, turn, task}, genome.methods[index], plan);
      held[unit] = batch.product;
    }
  }
  for (int unit = 0; unit < problem.units; ++unit) {
    if (held[unit] == kNone) continue;
    add_cleaning(problem, {unit, held[unit], problem.idle(), kNone, turn}, genome.methods.back(), plan);
  }
  return plan;
}

Genome offspring_of(const Problem& problem, Genome parent, const Genome& mate, Scout& scout) {
  constexpr double kRandom = 0.150;
  constexpr double kBatches = 0.446;
  constexpr double kMethod = 0.149;
  constexpr double kSwitch = 0.064;
  constexpr double kInversion = 0.143;  // Crossover has the remaining 0.048.

  const double draw = scout.share();
  if (draw < kRandom || parent.order.empty()) return random_genome(problem, scout);
  const auto one = static_cast<std::ptrdiff_t>(scout.below(parent.order.size()));
  const auto other = static_cast<std::ptrdiff_t>(scout.below(parent.order.size()));
  if (draw < kRandom + kBatches) {
    mutate_batches(problem, parent, scout);
  } else if (draw < kRandom + kBatches + kMethod) {
    const int method = random_method(problem, scout);
    parent.methods[scout.below(parent.methods.size())] = method;
  } else if (draw < kRandom + kBatches + kMethod + kSwitch) {
    std::swap(parent.order[one], parent.order[other]);
  } else if (draw < kRandom + kBatches + kMethod + kSwitch + kInversion) {
    std::reverse(parent.order.begin() + std::min(one, other), parent.order.begin() + std::max(one, other) + 1);
  } else {
    cross(problem, parent, mate, one);
  }
  return parent;
}

}  // namespace batchwright::front
