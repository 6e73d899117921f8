#include "report/event_graph.hpp"

#include <algorithm>
#include <limits>
#include <set>
#include <string_view>
#include <utility>

#include "plant/defaults.hpp"

namespace batchwright::report {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

bool reaches(double length, const std::optional<double>& limit) { return limit && length >= *limit - kTolerance; }

/// How much earlier again the window must be to clear the stretch that it would meet, just more than `earlier` ahead.
std::optional<double> clearance(const Stretches& stretches, Interval window, double earlier) {
  const auto met = within(stretches, {window.from - earlier - 2 * kTolerance, window.to - earlier});
  if (met.empty()) return std::nullopt;
  return window.to - earlier - met.front().from;
}

}  // namespace

EventGraph::EventGraph(const Timeline& timeline) : timeline_(timeline) {
  std::set<std::pair<std::string_view, int>> pins;
  for (const Pin& pin : timeline.plant.pins) {
    if (pin.start) pins.emplace(pin.batch, pin.stage - 1);
  }
  for (int index = 0; index < std::ssize(timeline.products); ++index) {
    const Batch& batch = timeline.schedule.batches[index];
    first_.push_back(static_cast<int>(events_.size()));
    for (int stage = 0; stage < std::ssize(batch.tasks); ++stage) {
      const Task& task = batch.tasks[stage];
      const int unit = timeline.site.vessel_index(task.unit);
      events_.push_back({Event::Kind::start, unit, index, stage, nullptr, task.start});
      events_.push_back({Event::Kind::unload, unit, index, stage, nullptr, task.unload});
      pinned_.insert(pinned_.end(), {pins.contains({batch.id, stage}), false});
    }
    tie_batch(index);
  }
  for (int vessel = 0; vessel < timeline.site.vessel_count(); ++vessel) tie_vessel(vessel);
}

void EventGraph::drag(int from, int to) { ties_.push_back({.from = from, .to = to, .pushes = false}); }

void EventGraph::tie_batch(int batch) {
  const auto stages = static_cast<int>(timeline_.product_of(batch).recipe.size());
  for (int stage = 0; stage < stages; ++stage) {
    const Task& task = timeline_.task(batch, stage);
    const int start = start_of(batch, stage);
    const double paused = covered(timeline_.pauses(batch, stage), {task.process, task.process_end});
    const Charge work{Cause::work, events_[start].vessel, batch, task.process_end - task.start - paused};
    ties_.push_back({start, unload_of(batch, stage), task.unload - task.process_end, work, paused});
    if (stage + 1 < stages) tie_stages(batch, stage);
  }
}

void EventGraph::tie_stages(int batch, int stage) {
  const std::vector<Stage>& recipe = timeline_.product_of(batch).recipe;
  const Task& task = timeline_.task(batch, stage);
  const Task& following = timeline_.task(batch, stage + 1);
  const int start = start_of(batch, stage);
  const int unload = unload_of(batch, stage);
  const int next = start_of(batch, stage + 1);
  if (recipe[stage + 1].sync != Sync::unload) {
    ties_.push_back({start, next, 0, {Cause::work, events_[start].vessel, batch, following.start - task.start}});
    drag(next, start);
    return;
  }
  ties_.push_back({unload, next, following.load - task.unload});
  const Storage storage = storage_after(timeline_.plant, recipe[stage]);
  if (storage != Storage::unlimited && !task.tank) drag(next, unload);
  if (storage == Storage::zero_wait) drag(unload, start);
  if (reaches(following.load - task.process_end, recipe[stage].max_wait)) drag(next, start);
}

void EventGraph::tie_after_stay(int vessel, const Stay& stay, int later) {
  const Task& task = timeline_.task(stay.batch, stay.last_stage);
  const double time = events_[later].time;
  ties_.push_back({unload_of(stay.batch, stay.last_stage),
                   later,
                   time - task.end,
                   {Cause::work, vessel, stay.batch, task.end - task.unload}});
  if (!timeline_.site.is_tank(vessel)) return;
  // A tank is not free until the next stage has drawn the batch from it.
  const Task& drawing = timeline_.task(stay.batch, stay.last_stage + 1);
  ties_.push_back({start_of(stay.batch, stay.last_stage + 1),
                   later,
                   time - drawing.process,
                   {Cause::work, vessel, stay.batch, drawing.process - drawing.start}});
}

