#include "problem/plan.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

#include "plant/defaults.hpp"
#include "problem/stays.hpp"

namespace batchwright {
namespace {

std::string state_name(const Problem& problem, int product) {
  return product == problem.idle() ? std::string(kIdle) : problem.products[product].name;
}

Task to_task(const Problem& problem, int index, const PlannedTask& planned) {
  const ProblemStage& stage = problem.stage_of(index);
  const Clock& clock = problem.clock;
  Task task{
      problem.vessels[planned.unit].name,       clock.time(planned.load - stage.prepare), clock.time(planned.load),
      clock.time(planned.load + stage.load),    clock.time(planned.process_end),          clock.time(planned.unload),
      clock.time(planned.unload + stage.unload)};
  if (planned.tank != kNone) task.tank = problem.vessels[planned.tank].name;
  return task;
}

std::vector<Cleaning> to_cleanings(const Plant& plant, const Problem& problem, const Plan& plan) {
  std::vector<std::pair<Tick, const PlannedCleaning*>> in_order;
  in_order.reserve(plan.cleanings.size());
  for (const PlannedCleaning& planned : plan.cleanings) in_order.emplace_back(planned.start, &planned);
  std::sort(in_order.begin(), in_order.end());

  std::vector<Cleaning> cleanings = plant.progress ? plant.progress->cleanings : std::vector<Cleaning>{};
  cleanings.reserve(cleanings.size() + in_order.size());
  for (const auto& entry : in_order) {
    const PlannedCleaning& planned = *entry.second;
    const CleaningOption& option = problem.cleaning_options[planned.option];
    cleanings.push_back({problem.vessels[planned.vessel].name, state_name(problem, planned.from),
                         state_name(problem, planned.to),
                         option.method == kNone ? std::nullopt : std::optional(problem.methods[option.method]),
                         problem.clock.time(planned.start), problem.clock.time(planned.start + option.time)});
  }
  if (plant.progress) std::ranges::stable_sort(cleanings, {}, &Cleaning::start);
  return cleanings;
}

using Names = std::unordered_map<std::string_view, int>;

int find(const Names& names, std::string_view name) {
  const auto found = names.find(name);
  return found == names.end() ? kNone : found->second;
}

/// Finds each batch of a schedule a batch of the problem: the one with its name, or else a free one of its kind.
class BatchMatcher {
 public:
  explicit BatchMatcher(const Problem& problem) : problem_(problem) {
    for (int index = static_cast<int>(problem.batches.size()); index-- > 0;) {
      const ProblemBatch& batch = problem.batches[index];
      if (!batch.named.empty()) {
        named_.emplace(batch.named, index);
      } else if (batch.order != kNone) {
        free_of_order_[problem.orders[batch.order].id].push_back(index);
      } else {
        free_of_product_[problem.products[batch.product].name].push_back(index);
      }
    }
  }

  const ProblemBatch* take(const Batch& batch) {
    int index = find(named_, batch.id);
    if (index == kNone) {
      auto& kinds = batch.order ? free_of_order_ : free_of_product_;
      const auto free = kinds.find(batch.order ? *batch.order : batch.product);
      if (free == kinds.end() || free->second.empty()) return nullptr;
      index = free->second.back();
      free->second.pop_back();
    }
    const ProblemProduct& product = problem_.products[problem_.batches[index].product];
    return product.name == batch.product && product.stages.size() == batch.tasks.size() ? &problem_.batches[index]
                                                                                        : nullptr;
  }

