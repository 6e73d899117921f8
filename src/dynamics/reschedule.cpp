#include <algorithm>

#include "batchwright/check.hpp"
#include "dynamics/dynamics.hpp"
#include "dynamics/joint.hpp"
#include "dynamics/stand_in.hpp"
#include "flexible/flexible.hpp"
#include "plant/defaults.hpp"
#include "solve/replan/changes.hpp"
#include "solve/replan/update.hpp"

namespace batchwright {
namespace dynamics {
namespace {

/// Of the budget, for the first stand-in. A second has leaner counts, in case the first misses a demand.
constexpr double kReplanShare = 0.7;
constexpr std::int64_t kLeastReplanSteps = 20'000;

/// A stand-in has other batch sizes, so new orders go to it in batches.
Events in_batches(const Plant& plant, Events events) {
  for (Order& order : events.orders) {
    const auto product = std::ranges::find(plant.products, order.product, &Product::name);
    order.batches = batches_of(order, *product);
    order.amount.reset();
  }
  return events;
}

/// The stand-in for the updated plant, taken back to before the events, as `reschedule` expects it.
Plant before_events(Plant stand_in, const Plant& original) {
  const Plant bare = without_dynamics(original);
  stand_in.units = bare.units;
  for (std::size_t tank = 0; tank < bare.tanks.size(); ++tank)
    stand_in.tanks[tank].downtime = bare.tanks[tank].downtime;
  stand_in.orders = in_batches(bare, {.orders = bare.orders}).orders;
  stand_in.pins = bare.pins;
  stand_in.progress = bare.progress;
  for (std::size_t index = 0; index < bare.products.size(); ++index) {
    Product& product = stand_in.products[index];
    if (!product.batches && !product.demand && (bare.products[index].batches || bare.products[index].demand))
      product.batches.emplace();
  }
  return stand_in;
}

/// Takes over what replanning found: when started tasks end, and which rules could not be kept.
void take_progress(const Progress& found, Progress& progress) {
  progress.waived = found.waived;
  for (StartedBatch& batch : progress.batches) {
    const StartedBatch& record = *std::ranges::find(found.batches, batch.id, &StartedBatch::id);
    for (auto& [stage, task] : batch.tasks) task.process_end = record.tasks.at(stage).process_end;
  }
}

class DynamicReplanning {
 public:
  DynamicReplanning(const Plant& plant, const Schedule& running, const Events& events, const RescheduleOptions& options)
      : original_(plant),
        stated_(running),
        events_(events),
        options_(options),
        purpose_{options.objective.value_or(plant.objective)},
        budget_(options.effort, std::chrono::steady_clock::now()),
        running_{.status = Status::feasible, .batches = running.batches, .cleanings = running.cleanings} {
    require_known(plant, purpose_);
    replan_.before = replan::review_running(plant, running_, notes_).metrics;
    replan_.plant = replan::updated_plant(plant, running_, events, notes_);
    replan_.plant.objective = purpose_.objective;
  }

  Replan finish() && {
    if (CheckReport report = check(replan_.plant, running_); report.violations.empty()) {
      running_.metrics = std::move(report.metrics);
      replan_.result.schedule = running_;
    }
    Plant updated = replan_.plant;
    Works works(updated, purpose_, budget_);
    if (works.ready) search(works, updated);

    Schedule& schedule = replan_.result.schedule;
    schedule.objective = {.name = purpose_.objective};
    if (is_found()) {
      schedule.objective->value = schedule.metrics.at(purpose_.objective);
      replan_.changes = replan::changes_between(running_, schedule, options_.prices);
    }
    replan_.result.notes = std::move(notes_);
    replan_.result.notes.insert(replan_.result.notes.end(), works.notes.begin(), works.notes.end());
    replan_.result.seconds = budget_.seconds();
    return std::move(replan_);
  }

 private:
  [[nodiscard]] bool is_found() const { return replan_.result.schedule.status == Status::feasible; }

  /// `updated` is the plant of `works`.
  void search(Works& works, Plant& updated) {
    const std::optional<Operation> basis = running_prices();
    budget_.open_up_to(kReplanShare);
    attempt(works, updated, Counts(works.makers.size()), basis ? &*basis : nullptr);
    budget_.open_up_to(1);
    if (!is_found()) attempt(works, updated, lean_counts(works, 1), nullptr);
  }

  /// What amounts and time are worth in the running schedule, so that the curves lead back to its times.
  std::optional<Operation> running_prices() {
    const CheckReport report = check(original_, stated_);
    if (!report.violations.empty()) return std::nullopt;
    const Works works(original_, purpose_, budget_);
    if (!works.ready) return std::nullopt;
    return operate(works, stated_, first_runs(works, stated_), works.first_market, {.times = false});
  }

  void attempt(Works& works, Plant& updated, const Counts& counts, const Operation* basis) {
    std::optional<std::vector<Stance>> stances = stances_for(works, counts, basis, Recipes::running);
    if (!stances || budget_.is_over()) return;
    RescheduleOptions options = options_;
    options.effort = budget_.effort_for(kLeastReplanSteps);
    options.effort.work_limit = options_.effort.work_limit;
    if (!options_.effort.time_limit) options.effort.time_limit.reset();
    const Plant before = before_events(stand_in(works, *stances), original_);
    Replan found = reschedule_flexible(before, without_profiles(stated_), in_batches(original_, events_), options);
    const Schedule& sequence = found.result.schedule;
    if (sequence.status != Status::feasible && sequence.status != Status::optimal) return;

    take_progress(*found.plant.progress, *updated.progress);
    const Runs starts = runs_near(works, *stances, sequence);
    std::optional<Operation> operation = operate(works, sequence, starts, works.first_market, {.times = false});
    const bool may_move = options_.prices.moved_start == 0 && options_.prices.moved_time == 0;
    if (updated.progress->waived.empty() && (may_move || !operation || operation->miss > 0)) {
      std::optional<Operation> moved = operate(works, sequence, starts, works.first_market, {});
      if (moved && (!operation || moved->beats(*operation, kWorthAChange))) operation = std::move(moved);
    }
    if (!operation || operation->miss > 0 || !gains(*operation)) return;
    replan_.plant = updated;
    replan_.result.schedule = std::move(operation->schedule);
    replan_.broken = std::move(found.broken);
  }

  [[nodiscard]] bool gains(const Operation& operation) const {
    if (!is_found()) return true;
    const double price = replan::changes_between(running_, operation.schedule, options_.prices).price;
    const double standing = purpose_.sign() * replan_.result.schedule.metrics.at(purpose_.objective);
    return operation.value + price < standing - kWorthAChange * operation.size;
  }

  /// A share of the objective's size. Nothing on the floor is changed for less.
  static constexpr double kWorthAChange = 1e-4;

  const Plant& original_;
  const Schedule& stated_;
  const Events& events_;
  const RescheduleOptions& options_;
  const Purpose purpose_;
  Budget budget_;
  Schedule running_;  // With the orders that the updated plant gives its batches.
  std::vector<std::string> notes_;
  Replan replan_;
};

}  // namespace
}  // namespace dynamics

Replan reschedule_dynamic(const Plant& plant, const Schedule& running, const Events& events,
                          const RescheduleOptions& options) {
  return dynamics::DynamicReplanning(plant, running, events, options).finish();
}

}  // namespace batchwright
