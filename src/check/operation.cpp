#include "check/operation.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "check/reading.hpp"
#include "plant/curve.hpp"

namespace batchwright::checking {
namespace {

/// Integrates each distinct run of a stage once.
class Laboratory {
 public:
  explicit Laboratory(const Plant& plant) : plant_(plant) {}

  /// `operations` are those of the batch, up to this stage's.
  void run(const Product& product, std::size_t stage, const Task& task, std::span<Operation> operations) {
    Operation& operation = operations[stage];
    std::shared_ptr<const Process>& process = processes_[&product.recipe[stage]];
    if (!process) process = std::make_shared<Process>(plant_, product, stage);
    operation.process = process;
    if (!task.profile) return;
    const Profile& profile = *task.profile;
    operation.profile_fault = profile_fault(*process, profile);
    if (!operation.profile_fault.empty()) return;
    const Simulation* feeder = nullptr;
    if (const auto fed_by = process->fed_by) {
      feeder = operations[*fed_by].simulation.get();
      if (feeder == nullptr || feeder->divergence) return;
    }
    auto& alike = runs_[{process.get(), feeder, profile.time.back()}];
    auto same = std::ranges::find_if(alike, [&](const auto& other) { return *other.first == profile; });
    if (same == alike.end()) {
      const std::span<const double> fed = feeder != nullptr ? feeder->values : std::span<const double>();
      same = alike.emplace(same, &profile, std::make_shared<Simulation>(simulate(*process, profile, fed)));
    }
    operation.simulation = same->second;
  }

 private:
  using Trial = std::pair<const Profile*, std::shared_ptr<const Simulation>>;

  const Plant& plant_;
  std::map<const Stage*, std::shared_ptr<const Process>> processes_;
  std::map<std::tuple<const Process*, const Simulation*, double>, std::vector<Trial>> runs_;
};

double amount_of(const Reading& reading, int number) {
  const Product& product = reading.product_of(number);
  const auto stage = sizing_stage(product);
  if (!stage) return product.batch_size;
  const std::optional<double>& claimed = reading.schedule.batches[number].amount;
  const double listed = claimed && std::isfinite(*claimed) ? *claimed : 0;
  const Simulation* run = reading.batches[number].legible()
                              ? reading.operation(number, static_cast<int>(*stage)).simulation.get()
                              : nullptr;
  if (run == nullptr || run->divergence || !run->amount || !std::isfinite(*run->amount)) return listed;
  constexpr double kAmountTolerance = 5e-4;
  const bool agrees = claimed && std::abs(listed - *run->amount) <= kAmountTolerance * std::max(1.0, listed);
  return agrees ? listed : *run->amount;
}

bool varies(const Stage& stage) { return stage.dynamics || !stage.conditions.empty() || has_time_range(stage); }

}  // namespace

double Reading::processing_time(int batch, int stage) const {
  const Task& listed = schedule.batches[batch].tasks[stage];
  const OpenHours* open =
      product_of(batch).recipe[stage].pausable ? hours(plant.units[task(batch, stage).unit].calendar) : nullptr;
  const bool pauses = open != nullptr && listed.process >= 0 && listed.process <= listed.process_end;
  return pauses ? open->open_time({listed.process, listed.process_end}) : listed.process_end - listed.process;
}

void operate(Reading& reading) {
  const bool needed = std::ranges::any_of(
      reading.plant.products, [](const Product& product) { return std::ranges::any_of(product.recipe, varies); });
  if (needed) reading.operations.resize(reading.tasks.size());
  Laboratory laboratory(reading.plant);
  for (int number = 0; number < std::ssize(reading.batches); ++number) {
    ReadBatch& batch = reading.batches[number];
    if (batch.product == kUnknown) continue;
    const Product& product = reading.product_of(number);
    for (int stage = 0; needed && batch.legible() && stage < std::ssize(product.recipe); ++stage) {
      const std::span operations = std::span(reading.operations).subspan(batch.first_task);
      // A task on a unit that cannot run it is taken as on the stage's first.
      const Interval allowed = times_of(product.recipe[stage].units[std::max(0, reading.task(number, stage).mode)]);
      operations[stage].taken = reading.processing_time(number, stage);
      operations[stage].time = std::clamp(operations[stage].taken, allowed.from, allowed.to);
      if (!product.recipe[stage].dynamics) continue;
      laboratory.run(product, stage, reading.schedule.batches[number].tasks[stage], operations);
    }
    batch.amount = needed ? amount_of(reading, number) : product.batch_size;
  }
}

}  // namespace batchwright::checking

namespace batchwright {

std::vector<std::vector<Operation>> operations_of(const Plant& plant, const Schedule& schedule) {
  std::vector<std::vector<Operation>> all(schedule.batches.size());
  const checking::Reading reading(plant, schedule);
  for (int batch = 0; batch < std::ssize(all); ++batch) {
    if (!reading.batches[batch].legible()) continue;
    const std::vector<Stage>& recipe = reading.product_of(batch).recipe;
    for (int stage = 0; stage < std::ssize(recipe); ++stage) {
      const double fixed = recipe[stage].units[std::max(0, reading.task(batch, stage).mode)].time;
      all[batch].push_back(reading.operations.empty() ? Operation{reading.processing_time(batch, stage), fixed}
                                                      : reading.operation(batch, stage));
    }
  }
  return all;
}

void state_conditions(const Plant& plant, Schedule& schedule) {
  std::map<std::string_view, const Product*> products;
  for (const Product& product : plant.products) {
    const auto has_conditions = [](const Stage& stage) { return !stage.conditions.empty(); };
    if (std::ranges::any_of(product.recipe, has_conditions)) products[product.name] = &product;
  }
  if (products.empty()) return;
  const auto operations = operations_of(plant, schedule);
  for (std::size_t number = 0; number < operations.size(); ++number) {
    Batch& batch = schedule.batches[number];
    const auto product = products.find(batch.product);
    for (std::size_t stage = 0; product != products.end() && stage < operations[number].size(); ++stage) {
      std::vector<NamedValue>& conditions = batch.tasks[stage].conditions;
      conditions.clear();
      for (const auto& [name, curve] : product->second->recipe[stage].conditions) {
        conditions.push_back({name, evaluate(curve, operations[number][stage].time)});
      }
    }
  }
}

}  // namespace batchwright
