#include "flexible/framer.hpp"

#include <algorithm>

namespace batchwright::flexible {

Framer::Framer(Frame& frame, const Tariffs& tariffs, const FrameSettings& settings)
    : frame_(frame),
      problem_(frame.problem),
      tariffs_(tariffs),
      settings_(settings),
      plan_(frame.plan),
      started_(problem_.tasks.size()),
      holds_(problem_.capacities.size()) {
  if (!problem_.history) return;
  for (const History::Started& started : problem_.history->tasks) started_[started.task] = &started;
}

void Framer::run() {
  frame_.fixed = totals_of(problem_, plan_);
  frame_.fixed.tardiness = frame_.fixed.earliness = 0;
  frame_.tasks.resize(plan_.tasks.size());
  frame_.times.reserve(3 * plan_.tasks.size());
  frame_.lags.reserve(4 * plan_.tasks.size());
  for (int task = 0; task < std::ssize(plan_.tasks); ++task) {
    if (plan_.tasks[task].unit == kNone) continue;
    add_load(task);
    add_processing(task);
    add_unload(task);
    if (started_[task] == nullptr || started_[task]->unload == kNever) add_calendars(task);
    hold_for_processing(task);
  }
  add_vessels();
  for (int resource = 0; resource < std::ssize(holds_); ++resource) hand_on(resource);

  frame_.last_end = latest_of(frame_.ends);
  frame_.makespan = add_event(planned(frame_.last_end));
  for (const Moment& end : frame_.ends) order(end, frame_.makespan);
  aim(frame_.makespan, frame_.end_by);
  add_orders();
}

Moment Framer::add_event(Tick time) {
  frame_.times.push_back(time);
  return {static_cast<int>(frame_.times.size()) - 1, 0};
}

/// A tie that the past has broken stays as it is in the plan.
Moment Framer::tied(Moment moment, Tick time) const {
  return problem_.history ? moment + (time - planned(moment)) : moment;
}

void Framer::order(Moment earlier, Moment later) {
  Tick least = earlier.offset - later.offset;
  if (problem_.history) least = std::min(least, frame_.times[later.event] - frame_.times[earlier.event]);
  const bool implied = earlier.event == later.event || earlier.event == 0;
  if (!implied || least > 0) frame_.lags.push_back({earlier.event, later.event, least});
}

void Framer::aim(Moment moment, Tick by) {
  if (by != kNever) frame_.targets.push_back({moment.event, 0, moment.offset - by});
}

Moment Framer::latest_of(const std::vector<Moment>& moments) const {
  return moments.empty() ? Moment{} : std::ranges::max(moments, {}, [this](Moment moment) { return planned(moment); });
}

Moment Framer::after_all(const std::vector<Moment>& moments) {
  if (moments.size() == 1) return moments.front();
  const Moment last = add_event(planned(latest_of(moments)));
  for (const Moment& moment : moments) order(moment, last);
  return last;
}

Moment Framer::before_all(const std::vector<Moment>& moments) {
  const Moment first = add_event(planned(std::ranges::min(moments, {}, [this](Moment one) { return planned(one); })));
  for (const Moment& moment : moments) order(first, moment);
  return first;
}

/// Whether the task and the next are one stay.
bool Framer::stays_on(int task) const {
  if (problem_.stage_of(task).link == Link::last) return false;
  const PlannedTask& own = plan_.tasks[task];
  const PlannedTask& next = plan_.tasks[task + 1];
  return own.unit == next.unit && own.tank == kNone && std::abs(next.load - own.unload) <= settings_.blur;
}

/// Ahead of storage, or at the end of the recipe, a batch seldom has a reason to wait in its unit.
bool Framer::may_wait(int task) const {
  const ProblemStage& stage = problem_.stage_of(task);
  if (stage.link == Link::zero_wait || stage.link == Link::in_line) return false;
  const PlannedTask& own = plan_.tasks[task];
  const ProblemVessel& unit = problem_.vessels[own.unit];
  return stage.link == Link::direct || stage.link == Link::tank || settings_.delay_pays || problem_.history ||
         own.unload != own.process_end || unit.calendar != kNone || unit.max_dirty_hold != kNever || stays_on(task);
}

void Framer::add_load(int task) {
  const ProblemTask& own = problem_.tasks[task];
  const ProblemStage& stage = problem_.stage_of(task);
  const Tick time = plan_.tasks[task].load;
  Moment& load = frame_.tasks[task].load;
  const ProblemStage* earlier = own.stage == 0 ? nullptr : &stage - 1;
  const bool stored = earlier == nullptr || plan_.tasks[task - 1].tank != kNone ||
                      (earlier->link == Link::store && !stays_on(task - 1));
  if (started_[task] != nullptr) {
    load = instant(time);
  } else if (stored) {
    load = add_event(time);
  }
  if (earlier != nullptr) {
    const Frame::TaskMoments& before = frame_.tasks[task - 1];
    const Moment ready = earlier->link == Link::in_line ? before.load + earlier->in_line_offset : before.unload;
    if (!stored && started_[task] == nullptr) load = tied(ready, time);
    order(ready, load);
    if (!stored) order(load, ready);
    if (earlier->link == Link::in_line && stays_on(task - 1)) {
      order(load, before.unload);
      order(before.unload, load);
    }
    if (earlier->max_wait != kNever) order(load, before.process_end + earlier->max_wait);
  }
  if (started_[task] != nullptr) return;
  if (earlier == nullptr) order(instant(problem_.batches[own.batch].release), load);
  if (problem_.history) order(instant(problem_.history->now), load - stage.prepare);
  if (own.pinned_load != kNever) order(instant(own.pinned_load), load);
}

void Framer::add_processing(int task) {
  const PlannedTask& own = plan_.tasks[task];
  const ProblemStage& stage = problem_.stage_of(task);
  const Mode& mode = *stage.mode_on(own.unit);
  const Tariff* tariff = tariffs_.on_unit(problem_, task, own.unit);
  const Hours* pauses = pauses_of(problem_, task, own.unit);
  Moment from = frame_.tasks[task].load + stage.load;
  Moment& end = frame_.tasks[task].process_end;
  if (tariff != nullptr) {
    for (int entry = 0; entry < Burden::kSize; ++entry) frame_.fixed.burden[entry] -= mode.burden[entry];
  }
  if (started_[task] != nullptr) {
    end = instant(own.process_end);
    if (tariff != nullptr)
      frame_.fixed.burden +=
          tariff->burden(std::clamp(processing_time(problem_, plan_, task), mode.time, mode.longest()));
    return;
  }
  end = tariff == nullptr && pauses == nullptr ? from + mode.time : add_event(own.process_end);
  Moment to = end;
  if (pauses != nullptr) {
    order(from, end);
    from = open_time_before(*pauses, from, false);
    to = open_time_before(*pauses, end, true);
  }
  if (tariff != nullptr) {
    frame_.spans.push_back({task, tariff, from, to});
  } else {
    order(from + mode.time, to);
    order(to, from + mode.time);
  }
}

void Framer::add_unload(int task) {
  Frame::TaskMoments& own = frame_.tasks[task];
  const Tick time = plan_.tasks[task].unload;
  if (started_[task] != nullptr && started_[task]->unload != kNever) {
    own.unload = instant(time);
    return;
  }
  own.unload = may_wait(task) ? add_event(time) : tied(own.process_end, time);
  order(own.process_end, own.unload);
  if (problem_.history) order(instant(problem_.history->now), own.unload);
}

void Framer::add_orders() {
  std::vector<Moment> ends;
  for (int index = 0; index < std::ssize(problem_.orders); ++index) {
    const ProblemOrder& own = problem_.orders[index];
    ends.clear();
    for (const ProblemBatch& batch : std::span(problem_.batches).subspan(own.first_batch, own.batches)) {
      if (plan_.makes(batch)) ends.push_back(frame_.end_of(batch));
    }
    if (ends.empty() || (own.due == kNever && own.deadline == kNever)) continue;
    const Moment complete = after_all(ends);
    aim(complete, own.deadline);
    if (own.due != kNever) frame_.deliveries.push_back({index, complete, latest_of(ends)});
  }
  for (int task = 0; task < std::ssize(plan_.tasks); ++task) {
    if (plan_.tasks[task].unit != kNone && started_[task] == nullptr)
      aim(frame_.tasks[task].load, problem_.tasks[task].pinned_load);
  }
}

}  // namespace batchwright::flexible
