#include "batchwright/reschedule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <unordered_map>
#include <unordered_set>

#include "check/operation.hpp"
#include "problem/bounds.hpp"
#include "solve/elapsed.hpp"
#include "solve/optimise.hpp"
#include "solve/replan/changes.hpp"
#include "solve/replan/names.hpp"
#include "solve/replan/update.hpp"
#include "solve/sequential.hpp"

namespace batchwright {
namespace {

using namespace std::string_view_literals;
/// A running schedule that breaks one of these is not a schedule of the plant at all.
constexpr std::array kRulesOfForm{"name"sv,  "id"sv,   "stages"sv, "time"sv,    "unit"sv,
                                  "order"sv, "tank"sv, "status"sv, "progress"sv};
/// The rules that events can make impossible to keep. Two batches in one vessel, or a deadlock, are never waived.
constexpr std::array kWaivable{"downtime"sv,       "calendar"sv,       "start_in"sv, "zero_wait"sv, "max_wait"sv,
                               "max_dirty_hold"sv, "max_clean_hold"sv, "deadline"sv, "horizon"sv,   "pin"sv,
                               "resource"sv,       "sync"sv,           "phases"sv,   "forbidden"sv, "method"sv,
                               "every"sv,          "sequence"sv};
constexpr double kSecondsToFinishReplanPerTask = 1e-5;

template <class Rules>
bool is_among(const Rules& rules, const Violation& violation) {
  return std::find(rules.begin(), rules.end(), violation.rule) != rules.end();
}

Waiver waiver_of(const Violation& violation) {
  return {violation.rule, violation.batch, violation.stage, violation.subject};
}

void validate(const ChangePrices& prices) {
  for (const double price : {prices.moved_start, prices.moved_time, prices.changed_unit, prices.changed_order}) {
    if (!std::isfinite(price) || price < 0) {
      throw InputError({Diagnostic{.key = "prices", .cause = fmt::format("{} is not a price of 0 or more", price)}});
    }
  }
}

/// Gives the problem's batches the ids of the running schedule, and its started tasks their real loads.
void follow_running(Problem& problem, const Schedule& running) {
  std::unordered_map<int, const Batch*> running_as;
  for (std::size_t index = 0; const int place : replan::name_batches(problem, running))
    running_as[place] = &running.batches[index++];
  for (History::Started& started : problem.history->tasks) {
    const ProblemTask& task = problem.tasks[started.task];
    started.load = problem.clock.ticks(running_as.at(task.batch)->tasks[task.stage].load);
  }
}

class Replanning {
 public:
  Replanning(const Plant& plant, Schedule running, const Events& events, const RescheduleOptions& options,
             Scheduler& scheduler)
      : scheduler_(scheduler),
        options_(options),
        objective_(options.objective.value_or(plant.objective)),
        running_(std::move(running)) {
    running_.objective.reset();
    running_.metrics.clear();
    review_running(plant);
    replan_.plant = replan::updated_plant(plant, running_, events, replan_.result.notes);
    replan_.plant.objective = objective_;
    problem_ = scheduler.compile(replan_.plant, {objective_});
    goal_ = Goal::best(metric_named(problem_, objective_));
    follow_running(problem_, running_);
  }

  Replan run() && {
    // The bound takes every rule to hold, so it says nothing once one cannot.
    const double cheap = cheap_bound(problem_, goal_);
    const double bound = cheap == Board::kInfinity ? -Board::kInfinity : cheap;
    std::optional<Schedule> schedule = as_it_stands();
    if (!schedule || !meets(*schedule, bound)) {
      std::optional<Schedule> found = search(bound);
      if (found && (!schedule || gains_on(*found, *schedule))) schedule = std::move(found);
    }
    if (schedule) adopt(std::move(*schedule), bound);
    if (!replan_.result.schedule.objective) replan_.result.schedule.objective = {.name = objective_};
    replan_.result.seconds = seconds_since(began_);
    return std::move(replan_);
  }

 private:
  [[nodiscard]] double sign() const { return goal_.terms.front().weight; }
  [[nodiscard]] double value_of(const Schedule& schedule) const { return sign() * schedule.metrics.at(objective_); }
  [[nodiscard]] bool meets(const Schedule& schedule, double bound) const {
    return std::abs(value_of(schedule) - bound) <= 1e-6 * std::abs(value_of(schedule)) + 1e-12;
  }

  void review_running(const Plant& plant) {
    CheckReport report = replan::review_running(plant, running_, replan_.result.notes);
    for (const Violation& violation : report.violations) broken_before_.insert(violation.rule);
    replan_.before = std::move(report.metrics);
  }

  /// The running schedule, if the events leave it valid.
  [[nodiscard]] std::optional<Schedule> as_it_stands() const {
    CheckReport report = check(replan_.plant, running_);
    if (!report.violations.empty()) return std::nullopt;
    Schedule schedule = running_;
    schedule.metrics = std::move(report.metrics);
    return schedule;
  }

  [[nodiscard]] bool gains_on(const Schedule& found, const Schedule& standing) const {
    const double price = replan::changes_between(running_, found, options_.prices).price;
    return check(plant_for(found), found).violations.empty() &&
           value_of(found) + price < value_of(standing) - 1e-9 * (1 + std::abs(value_of(standing)));
  }

