#include "move/standing.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_map>

#include "check/operation.hpp"
#include "dynamics/operation.hpp"
#include "flexible/tariff.hpp"
#include "problem/compile_steps.hpp"
#include "solve/replan/names.hpp"

namespace batchwright::move {
namespace {

using search::Delayed;
using search::Draft;
using search::Visit;

/// The plant as far as timing goes, for exactly the schedule's batches. Pins are left to the checker.
Plant timed_form(const Plant& plant, const Schedule& schedule) {
  Plant form = dynamics::without_dynamics(plant);
  form.pins.clear();
  form.objective = "makespan";
  std::unordered_map<std::string_view, int> counts;
  for (const Batch& batch : schedule.batches) {
    if (!batch.order) ++counts[batch.product];
  }
  for (Product& product : form.products) {
    const int count = counts[product.name];
    product.batches = count > 0 ? std::optional(BatchRange{count, count}) : std::nullopt;
    product.demand.reset();
    product.shortfall_penalty.reset();
  }
  return form;
}

/// On a clock that has the schedule's instants and the drop, and with calendars that reach past them all. A unit that
/// nothing uses states those instants to the compiler.
Problem compile_around(const Plant& plant, const Schedule& schedule, double drop) {
  Plant form = timed_form(plant, schedule);
  Unit& marker = form.units.emplace_back();
  marker.available_from = drop;
  for (const Batch& batch : schedule.batches) {
    for (const Task& task : batch.tasks) {
      marker.downtime.insert(marker.downtime.end(), {{task.load, task.process_end}, {task.unload, task.end}});
      marker.available_from = std::max(marker.available_from, task.end);
    }
  }
  for (const Cleaning& cleaning : schedule.cleanings) marker.downtime.push_back({cleaning.start, cleaning.start});
  marker.downtime.push_back({drop, drop});
  const Clock clock = find_clock(form);
  marker.downtime.clear();
  return compile(form, {form.objective}, clock);
}

}  // namespace

Standing::Standing(const Plant& plant, const Schedule& schedule, const Drop& drop)
    : plant_(plant),
      schedule_(schedule),
      problem_(compile_around(plant, schedule, drop.start)),
      places_(replan::name_batches(problem_, schedule)),
      plan_(plan_with_names()),
      layout_(problem_),
      timing_(layout_),
      whole_(layout_, prices_),
      rest_(whole_) {
  if (std::ranges::count(places_, kNone) > 0) return;
  search::take_decisions(plan_, whole_);
  for (int index = 0; index < layout_.batch_visits; ++index) {
    Visit& visit = whole_[index];
    if (visit.vessel == kNone || visit.started || visit.busy == busy_on(index, visit.vessel)) continue;
    visit.busy = busy_on(index, visit.vessel);
    if (visit.down != kNone) whole_.touch(visit.down);
  }
  whole_.settle();
  hold_in_place(plan_);
  timed_ = timing_.retime(whole_, floors_);
  if (!timed_) return;

  const int batch = places_[drop.batch];
  dropped_visit_ = layout_.visit_of_task[problem_.batches[batch].first_task + drop.stage];
  std::erase_if(floors_, [&](const Delayed& floor) { return whole_[floor.visit].batch == batch; });
  rest_ = whole_;
  // It is not settled: batches that meet across the gap might change their cleaning method, and never change it back.
  rest_.remove(batch);
}

Plan Standing::plan_with_names() {
  Plan plan = to_plan(problem_, schedule_);
  if (!problem_.history) return plan;
  for (History::Started& started : problem_.history->tasks) started.load = plan.tasks[started.task].load;
  return plan;
}

void Standing::hold_in_place(const Plan& plan) {
  for (int task = 0; task < std::ssize(plan.tasks); ++task) {
    const int index = layout_.visit_of_task[task];
    if (plan.tasks[task].unit == kNone) continue;
    if (!whole_[index].fixed_in) floors_.push_back({index, plan.tasks[task].load, Delayed::in});
    if (!whole_[index].fixed_out) floors_.push_back({index, plan.tasks[task].unload, Delayed::out});
  }
  for (const PlannedCleaning& cleaning : plan.cleanings)
    floors_.push_back({layout_.visit_behind(cleaning), cleaning.start, Delayed::cleaning});
  std::unordered_map<std::string_view, int> first_tasks;
  for (const ProblemBatch& batch : problem_.batches) first_tasks[batch.named] = batch.first_task;
  for (const Pin& pin : plant_.pins) {
    const auto first = first_tasks.find(pin.batch);
    if (!pin.start || first == first_tasks.end()) continue;
    const int task = first->second + pin.stage - 1;
    pins_.push_back({layout_.visit_of_task[task], plan.tasks[task].load});
  }
}

Tick Standing::busy_on(int index, int vessel) const {
  const Visit& visit = whole_[index];
  if (visit.tank) return 0;
  const Mode& mode = *visit.stage->mode_on(vessel);
  if (mode.spare == 0) return visit.stage->load + mode.time;
  return visit.stage->load +
         std::clamp(flexible::processing_time(problem_, plan_, visit.task), mode.time, mode.longest());
}

bool Standing::time(Draft& draft, std::vector<Delayed> wishes, Tick gap) {
  wishes.insert(wishes.end(), pins_.begin(), pins_.end());
  for (const Delayed& floor : floors_) {
    // A cleaning between new neighbours has no old time to keep.
    if (floor.what != Delayed::cleaning || draft[floor.visit].prev == whole_[floor.visit].prev)
      wishes.push_back({floor.visit, std::min(floor.until, gap), floor.what});
  }
  return timing_.retime(draft, wishes);
}

Schedule Standing::schedule_of(const Draft& draft) const {
  Schedule timed = to_schedule(plant_, problem_, search::plan_of(draft));
  std::unordered_map<std::string_view, const Batch*> by_id;
  for (const Batch& batch : timed.batches) by_id[batch.id] = &batch;
  Schedule schedule{.batches = schedule_.batches, .cleanings = std::move(timed.cleanings)};
  for (std::size_t index = 0; index < schedule.batches.size(); ++index) {
    Batch& batch = schedule.batches[index];
    const int first_task = problem_.batches[places_[index]].first_task;
    for (std::size_t stage = 0; stage < batch.tasks.size(); ++stage) {
      Task task = by_id.at(batch.id)->tasks[stage];
      task.profile = std::move(batch.tasks[stage].profile);
      if (draft[layout_.visit_of_task[first_task + stage]].started) task.start = batch.tasks[stage].start;
      batch.tasks[stage] = std::move(task);
    }
  }
  state_conditions(plant_, schedule);
  return schedule;
}

}  // namespace batchwright::move