void EventGraph::tie_vessel(int vessel) {
  const VesselLog& log = timeline_.logs[vessel];
  const auto entry_of = [&](const Stay& stay) {
    return log.is_tank ? unload_of(stay.batch, stay.first_stage) : start_of(stay.batch, stay.first_stage);
  };
  for (std::size_t i = 1; i < log.stays.size(); ++i) tie_after_stay(vessel, log.stays[i - 1], entry_of(log.stays[i]));
  for (const Wash& wash : log.washes) {
    const auto cleaning = static_cast<int>(events_.size());
    events_.push_back({.kind = Event::Kind::cleaning, .vessel = vessel, .wash = &wash, .time = wash.start});
    if (wash.ahead_of > 0) {
      const Stay& before = log.stays[wash.ahead_of - 1];
      tie_after_stay(vessel, before, cleaning);
      if (!log.is_tank && reaches(wash.start - before.end, log.vessel->max_dirty_hold)) {
        drag(cleaning, unload_of(before.batch, before.last_stage));
      }
    }
    if (wash.ahead_of < std::ssize(log.stays)) {
      const Stay& after = log.stays[wash.ahead_of];
      const double clean_for = after.start - wash.end;
      ties_.push_back({cleaning, entry_of(after), clean_for, {Cause::cleaning, vessel, -1, wash.end - wash.start}});
      if (reaches(clean_for, log.vessel->max_clean_hold)) drag(entry_of(after), cleaning);
    }
  }
}

std::optional<Charge> EventGraph::fixed_limit(const Event& event, double earlier) const {
  const double time = event.time - earlier;
  if (event.kind == Event::Kind::start) {
    const std::optional<std::string>& id = timeline_.schedule.batches[event.batch].order;
    const int order = event.stage == 0 && id ? timeline_.site.order_index(*id) : -1;
    const double release = order < 0 ? 0 : timeline_.plant.orders[order].release;
    if (release > 0 && timeline_.task(event.batch, 0).load - earlier <= release + kTolerance) {
      return Charge{Cause::release, order, event.batch, kNever};
    }
    if (pinned_[start_of(event.batch, event.stage)]) return Charge{Cause::pin, event.vessel, event.batch, kNever};
  }
  if (time <= kTolerance) return Charge{.cause = Cause::zero, .time = kNever};
  const std::optional<Progress>& progress = timeline_.plant.progress;
  if (progress && event.time >= progress->now - kTolerance && time <= progress->now + kTolerance) {
    return Charge{.cause = Cause::now, .time = kNever};
  }
  return std::nullopt;
}

std::optional<Charge> EventGraph::shut(int vessel, Interval open, Interval held, double earlier) const {
  const Site& site = timeline_.site;
  if (const auto time = clearance(site.down(vessel), held, earlier)) return Charge{Cause::downtime, vessel, -1, *time};
  if (open.to <= open.from + kTolerance) return std::nullopt;
  const auto time = clearance(site.closed(site.vessel(vessel).calendar), open, earlier);
  return time ? std::optional{Charge{Cause::closed, vessel, -1, *time}} : std::nullopt;
}

std::optional<Charge> EventGraph::shortage(const Needs& needs, Interval held, double earlier) const {
  if (held.to <= held.from + kTolerance) return std::nullopt;
  // From `held.from` on there is room, since the levels there count this very load.
  const double until = std::min(held.from, held.to - earlier) - kTolerance;
  for (const auto& [name, amount] : needs) {
    const int resource = timeline_.site.resource_index(name);
    const std::vector<Level>& levels = timeline_.levels[resource];
    auto level = std::partition_point(levels.begin(), levels.end(),
                                      [&](const Level& l) { return l.during.to < held.from - earlier - kTolerance; });
    for (; level != levels.end() && level->during.from < until; ++level) {
      if (level->load + amount <= level->capacity + 1e-9) continue;
      const Cause cause = amount > level->capacity + 1e-9 ? Cause::resource_off : Cause::resource_busy;
      return Charge{cause, resource, -1, held.to - earlier - level->during.from};
    }
  }
  return std::nullopt;
}

std::optional<Charge> EventGraph::barrier(int index, double earlier) const {
  const Event& event = events_[index];
  if (auto limit = fixed_limit(event, earlier)) return limit;
  if (event.kind == Event::Kind::cleaning) {
    const Interval during{event.wash->start, event.wash->end};
    if (auto found = shut(event.vessel, during, during, earlier)) return found;
    return event.wash->entry != nullptr ? shortage(event.wash->entry->needs, during, earlier) : std::nullopt;
  }
  const Task& task = timeline_.task(event.batch, event.stage);
  if (event.kind == Event::Kind::unload) {
    const Interval during{task.unload, task.end};
    if (auto found = shut(event.vessel, during, {task.end, task.end}, earlier)) return found;
    return task.tank ? shut(timeline_.site.vessel_index(*task.tank), {}, during, earlier) : std::nullopt;
  }
  const Stage& stage = timeline_.product_of(event.batch).recipe[event.stage];
  // Of pausable processing, only the first moment counts: the rest would stop for closed hours, not be moved by them.
  const double until = stage.pausable ? std::min(task.process_end, task.process + 4 * kTolerance) : task.process_end;
  const Interval held{task.start, task.process_end + task.end - task.unload};
  if (auto found = shut(event.vessel, {task.start, until}, held, earlier)) return found;
  if (const auto time = clearance(timeline_.site.closed(stage.start_in), {task.load, task.load}, earlier)) {
    return Charge{Cause::start_in, event.vessel, event.batch, *time};
  }
  const Stretches running = timeline_.running(event.batch, event.stage);
  return running.empty() ? std::nullopt : shortage(stage.needs, running.front(), earlier);
}

}  // namespace batchwright::report
