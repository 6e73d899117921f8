#include "support/candidate.hpp"

#include <algorithm>
#include <utility>

#include "plant/calendar.hpp"
#include "plant/curve.hpp"
#include "plant/defaults.hpp"

namespace batchwright::support {
namespace {

int vessel_count(const Plant& plant) { return static_cast<int>(plant.units.size() + plant.tanks.size()); }

double last_named_instant(const Plant& plant) {
  double last = 0;
  const auto note = [&](double instant) { last = std::max(last, instant); };
  for (int vessel = 0; vessel < vessel_count(plant); ++vessel) {
    note(vessel_of(plant, vessel).available_from);
    for (const Interval& stop : vessel_of(plant, vessel).downtime) note(stop.to);
  }
  for (const Calendar& calendar : plant.calendars) {
    for (const Interval& closure : calendar.closed) note(closure.to);
  }
  for (const Order& order : plant.orders) note(std::max(order.release, order.due.value_or(0)));
  for (const Pin& pin : plant.pins) note(pin.start.value_or(0));
  return last;
}

double longest_cleaning(const Plant& plant) {
  double longest = 0;
  for (const Changeover& entry : plant.changeovers) {
    if (const double* time = std::get_if<double>(&entry.time)) {
      longest = std::max(longest, *time);
      continue;
    }
    for (const auto& [from, row] : std::get<PairMatrix>(entry.time)) {
      for (const auto& [to, time] : row) longest = std::max(longest, time);
    }
  }
  return longest;
}

/// Past the last named instant, a time in which nothing is at work can be cut out: all of it, or with weekly calendars
/// whole weeks. Each task has two pieces of work, and brings at most four cleanings, with its tank's.
double reach_of(const Plant& plant) {
  const bool weekly = std::ranges::any_of(plant.calendars, [](const Calendar& calendar) { return !!calendar.open; });
  const double week = weekly ? 168 / hours_per(plant.time_unit) : 0;
  const double cleaning = plant.changeovers.empty() ? 0 : longest_cleaning(plant) + week;
  const std::vector<std::vector<Batch>> sets = batch_sets(plant);
  double reach = last_named_instant(plant) + 1;
  for (const Batch& batch : sets.empty() ? std::vector<Batch>{} : sets.back()) {
    const Product& product = named(plant.products, batch.product);
    for (std::size_t number = 0; number < product.recipe.size(); ++number) {
      const Stage& stage = product.recipe[number];
      reach += stage.prepare + load_time(product, number) + std::ranges::max(stage.units, {}, &UnitTime::time).time +
               stage.unload + 2 * week + 4 * cleaning;
    }
  }
  return std::min(reach, plant.horizon.value_or(reach));
}

/// What the uses add to cost, impact or a category.
double weigh(const Plant& plant, const std::string& name, const FlowUses& uses, double time) {
  double sum = 0;
  for (const auto& [flow_name, use] : uses) {
    const Flow& flow = named(plant.flows, flow_name);
    double rate = name == "cost" ? flow.price : 0;
    for (const auto& [category, factor] : flow.factors) {
      if (name == "impact") rate += factor * named(plant.categories, category).weight;
      if (name == category) rate += factor;
    }
    sum += rate * (use.amount + use.per_hour * time * hours_per(plant.time_unit));
  }
  return sum;
}

}  // namespace

Ground::Ground(const Plant& plant_to_lay_out, bool latest)
    : plant(plant_to_lay_out), backwards(latest), reach(reach_of(plant)) {
  for (const Calendar& calendar : plant.calendars) {
    calendars.emplace(calendar.name, Stretches(open_stretches(plant, calendar, reach + 1), backwards));
  }
  for (int vessel = 0; vessel < vessel_count(plant); ++vessel) {
    downtime.emplace_back(vessel_of(plant, vessel).downtime, backwards);
  }
  for (const Resource& resource : plant.resources) {
    Supply& supply = supplies[resource.name];
    for (const Capacity& part : resource.capacity) {
      supply.emplace_back(part.calendar ? &calendars.at(*part.calendar) : nullptr, part.amount);
    }
  }
}

Candidate::Candidate(const Ground& ground, std::span<const Batch> batches)
    : timing(to_ticks(ground.reach), ground.backwards), ground_(&ground), batches_(batches) {}

bool Candidate::add_batch(int batch, const Route& route) {
  const Plant& plant = ground_->plant;
  const Product& product = named(plant.products, batches_[batch].product);
  const int first = static_cast<int>(tasks_.size());
  for (std::size_t stage = 0; stage < route.size(); ++stage) {
    add_task(product, stage, route[stage]);
    if (stage > 0) add_transfer(product, stage - 1, tasks_[first + stage - 1], tasks_.back());
  }
  last_tasks_.push_back(static_cast<int>(tasks_.size()) - 1);
  add_stays(batch, first);
  for (const Order& order : plant.orders) {
    if (order.id != batches_[batch].order) continue;
    timing.not_before(tasks_[first].load, order.release);
    if (order.deadline) timing.not_after(tasks_.back().end, *order.deadline);
  }
  for (const Pin& pin : plant.pins) {
    if (pin.batch != batches_[batch].id) continue;
    if (pin.unit && *pin.unit != plant.units[route[pin.stage - 1].unit].name) return false;
    if (!pin.start) continue;
    timing.not_before(tasks_[first + pin.stage - 1].start, *pin.start);
    timing.not_after(tasks_[first + pin.stage - 1].start, *pin.start);
  }
  return true;
}

void Candidate::add_task(const Product& product, std::size_t number, const Leg& leg) {
  const Stage& stage = product.recipe[number];
  const Unit& unit = ground_->plant.units[leg.unit];
  const Stretches* open = unit.calendar ? &ground_->calendars.at(*unit.calendar) : nullptr;
  const bool pauses = stage.pausable && open;
  TimedTask task{.leg = &leg, .start = timing.instant(), .unload = timing.instant()};
  task.load = task.start + stage.prepare;
  task.process = task.load + load_time(product, number);
  task.process_end = pauses ? timing.instant() : task.process + leg.time;
  task.end = task.unload + stage.unload;
  timing.order(task.process_end, task.unload);
  if (pauses) timing.open_for({task.process, task.process_end}, to_ticks(leg.time), *open);
  if (open) {
    timing.inside(task.start, (pauses ? task.process : task.process_end).offset, *open);
    timing.inside(task.unload, task.end.offset, *open);
  }
  if (stage.start_in) timing.inside(task.load, kMoment, ground_->calendars.at(*stage.start_in));
  for (const auto& [resource, amount] : stage.needs) {
    if (leg.time == 0) continue;
    timing.hold({task.process, task.process_end}, ground_->supplies.at(resource), amount, pauses ? open : nullptr);
  }
  tasks_.push_back(task);
}

void Candidate::add_transfer(const Product& product, std::size_t stage, const TimedTask& from, const TimedTask& to) {
  const Sync sync = product.recipe[stage + 1].sync;
  if (sync != Sync::unload) timing.tie(sync == Sync::load ? from.load : from.process, to.load);
  if (sync != Sync::unload || storage_after(ground_->plant, product.recipe[stage]) == Storage::zero_wait) {
    timing.order(from.unload, from.process_end);
  }
  if (const auto& most = product.recipe[stage].max_wait) timing.order(to.load, from.process_end + *most);
  const Leg::Exit exit = from.leg->exit;
  if (exit == Leg::stays || exit == Leg::direct) timing.tie(from.unload, to.load);
  if (exit == Leg::storage || exit == Leg::tank) {
    // A batch that came back at once would not have left.
    timing.order(from.unload, to.load, exit == Leg::storage && from.leg->unit == to.leg->unit ? kMoment : 0);
  }
}

void Candidate::add_stays(int batch, int first_task) {
  Point turn = timing.instant();
  const auto next_turn = [&] {
    const Point earlier = std::exchange(turn, timing.instant());
    timing.order(earlier, turn);
    return Period{earlier, turn};
  };
  bool moved_in = true;
  for (int task = first_task; task < std::ssize(tasks_); ++task) {
    const int first = task;
    while (tasks_[task].leg->exit == Leg::stays) ++task;
    const Leg& leg = *tasks_[task].leg;
    add_stay({batch, leg.unit, {}, next_turn(), moved_in, first, task});
    if (leg.exit == Leg::tank) add_stay({batch, leg.through, {}, next_turn(), true, task, task});
    if (leg.exit == Leg::storage) next_turn();
    moved_in = leg.exit != Leg::outside;
    if (!moved_in) turn = timing.instant();
  }
}

void Candidate::add_stay(const TimedStay& stay) {
  const std::vector<Point> starts = starts_of(stay);
  const std::vector<Point> ends = ends_of(stay);
  const Period period{starts.size() > 1 ? timing.instant() : starts[0], ends.size() > 1 ? timing.instant() : ends[0]};
  for (const Point& start : starts) timing.order(period.from, start);
  for (const Point& end : ends) timing.order(end, period.to);
  timing.not_before(period.from, vessel_of(ground_->plant, stay.vessel).available_from);
  timing.not_after(period.to, ground_->reach);
  timing.clear_of(period, ground_->downtime[stay.vessel]);
  stays.emplace_back(stay).period = period;
}

std::vector<Point> Candidate::starts_of(const TimedStay& stay) const {
  if (stay.vessel >= std::ssize(ground_->plant.units)) return {tasks_[stay.first_task].unload};
  std::vector<Point> starts;
  for (int task = stay.first_task; task <= stay.last_task; ++task) starts.push_back(tasks_[task].start);
  return starts;
}

std::vector<Point> Candidate::ends_of(const TimedStay& stay) const {
  std::vector<Point> ends;
  for (int task = stay.first_task; task <= stay.last_task; ++task) ends.push_back(tasks_[task].end);
  if (stay.vessel >= std::ssize(ground_->plant.units)) ends.push_back(tasks_[stay.last_task + 1].process);
  return ends;
}

void Candidate::add_succession(const TimedStay& earlier, const TimedStay& later) {
  timing.order(earlier.period.to, later.period.from);
  if (later.moved_in && !ground_->plant.swaps_allowed) timing.order(earlier.turns.to, later.turns.from, 1);
}

void Candidate::add_cleaning(TimedCleaning cleaning, const TimedStay* earlier, const TimedStay* later) {
  const Vessel& vessel = vessel_of(ground_->plant, cleaning.vessel);
  cleaning.start = timing.instant();
  const Period period{cleaning.start, cleaning.start + cleaning.scrub.time};
  timing.not_before(period.from, vessel.available_from);
  timing.not_after(period.to, ground_->reach);
  timing.clear_of(period, ground_->downtime[cleaning.vessel]);
  if (vessel.calendar) timing.inside(period.from, period.to.offset, ground_->calendars.at(*vessel.calendar));
  if (earlier) timing.order(earlier->period.to, period.from);
  if (earlier && vessel.max_dirty_hold) timing.order(period.from, earlier->period.to + *vessel.max_dirty_hold);
  if (later) timing.order(period.to, later->period.from);
  if (later && vessel.max_clean_hold) timing.order(later->period.from, period.to + *vessel.max_clean_hold);
  for (const auto& [resource, amount] : cleaning.scrub.entry->needs) {
    timing.hold(period, ground_->supplies.at(resource), amount, nullptr);
  }
  cleanings.push_back(cleaning);
}

double Candidate::lateness(double sign) const {
  double sum = 0;
  for (const Order& order : ground_->plant.orders) {
    double end = 0;
    for (std::size_t batch = 0; batch < batches_.size(); ++batch) {
      if (batches_[batch].order == order.id) end = std::max(end, timing.time_of(tasks_[last_tasks_[batch]].end));
    }
    if (order.due) sum += order.weight * std::max(0.0, sign * (end - *order.due));
  }
  return sum;
}

double Candidate::burden(const std::string& name) const {
  const Plant& plant = ground_->plant;
  const double as_cost = name == "cost" ? 1 : 0;
  const double as_impact = name == "impact" ? 1 : 0;
  double sum = 0;
  auto task = tasks_.begin();
  for (const Batch& batch : batches_) {
    const Product& product = named(plant.products, batch.product);
    sum += as_cost * product.cost + as_impact * product.impact + weigh(plant, name, product.uses, 0);
    for (const Stage& stage : product.recipe) {
      const double time = task++->leg->time;
      sum += (as_cost + as_impact) * evaluate(as_cost > 0 ? stage.cost : stage.impact, time);
      sum += weigh(plant, name, stage.uses, time);
    }
  }
  for (const TimedCleaning& cleaning : cleanings) {
    const Scrub& scrub = cleaning.scrub;
    sum += as_cost * scrub.cost + as_impact * scrub.impact + weigh(plant, name, scrub.entry->uses, scrub.time);
  }
  for (const Product& product : plant.products) {
    if (!product.demand || std::ranges::count(plant.orders, product.name, &Order::product) > 0) continue;
    const double made =
        product.batch_size * static_cast<double>(std::ranges::count(batches_, product.name, &Batch::product));
    sum += as_cost * product.shortfall_penalty.value_or(0) * std::max(0.0, product.demand->min - made);
  }
  return sum;
}

double Candidate::best_case(const std::string& objective) const {
  if (objective == "tardiness") return lateness(1);
  if (objective == "earliness") return lateness(-1);
  double makespan = 0;
  for (const TimedTask& task : tasks_) makespan = std::max(makespan, timing.time_of(task.end));
  for (const TimedCleaning& cleaning : cleanings) {
    makespan = std::max(makespan, timing.time_of(cleaning.start + cleaning.scrub.time));
  }
  if (objective == "makespan") return makespan;
  double amount = 0;
  double revenue = 0;
  for (const Batch& batch : batches_) {
    amount += batch.amount.value_or(0);
    revenue += batch.amount.value_or(0) * named(ground_->plant.products, batch.product).price;
  }
  const auto per = [](double top, double bottom) { return bottom > 0 ? top / bottom : 0; };
  if (objective == "profit") return revenue - burden("cost");
  if (objective == "profitability") return per(revenue - burden("cost"), makespan);
  if (objective == "productivity") return per(amount, makespan);
  if (objective == "relative_impact") return per(burden("impact"), amount);
  return burden(objective);
}

Schedule Candidate::schedule() const {
  const Plant& plant = ground_->plant;
  Schedule schedule{.status = Status::feasible, .batches = {batches_.begin(), batches_.end()}};
  std::size_t batch = 0;
  for (int number = 0; number < std::ssize(tasks_); ++number) {
    const TimedTask& task = tasks_[number];
    schedule.batches[batch].tasks.push_back(
        {plant.units[task.leg->unit].name, timing.time_of(task.start), timing.time_of(task.load),
         timing.time_of(task.process), timing.time_of(task.process_end), timing.time_of(task.unload),
         timing.time_of(task.end),
         task.leg->exit == Leg::tank ? std::optional(vessel_of(plant, task.leg->through).name) : std::nullopt});
    if (number == last_tasks_[batch]) ++batch;
  }
  for (const TimedCleaning& cleaning : cleanings) {
    schedule.cleanings.push_back({vessel_of(plant, cleaning.vessel).name, *cleaning.from, *cleaning.to,
                                  cleaning.scrub.entry->method, timing.time_of(cleaning.start),
                                  timing.time_of(cleaning.start + cleaning.scrub.time)});
  }
  return schedule;
}

}  // namespace batchwright::support