 private:
  const Problem& problem_;
  Names named_;
  std::unordered_map<std::string_view, std::vector<int>> free_of_order_;
  std::unordered_map<std::string_view, std::vector<int>> free_of_product_;
};

Tick nearest_tick(const Clock& clock, double time) {
  return time > 0 ? clock.ticks(std::min(time, clock.time(kNever >> 8))) : 0;
}

void place(const Problem& problem, const Names& vessels, const ProblemBatch& batch, const std::vector<Task>& tasks,
           Plan& plan) {
  std::vector<PlannedTask> planned;
  for (const Task& task : tasks) {
    const ProblemStage& stage = problem.products[batch.product].stages[planned.size()];
    const int unit = find(vessels, task.unit);
    if (stage.mode_on(unit) == nullptr) return;
    const int tank = task.tank ? find(vessels, *task.tank) : kNone;
    planned.push_back({unit, std::count(stage.tanks.begin(), stage.tanks.end(), tank) > 0 ? tank : kNone,
                       nearest_tick(problem.clock, task.load), nearest_tick(problem.clock, task.process_end),
                       nearest_tick(problem.clock, task.unload)});
  }
  std::copy(planned.begin(), planned.end(), plan.tasks.begin() + batch.first_task);
}

void place_cleanings(const Problem& problem, const Names& vessels, const std::vector<Cleaning>& cleanings, Plan& plan) {
  const auto stays = stays_by_vessel(problem, plan);
  for (const Cleaning& cleaning : cleanings) {
    const int vessel = find(vessels, cleaning.unit);
    const Tick start = nearest_tick(problem.clock, cleaning.start);
    if (vessel == kNone || (problem.history && start < problem.history->now)) continue;
    const auto& own = stays[vessel];
    const auto product_in = [&](const PlannedStay& stay) {
      return problem.batches[problem.tasks[stay.task].batch].product;
    };
    // Stays of no length leave a choice of gaps, which the products settle.
    auto next =
        std::partition_point(own.begin(), own.end(), [&](const PlannedStay& stay) { return stay.from < start; });
    for (;; ++next) {
      const int from = next == own.begin() ? problem.vessels[vessel].last_product : product_in(*(next - 1));
      const int to = next == own.end() ? problem.idle() : product_in(*next);
      if (state_name(problem, from) == cleaning.from && state_name(problem, to) == cleaning.to) {
        const int option = problem.option_named(vessel, from, to, cleaning.method);
        if (option != kNone)
          plan.cleanings.push_back({vessel, from, to, option, start, next == own.end() ? kNone : next->task});
        break;
      }
      if (next == own.end() || next->to > start) break;
    }
  }
}

}  // namespace

Schedule to_schedule(const Plant& plant, const Problem& problem, const Plan& plan) {
  std::vector<const ProblemBatch*> made;
  std::unordered_set<std::string_view> taken;
  for (const ProblemBatch& batch : problem.batches) {
    if (!plan.makes(batch)) continue;
    made.push_back(&batch);
    if (!batch.named.empty()) taken.insert(batch.named);
  }
  std::stable_sort(made.begin(), made.end(), [&](const ProblemBatch* a, const ProblemBatch* b) {
    return plan.tasks[a->first_task].load < plan.tasks[b->first_task].load;
  });

  Schedule schedule;
  schedule.batches.reserve(made.size());
  std::unordered_map<std::string_view, int> numbered;
  for (const ProblemBatch* planned : made) {
    const ProblemProduct& product = problem.products[planned->product];
    Batch batch{.id = planned->named, .product = product.name, .amount = product.batch_size};
    const std::string& owner = planned->order == kNone ? product.name : problem.orders[planned->order].id;
    if (planned->order != kNone) batch.order = owner;
    if (batch.id.empty()) {
      do {
        batch.id = owner + "-" + std::to_string(++numbered[owner]);
      } while (taken.contains(batch.id));
    }
    batch.tasks.reserve(product.stages.size());
    for (int task = planned->first_task; batch.tasks.size() < product.stages.size(); ++task) {
      batch.tasks.push_back(to_task(problem, task, plan.tasks[task]));
    }
    schedule.batches.push_back(std::move(batch));
  }
  schedule.cleanings = to_cleanings(plant, problem, plan);
  return schedule;
}

Plan to_plan(const Problem& problem, const Schedule& schedule) {
  Names vessels;
  for (const ProblemVessel& vessel : problem.vessels) vessels.emplace(vessel.name, static_cast<int>(vessels.size()));
  Plan plan{.tasks = std::vector<PlannedTask>(problem.tasks.size())};
  BatchMatcher matcher(problem);
  for (const Batch& batch : schedule.batches) {
    if (const ProblemBatch* own = matcher.take(batch)) place(problem, vessels, *own, batch.tasks, plan);
  }
  place_cleanings(problem, vessels, schedule.cleanings, plan);
  return plan;
}

}  // namespace batchwright
