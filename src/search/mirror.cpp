#include "search/mirror.hpp"

#include <algorithm>
#include <utility>

#include "search/layout.hpp"
#include "search/strategy.hpp"

namespace batchwright::search {
namespace {

void turn_round(std::vector<ProblemStage>& stages) {
  std::ranges::reverse(stages);
  for (std::size_t index = 0; index < stages.size(); ++index) {
    std::swap(stages[index].prepare, stages[index].unload);
    if (index == 0) continue;
    std::swap(stages[index - 1].link, stages[index].link);
    std::swap(stages[index - 1].tanks, stages[index].tanks);
  }
}

void turn_round(ChangeoverTable& table) {
  for (int from = 0; from < table.classes; ++from) {
    for (int to = 0; to < from; ++to)
      std::swap(table.between[from * table.classes + to], table.between[to * table.classes + from]);
  }
}

}  // namespace

std::optional<Problem> mirror_of(const Problem& problem) {
  const auto starts_afresh = [&](const ProblemVessel& vessel) {
    return vessel.available_from == 0 && vessel.last_product == problem.idle() && vessel.feeds.empty() &&
           vessel.fed_from.empty();
  };
  if (has_floor_rules(problem) || has_pins_deadlines_or_bans(problem) ||
      !std::ranges::all_of(problem.vessels, starts_afresh) ||
      std::ranges::any_of(problem.batches, [](const ProblemBatch& batch) { return batch.release > 0; })) {
    return std::nullopt;
  }
  Problem mirror = problem;
  for (ProblemProduct& product : mirror.products) turn_round(product.stages);
  for (ChangeoverTable& table : mirror.tables) turn_round(table);
  return mirror;
}

Plan mirror_of(const Problem& problem, const Plan& plan) {
  Tick end = 0;
  int last_rank = 0;
  for (const PlannedTask& task : plan.tasks) {
    end = std::max(end, task.unload);
    last_rank = std::max({last_rank, task.unit_rank, task.tank_rank});
  }
  Plan mirror{.tasks = plan.tasks};
  for (const ProblemBatch& batch : problem.batches) {
    const int last = static_cast<int>(problem.products[batch.product].stages.size()) - 1;
    for (int stage = 0; stage <= last; ++stage) {
      const PlannedTask& own = plan.tasks[batch.first_task + last - stage];
      const PlannedTask* const ahead = stage < last ? &own - 1 : nullptr;
      mirror.tasks[batch.first_task + stage] = {.unit = own.unit,
                                                .tank = ahead != nullptr ? ahead->tank : kNone,
                                                .load = end - own.unload,
                                                .process_end = end - own.unload + own.process_end - own.load,
                                                .unload = end - own.load,
                                                .unit_rank = last_rank - own.unit_rank,
                                                .tank_rank = ahead != nullptr ? last_rank - ahead->tank_rank : 0};
    }
  }
  return mirror;
}

}  // namespace batchwright::search