  std::optional<Schedule> search(double bound) {
    Effort effort = options_.effort;
    if (effort.time_limit) {
      const double reserve = kSecondsToFinishReplanPerTask * static_cast<double>(problem_.tasks.size());
      effort.time_limit = std::max(*effort.time_limit / 2, *effort.time_limit - reserve);
    }
    Board shown(deadline_of(effort, began_));
    if (effort.on_update) {
      effort.on_update = [&](Update update) {
        for (std::optional<double>* value : {&update.best, &update.bound}) {
          if (*value) **value *= sign();
        }
        update.schedule = [&]() -> std::optional<Schedule> {
          const Board::Entry best = shown.best();
          if (!best.plan) return std::nullopt;
          const Schedule schedule = schedule_of(*best.plan);
          return if_valid(plant_for(schedule), schedule);
        };
        return options_.effort.on_update(update);
      };
    }
    const Running running{to_plan(problem_, running_), options_.prices};
    const auto attempt = scheduler_.best_attempt(problem_, goal_, &running, effort, shown, bound);
    if (!attempt) return std::nullopt;
    Schedule schedule = schedule_of(attempt->plan);
    CheckReport report = check(plant_for(schedule), schedule);
    for (const Violation& violation : report.violations) {
      if (is_among(kWaivable, violation) || broken_before_.contains(violation.rule)) continue;
      if (attempt->clashes > 0) return std::nullopt;
      throw std::logic_error(fmt::format("replanning broke the rule '{}': {}", violation.rule, violation.message));
    }
    schedule.metrics = std::move(report.metrics);
    return schedule;
  }

  Schedule schedule_of(const Plan& plan) {
    Schedule schedule = to_schedule(replan_.plant, problem_, plan);
    // A unit in preparation keeps its start even if its batch is now to come later.
    for_started(replan_.plant, schedule, [](const StartedTask& record, Task& task) { task.start = record.start; });
    return schedule;
  }

  template <class SomeSchedule, class Action>
  static void for_started(Plant& plant, SomeSchedule& schedule, const Action& action) {
    std::unordered_map<std::string_view, StartedBatch*> records;
    for (StartedBatch& batch : plant.progress->batches) records[batch.id] = &batch;
    for (auto& batch : schedule.batches) {
      const auto record = records.find(batch.id);
      if (record == records.end()) continue;
      for (auto& [stage, task] : record->second->tasks) action(task, batch.tasks[stage - 1]);
    }
  }

  /// The updated plant, expecting each started task to end when the schedule has it end.
  [[nodiscard]] Plant plant_for(const Schedule& schedule) const {
    Plant plant = replan_.plant;
    for_started(plant, schedule, [](StartedTask& record, const Task& task) { record.process_end = task.process_end; });
    return plant;
  }

  void adopt(Schedule schedule, double bound) {
    replan_.plant = plant_for(schedule);
    CheckReport report = check(replan_.plant, schedule);
    std::vector<Waiver>& waived = replan_.plant.progress->waived;
    waived.clear();
    for (const auto* violations : {&report.waived, &report.violations}) {
      for (const Violation& violation : *violations) {
        if (std::find(waived.begin(), waived.end(), waiver_of(violation)) == waived.end())
          waived.push_back(waiver_of(violation));
      }
    }
    replan_.broken = std::move(report.violations);
    const bool bounded = waived.empty() && std::isfinite(bound);
    const bool at_bound = bounded && meets(schedule, bound);
    replan_.changes = replan::changes_between(running_, schedule, options_.prices);
    // The price of change is part of what is minimised, and its only bound is 0.
    schedule.status = at_bound && replan_.changes.price == 0 ? Status::optimal : Status::feasible;
    schedule.objective = {objective_, schedule.metrics.at(objective_)};
    if (bounded) schedule.objective->bound = at_bound ? schedule.objective->value : sign() * bound + 0.0;
    state_conditions(replan_.plant, schedule);
    replan_.result.schedule = std::move(schedule);
  }

  const Board::Instant began_ = std::chrono::steady_clock::now();
  Scheduler& scheduler_;
  const RescheduleOptions& options_;
  const std::string objective_;
  Schedule running_;
  std::unordered_set<std::string> broken_before_;
  Replan replan_;
  Problem problem_;
  Goal goal_;
};

}  // namespace

CheckReport replan::review_running(const Plant& plant, const Schedule& running, std::vector<std::string>& notes) {
  CheckReport report = check(plant, running);
  std::vector<Diagnostic> faults;
  for (const Violation& violation : report.violations) {
    if (!is_among(kRulesOfForm, violation)) continue;
    faults.push_back({.cause = "the running schedule does not fit the plant: " + violation.message,
                      .fix = "After an earlier replanning, give the updated plant that it wrote."});
  }
  if (!faults.empty()) throw InputError(std::move(faults));
  if (!report.violations.empty()) {
    notes.push_back(fmt::format("The running schedule already breaks {} rule(s). The first: {}",
                                report.violations.size(), report.violations.front().message));
  }
  return report;
}

Replan reschedule_sequential(const Plant& plant, const Schedule& running, const Events& events,
                             const RescheduleOptions& options, Scheduler& scheduler) {
  validate(options.prices);
  return Replanning(plant, running, events, options, scheduler).run();
}

}  // namespace batchwright
