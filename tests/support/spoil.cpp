#include "support/spoil.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "check/stays.hpp"
#include "plant/defaults.hpp"
#include "support/choices.hpp"

namespace batchwright::support {
namespace {

/// Less than any time of a random plant.
constexpr double kNudge = 0.01;

/// A task, and what lies about it.
struct Spot {
  Plant& plant;
  Batch& batch;
  int number;
  Task& task;
  Task* next;
  Product& product;
  Stage& stage;
  Unit& unit;
  Order* order;

  [[nodiscard]] bool in_line() const { return next && product.recipe[number + 1].sync != Sync::unload; }
  [[nodiscard]] bool changes_unit() const { return next && next->unit != task.unit; }
};

/// Tries the tasks in a random order, until one can be spoilt.
template <bool (*Spoil)(const Spot&)>
bool at_a_task(Victim& victim) {
  std::vector<std::pair<Batch*, int>> tasks;
  for (Batch& batch : victim.schedule.batches) {
    for (int stage = 0; stage < std::ssize(batch.tasks); ++stage) tasks.emplace_back(&batch, stage);
  }
  Plant& plant = victim.plant;
  for (const auto& [batch, number] : victim.dice.some_of(tasks, static_cast<int>(tasks.size()))) {
    Task& task = batch->tasks[number];
    Product& product = *std::ranges::find(plant.products, batch->product, &Product::name);
    const auto order = std::ranges::find(plant.orders, batch->order.value_or(""), &Order::id);
    if (Spoil({plant, *batch, number, task, number + 1 < std::ssize(batch->tasks) ? &task + 1 : nullptr, product,
               product.recipe[number], *std::ranges::find(plant.units, task.unit, &Unit::name),
               order == plant.orders.end() ? nullptr : &*order})) {
      return true;
    }
  }
  return false;
}

/// Two stays of some length that follow each other on a unit, and the cleaning between them, if any.
struct Gap {
  Victim& victim;
  Unit& unit;
  const Stay& earlier;
  const Stay& later;
  Cleaning* cleaning;

