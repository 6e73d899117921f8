#include "dynamics/operation.hpp"

#include <algorithm>
#include <map>

#include "batchwright/check.hpp"
#include "solve/optimise.hpp"

namespace batchwright::dynamics {
namespace {

/// What any miss counts as at least, so that none is taken for zero.
constexpr double kLeastMiss = 1e-12;

void write_runs(const Works& works, const Runs& runs, Schedule& schedule) {
  std::map<const Run*, std::vector<Profile>> written;
  for (std::size_t index = 0; index < runs.size(); ++index) {
    if (!runs[index]) continue;
    Batch& batch = schedule.batches[index];
    const RecipeModel& model = works.makers[works.product_named(batch.product)]->model();
    std::vector<Profile>& profiles = written[runs[index].get()];
    if (profiles.empty()) profiles = written_profiles(model, *runs[index]);
    for (std::size_t stage = 0; stage < profiles.size(); ++stage)
      batch.tasks[model.stages[stage].stage].profile = profiles[stage];
    // The solved amount, with which the integration agrees, is the one that meets a demand exactly.
    if (model.sizing) batch.amount = std::max(0.0, figures_of(model, *runs[index]).amount);
  }
}

double demands_missed(const Works& works, const Schedule& schedule) {
  double miss = kLeastMiss;
  for (std::size_t product = 0; const Output& made : outputs_of(works, schedule)) {
    const Quota& quota = works.quotas[product++];
    if (!quota.penalty && made.amount < quota.amount.from) miss += 1 - made.amount / quota.amount.from;
    if (made.amount > quota.amount.to) miss += 1 - quota.amount.to / made.amount;
  }
  return miss;
}

double limits_missed(const Purpose& purpose, const Metrics& metrics) {
  double miss = kLeastMiss;
  for (const MetricLimit& limit : purpose.limits) {
    const double value = metrics.at(limit.metric);
    const double excess = std::max({0.0, limit.min.value_or(value) - value, value - limit.max.value_or(value)});
    miss += excess / std::max(std::abs(value), std::abs(limit.min.value_or(limit.max.value_or(0))) + kLeastMiss);
  }
  return miss;
}

}  // namespace

bool Operation::beats(const Operation& other, double margin) const {
  if ((miss > 0) != (other.miss > 0)) return other.miss > 0;
  return miss > 0 ? miss < other.miss - margin : value < other.value - margin * std::min(size, other.size);
}

double metric_size(const Metrics& metrics, const std::string& name) {
  const auto size = [&](const char* part) { return metric_size(metrics, part); };
  if (name == "profitability") return size("profit") / size("makespan");
  if (name == "productivity") return size("amount") / size("makespan");
  if (name == "relative_impact") return size("impact") / size("amount");
  double found = std::abs(metrics.at(name));
  if (name == "profit") found = std::max(std::abs(metrics.at("revenue")), std::abs(metrics.at("cost")));
  if (name == "tardiness" || name == "earliness") found = std::max(found, metrics.at("makespan"));
  return found > 1e-9 ? found : 1;
}

std::optional<Operation> operation_of(const Works& works, Schedule schedule, Runs runs, const Market& market) {
  schedule = without_profiles(std::move(schedule));
  write_runs(works, runs, schedule);
  CheckReport report = check(works.plant, schedule);
  if (std::ranges::any_of(report.violations, [](const Violation& violation) { return violation.rule != "demand"; })) {
    return std::nullopt;
  }
  const Purpose& purpose = works.purpose;
  Operation operation{.runs = std::move(runs),
                      .market = market,
                      .value = purpose.sign() * report.metrics.at(purpose.objective),
                      .size = metric_size(report.metrics, purpose.objective)};
  if (!report.violations.empty()) operation.miss += demands_missed(works, schedule);
  if (!broken_limit(report.metrics, purpose.limits).empty()) operation.miss += limits_missed(purpose, report.metrics);
  schedule.status = Status::feasible;
  schedule.metrics = std::move(report.metrics);
  operation.schedule = std::move(schedule);
  return operation;
}

Schedule without_profiles(Schedule schedule) {
  for (Batch& batch : schedule.batches) {
    batch.amount.reset();
    for (Task& task : batch.tasks) task.profile.reset();
  }
  return {
      .status = Status::feasible, .batches = std::move(schedule.batches), .cleanings = std::move(schedule.cleanings)};
}

Plant bare_plant(const Works& works, const Schedule& schedule) {
  Plant plant = without_dynamics(works.plant);
  const std::vector<Output> outputs = outputs_of(works, schedule);
  for (std::size_t index = 0; index < plant.products.size(); ++index) {
    Product& product = plant.products[index];
    if (product.batches || product.demand) product.batches = {outputs[index].batches, outputs[index].batches};
    if (!works.is_sized(index)) continue;
    product.price = 0;
    product.demand.reset();
    product.shortfall_penalty.reset();
  }
  return plant;
}

Plant without_dynamics(Plant plant) {
  plant.models.clear();
  for (Product& product : plant.products) {
    for (Stage& stage : product.recipe) stage.dynamics.reset();
  }
  if (!plant.progress) return plant;
  for (StartedBatch& batch : plant.progress->batches) {
    for (auto& [stage, task] : batch.tasks) task.profile.reset();
  }
  return plant;
}

std::vector<Output> outputs_of(const Works& works, const Schedule& schedule) {
  std::vector<Output> outputs(works.plant.products.size());
  for (const Batch& batch : schedule.batches) {
    const std::size_t product = works.product_named(batch.product);
    ++outputs[product].batches;
    outputs[product].amount += batch.amount.value_or(works.plant.products[product].batch_size);
  }
  return outputs;
}

}  // namespace batchwright::dynamics