  [[nodiscard]] const std::string& from() const { return victim.schedule.batches[earlier.batch].product; }
  [[nodiscard]] const std::string& to() const { return victim.schedule.batches[later.batch].product; }
};

template <bool (*Spoil)(const Gap&)>
bool at_a_gap(Victim& victim) {
  const std::vector<VesselLog> logs = vessel_logs(victim.plant, victim.schedule);
  std::vector<std::pair<int, int>> gaps;
  for (int unit = 0; unit < std::ssize(victim.plant.units); ++unit) {
    const std::vector<Stay>& stays = logs[unit].stays;
    for (int stay = 1; stay < std::ssize(stays); ++stay) {
      const auto lasts = [&](int place) { return stays[place].end > stays[place].start + kNudge; };
      if (lasts(stay - 1) && lasts(stay)) gaps.emplace_back(unit, stay);
    }
  }
  for (const auto& [unit, stay] : victim.dice.some_of(gaps, static_cast<int>(gaps.size()))) {
    const VesselLog& log = logs[unit];
    const auto wash = std::ranges::find(log.washes, stay, &Wash::ahead_of);
    if (Spoil({victim, victim.plant.units[unit], log.stays[stay - 1], log.stays[stay],
               wash == log.washes.end() ? nullptr : &victim.schedule.cleanings[wash->cleaning]})) {
      return true;
    }
  }
  return false;
}

/// Makes the change only if the condition holds, and says whether it did.
template <class Field, class Value>
bool set_if(bool condition, Field& field, Value&& value) {
  if (condition) field = std::forward<Value>(value);
  return condition;
}

void shift(Task& task, double by) {
  for (double* time : {&task.start, &task.load, &task.process, &task.process_end, &task.unload, &task.end}) *time += by;
}

bool shift_next(const Spot& spot, bool condition, double by) {
  if (condition) shift(*spot.next, by);
  return condition;
}

std::string add_closure(Plant& plant, Interval closed) {
  plant.calendars.push_back({.name = "spoilt", .closed = {closed}});
  return "spoilt";
}

bool name(const Spot& spot) { return set_if(true, spot.task.unit, "nowhere"); }
bool time(const Spot& spot) { return set_if(true, spot.task.unload, std::numeric_limits<double>::quiet_NaN()); }
bool amount(const Spot& spot) { return set_if(true, spot.batch.amount, spot.product.batch_size + 1); }
bool order(const Spot& spot) { return set_if(spot.order && spot.plant.pins.empty(), spot.batch.order, std::nullopt); }
bool phases(const Spot& spot) { return set_if(spot.stage.prepare > 0, spot.stage.prepare, spot.stage.prepare / 2); }

bool stages(const Spot& spot) {
  spot.batch.tasks.pop_back();
  return true;
}

bool id(Victim& victim) {
  std::vector<Batch>& batches = victim.schedule.batches;
  if (batches.size() < 2 || !victim.plant.pins.empty()) return false;
  batches.back().id = batches.front().id;
  return true;
}

bool batches(const Spot& spot) {
  if (spot.order == nullptr) return false;
  spot.order->batches = batches_of(*spot.order, spot.product) + 1;
  spot.order->amount.reset();
  return true;
}

bool demand(const Spot& spot) {
  return set_if(!spot.order && !spot.product.shortfall_penalty, spot.product.demand,
                Demand{.min = 100 * spot.product.batch_size});
}

bool release(const Spot& spot) {
  return spot.order && set_if(true, spot.order->release, spot.batch.tasks.front().load + kNudge);
}

bool deadline(const Spot& spot) {
  const double end = spot.batch.tasks.back().end;
  return spot.order && set_if(end > kNudge, spot.order->deadline, end - kNudge);
}

bool horizon(const Spot& spot) { return set_if(spot.task.end > kNudge, spot.plant.horizon, spot.task.end - kNudge); }

bool pin(const Spot& spot) {
  spot.plant.pins = {{spot.batch.id, spot.number + 1, std::nullopt, spot.task.start + kNudge}};
  return true;
}

bool unit(const Spot& spot) {
  if (spot.stage.units.size() < 2) return false;
  std::erase_if(spot.stage.units, [&](const UnitTime& mode) { return mode.unit == spot.task.unit; });
  return true;
}

bool processing_time(const Spot& spot) {
  for (UnitTime& mode : spot.stage.units) mode.time += kNudge;
  return true;
}

bool calendar(const Spot& spot) {
  if (spot.unit.calendar || spot.stage.pausable || spot.task.process_end < spot.task.process + 2 * kNudge) return false;
  spot.unit.calendar = add_closure(spot.plant, {spot.task.process, spot.task.process + kNudge});
  return true;
}

bool start_in(const Spot& spot) {
  return set_if(true, spot.stage.start_in, add_closure(spot.plant, {spot.task.load, spot.task.load + kNudge}));
}

bool sync(const Spot& spot) { return shift_next(spot, spot.in_line(), kNudge); }

bool precedence(const Spot& spot) {
  return spot.next && shift_next(spot, !spot.in_line(), spot.task.unload - spot.next->load - kNudge);
}

bool storage(const Spot& spot) {
  const bool stored = spot.next && !spot.in_line() && !spot.task.tank && spot.next->load > spot.task.unload + kNudge;
  return set_if(stored, spot.stage.storage, Storage::none) && set_if(true, spot.plant.swaps_allowed, true);
}

bool zero_wait(const Spot& spot) {
  const bool waits = spot.next && spot.task.unload > spot.task.process_end + kNudge;
  return set_if(waits && storage_after(spot.plant, spot.stage) == Storage::none, spot.stage.storage,
                Storage::zero_wait);
}

bool max_wait(const Spot& spot) {
  const double wait = spot.next ? spot.next->load - spot.task.process_end : 0;
  return set_if(wait > 2 * kNudge, spot.stage.max_wait, wait - kNudge);
}

bool tank(const Spot& spot) {
  for (Tank& each : spot.plant.tanks) {
    if (each.name == spot.task.tank) return set_if(true, each.capacity, spot.product.batch_size / 2);
  }
  return false;
}

bool feeds(const Spot& spot) {
  return set_if(spot.changes_unit() && !spot.task.tank, spot.unit.feeds, std::vector<std::string>{});
}

bool available_from(const Spot& spot) { return set_if(true, spot.unit.available_from, spot.task.start + kNudge); }

bool downtime(const Spot& spot) {
  return set_if(spot.task.end > spot.task.start + kNudge, spot.unit.downtime,
                std::vector<Interval>{{spot.task.end - kNudge, spot.task.end}});
}

bool resource(const Spot& spot) {
  if (spot.task.process_end <= spot.task.process + kNudge || spot.stage.pausable) return false;
  const std::string shifts = add_closure(spot.plant, {spot.task.process_end - kNudge, spot.task.process_end});
  spot.plant.resources.push_back({"spoilt", {{shifts, 1000}}});
  spot.stage.needs["spoilt"] = 1;
  return true;
}

bool progress(const Spot& spot) {
  const StartedTask task{spot.task.unit, 0, spot.task.process_end + 1};
  spot.plant.progress = {.batches = {{spot.batch.id, spot.batch.product, spot.batch.order, {{spot.number + 1, task}}}}};
  return true;
}

bool now(const Spot& spot) { return set_if(true, spot.plant.progress, Progress{.now = spot.task.start + kNudge}); }

bool overlap(const Gap& gap) {
  if (gap.earlier.batch == gap.later.batch) return false;
  for (Task& task : gap.victim.schedule.batches[gap.later.batch].tasks) {
    shift(task, gap.earlier.end - gap.later.start - kNudge);
  }
  return true;
}

bool sequence(Victim& victim) {
  const std::vector<VesselLog> logs = vessel_logs(victim.plant, victim.schedule);
  std::vector<std::pair<int, int>> ahead;
  for (std::size_t unit = 0; unit < victim.plant.units.size(); ++unit) {
    for (const Stay& a : logs[unit].stays) {
      for (const Stay& b : logs[unit].stays) {
        if (a.batch == b.batch || a.start + a.end + kNudge > b.start + b.end) continue;
        if (std::ranges::count(ahead, std::pair(b.batch, a.batch)) > 0) return victim.plant.same_sequence = true;
        ahead.emplace_back(a.batch, b.batch);
      }
    }
  }
  return false;
}

bool cleaning(const Gap& gap) {
  if (gap.cleaning == nullptr || gap.from() == gap.to()) return false;
  const int vessel = static_cast<int>(&gap.unit - gap.victim.plant.units.data());
  if (scrubs_between(gap.victim.plant, vessel, gap.from(), gap.to()).front().entry == nullptr) return false;
  std::erase(gap.victim.schedule.cleanings, Cleaning(*gap.cleaning));
  return true;
}

bool method(const Gap& gap) { return gap.cleaning && set_if(true, gap.cleaning->method, "spoilt"); }

bool cleaning_time(const Gap& gap) {
  return gap.cleaning && set_if(gap.cleaning->end > gap.cleaning->start, gap.cleaning->end, gap.cleaning->end - kNudge);
}

bool forbidden(const Gap& gap) {
  gap.victim.plant.changeovers.push_back(
      {.units = {{gap.unit.name}}, .time = PairMatrix{}, .forbidden = {{gap.from(), gap.to()}}});
  return true;
}

bool every(const Gap& gap) {
  if (gap.cleaning || gap.from() != gap.to()) return false;
  gap.victim.plant.changeovers.push_back({.units = {{gap.unit.name}}, .method = "spoilt", .time = 0.0, .every = 1});
  return true;
}

bool max_dirty_hold(const Gap& gap) {
  const double hold = gap.cleaning ? gap.cleaning->start - gap.earlier.end : 0;
  return set_if(hold > 2 * kNudge, gap.unit.max_dirty_hold, hold - kNudge);
}

bool max_clean_hold(const Gap& gap) {
  const double hold = gap.cleaning ? gap.later.start - gap.cleaning->end : 0;
  return set_if(hold > 2 * kNudge, gap.unit.max_clean_hold, hold - kNudge);
}

bool per_batch(const Gap& gap) {
  if (gap.cleaning == nullptr || !gap.cleaning->method) return false;
  for (const VesselLog& log : vessel_logs(gap.victim.plant, gap.victim.schedule)) {
    for (const Wash& wash : log.washes) {
      if (wash.ahead_of == std::ssize(log.stays)) continue;
      const Stay& stay = log.stays[wash.ahead_of];
      if (stay.batch == gap.later.batch && stay.end > stay.start && wash.entry->method &&
          wash.entry->method != gap.cleaning->method) {
        return gap.victim.plant.cleaning_per_batch = true;
      }
    }
  }
  return false;
}

/// A ring of new units, each of whose batches moves on to the next while the rest of the plant runs.
bool deadlock(Victim& victim) {
  if (victim.plant.swaps_allowed || victim.plant.horizon) return false;
  const int size = victim.dice.between(victim.plant.same_sequence ? 3 : 2, 5);
  const double when = victim.dice.between(1, 9);
  const auto unit_name = [&](int place) { return "ring" + std::to_string(place % size); };
  for (Changeover& entry : victim.plant.changeovers) {
    if (entry.units) continue;
    entry.units.emplace();
    for (const Unit& each : victim.plant.units) entry.units->push_back(each.name);
  }
  for (int place = 0; place < size; ++place) {
    victim.plant.units.emplace_back().name = unit_name(place);
    const std::string product = "R" + std::to_string(place);
    const std::vector<Stage> recipe{{.units = {{unit_name(place), when}}, .storage = Storage::none},
                                    {.units = {{unit_name(place + 1), 1}}}};
    victim.plant.products.push_back({.name = product, .recipe = recipe, .batches = BatchRange{1, 1}});
    const std::vector<Task> tasks{{unit_name(place), 0, 0, 0, when, when, when},
                                  {unit_name(place + 1), when, when, when, when + 1, when + 1, when + 1}};
    victim.schedule.batches.push_back({.id = product + "-1", .product = product, .tasks = tasks});
  }
  return true;
}

bool objective(Victim& victim) { return set_if(true, victim.schedule.objective, ObjectiveValue{"makespan", -1}); }
bool metric(Victim& victim) { return set_if(true, victim.schedule.metrics["amount"], -1); }
bool status(Victim& victim) { return set_if(true, victim.schedule.status, Status::infeasible); }

constexpr std::array kSpoilers{
    Spoiler{"status", status},
    Spoiler{"name", at_a_task<name>},
    Spoiler{"id", id},
    Spoiler{"stages", at_a_task<stages>},
    Spoiler{"time", at_a_task<time>},
    Spoiler{"amount", at_a_task<amount>},
    Spoiler{"order", at_a_task<order>},
    Spoiler{"batches", at_a_task<batches>},
    Spoiler{"demand", at_a_task<demand>},
    Spoiler{"release", at_a_task<release>},
    Spoiler{"deadline", at_a_task<deadline>},
    Spoiler{"horizon", at_a_task<horizon>},
    Spoiler{"pin", at_a_task<pin>},
    Spoiler{"unit", at_a_task<unit>},
    Spoiler{"phases", at_a_task<phases>},
    Spoiler{"processing_time", at_a_task<processing_time>},
    Spoiler{"calendar", at_a_task<calendar>},
    Spoiler{"start_in", at_a_task<start_in>},
    Spoiler{"sync", at_a_task<sync>, false},
    Spoiler{"precedence", at_a_task<precedence>, false},
    Spoiler{"storage", at_a_task<storage>},
    Spoiler{"zero_wait", at_a_task<zero_wait>},
    Spoiler{"max_wait", at_a_task<max_wait>},
    Spoiler{"tank", at_a_task<tank>},
    Spoiler{"feeds", at_a_task<feeds>},
    Spoiler{"overlap", at_a_gap<overlap>, false},
    Spoiler{"available_from", at_a_task<available_from>},
    Spoiler{"downtime", at_a_task<downtime>},
    Spoiler{"sequence", sequence},
    Spoiler{"deadlock", deadlock},
    Spoiler{"cleaning", at_a_gap<cleaning>},
    Spoiler{"method", at_a_gap<method>},
    Spoiler{"cleaning_time", at_a_gap<cleaning_time>},
    Spoiler{"forbidden", at_a_gap<forbidden>, false},
    Spoiler{"every", at_a_gap<every>, false},
    Spoiler{"max_dirty_hold", at_a_gap<max_dirty_hold>},
    Spoiler{"max_clean_hold", at_a_gap<max_clean_hold>},
    Spoiler{"per_batch", at_a_gap<per_batch>},
    Spoiler{"resource", at_a_task<resource>},
    Spoiler{"progress", at_a_task<progress>},
    Spoiler{"now", at_a_task<now>},
    Spoiler{"objective", objective},
    Spoiler{"metric", metric},
};

}  // namespace

std::span<const Spoiler> spoilers() { return kSpoilers; }

}  // namespace batchwright::support
