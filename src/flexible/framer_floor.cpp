// Calendars, downtime and resources. Each piece of work keeps the stretch that the plan has it in.

#include <algorithm>
#include <tuple>

#include "flexible/framer.hpp"

namespace batchwright::flexible {

/// Work that lies in no window takes no time in the plan, and must go on taking none.
void Framer::keep_open(const Hours& hours, Moment begin, Moment end) {
  const std::size_t index = hours.window_after((planned(begin) + planned(end)) / 2 - 1);
  const bool inside = index < hours.windows().size() && hours.windows()[index].from <= planned(begin) + settings_.blur;
  if (!inside) return order(end, begin);
  const Window& window = hours.windows()[index];
  order(instant(window.from), begin);
  if (window.to != kNever) order(end, instant(window.to));
}

void Framer::keep_clear(int vessel, Moment begin, Moment end) {
  const std::vector<Window>& downtime = problem_.vessels[vessel].downtime;
  if (downtime.empty()) return;
  const Tick start = planned(begin) + settings_.blur;
  const auto next = std::ranges::partition_point(downtime, [&](const Window& down) { return down.to <= start; });
  if (next != downtime.begin()) order(instant((next - 1)->to), begin);
  if (next != downtime.end()) order(end, instant(next->from));
}

/// Keeps the moment in its open or closed stretch, where the open time before it is linear in it.
Moment Framer::open_time_before(const Hours& hours, Moment moment, bool is_end) {
  const Tick time = planned(moment) + (is_end ? -1 - settings_.blur : settings_.blur);
  const std::vector<Window>& windows = hours.windows();
  const std::size_t index = hours.window_after(time);
  const bool open = index < windows.size() && windows[index].from <= time;
  const Tick from = open ? windows[index].from : index == 0 ? 0 : windows[index - 1].to;
  const Tick to = index == windows.size() ? kNever : open ? windows[index].to : windows[index].from;
  order(instant(from), moment);
  if (to != kNever) order(moment, instant(to));
  return open ? moment + (hours.open_before(from) - from) : instant(hours.open_before(from));
}

void Framer::add_calendars(int task) {
  const ProblemStage& stage = problem_.stage_of(task);
  const Frame::TaskMoments& own = frame_.tasks[task];
  const int unit = plan_.tasks[task].unit;
  if (stage.start_in != kNone && started_[task] == nullptr) {
    // A load at the very close, which the exact model may propose, is moved ahead of it.
    const Hours& allowed = problem_.hours[stage.start_in];
    const std::size_t index = allowed.window_after(planned(own.load) - 1);
    if (index < allowed.windows().size()) {
      const Window& window = allowed.windows()[index];
      order(instant(window.from), own.load);
      if (window.to != kNever) order(own.load, instant(window.to - 1));
    }
  }
  if (problem_.vessels[unit].calendar == kNone) return;
  const Hours& hours = problem_.hours[problem_.vessels[unit].calendar];
  const Tick unbroken = stage.prepare + stage.load + (stage.pausable ? 0 : stage.mode_on(unit)->longest());
  if (unbroken > 0)
    keep_open(hours, own.load - stage.prepare, stage.pausable ? own.load + stage.load : own.process_end);
  if (stage.unload > 0) keep_open(hours, own.unload, own.unload + stage.unload);
}

void Framer::hold(const std::vector<Need>& needs, Moment begin, Moment end, int vessel) {
  for (const Need& need : needs) holds_[need.resource].push_back({begin, end, need.amount, vessel});
}

void Framer::hold_for_processing(int task) {
  const ProblemStage& stage = problem_.stage_of(task);
  const int unit = plan_.tasks[task].unit;
  if (stage.needs.empty() || (stage.mode_on(unit)->longest() == 0 && started_[task] == nullptr)) return;
  const Moment begin = frame_.tasks[task].load + stage.load;
  const Moment end = frame_.tasks[task].process_end;
  const Hours* pauses = pauses_of(problem_, task, unit);
  if (pauses == nullptr) return hold(stage.needs, begin, end, unit);
  // The stretches are those that open_time_before has kept the two ends in.
  const Tick from = planned(begin) + settings_.blur;
  const Tick to = planned(end) - settings_.blur;
  const std::vector<Window>& windows = pauses->windows();
  for (std::size_t index = pauses->window_after(from); index < windows.size() && windows[index].from < to; ++index) {
    const Window& window = windows[index];
    hold(stage.needs, window.from <= from ? begin : instant(window.from), to <= window.to ? end : instant(window.to),
         unit);
  }
}

/// Wherever the capacity is below its peak, the difference is held. Nothing may drift past the shortages listed.
void Framer::add_shortages(int resource, std::int64_t peak) {
  std::vector<Hold>& holds = holds_[resource];
  const std::size_t real = holds.size();
  Tick last = 0;
  for (const Hold& own : holds) last = std::max(last, planned(own.end));
  const std::vector<CapacityStep>& steps = problem_.capacities[resource];
  int beyond = 0;
  for (std::size_t index = 0; index < steps.size(); ++index) {
    const auto [from, amount] = steps[index];
    if (amount == peak) continue;
    if (from >= last && ++beyond > 2) {
      for (std::size_t at = 0; at < real; ++at) order(holds[at].end, instant(from));
      return;
    }
    holds.push_back({instant(from), instant(index + 1 < steps.size() ? steps[index + 1].from : kNever), peak - amount});
  }
}

/// Each holder takes what it needs from some that are done, and so comes after them: by choice from one on its own
/// vessel, which it follows anyway, and else from those that have been done longest.
void Framer::hand_on(int resource) {
  std::vector<Hold>& holds = holds_[resource];
  if (holds.empty()) return;
  const std::int64_t peak = std::ranges::max(problem_.capacities[resource], {}, &CapacityStep::amount).amount;
  add_shortages(resource, peak);
  std::ranges::stable_sort(holds, {},
                           [this](const Hold& own) { return std::tuple(planned(own.begin), planned(own.end)); });
  std::vector<Hold> givers{{.amount = peak}};
  for (Hold& taker : holds) {
    const auto is_done = [&](const Hold& giver) { return planned(giver.end) <= planned(taker.begin) + settings_.blur; };
    std::int64_t available = 0;
    for (const Hold& giver : givers) available += is_done(giver) ? giver.amount : 0;
    if (available < taker.amount && planned(taker.end) <= planned(taker.begin) + settings_.blur) {
      order(taker.end, taker.begin);
      continue;
    }
    taker.amount = std::min(taker.amount, available);
    for (std::int64_t lacking = taker.amount; lacking > 0;) {
      const auto giver = std::ranges::min_element(givers, {}, [&](const Hold& own) {
        return std::tuple(!is_done(own), own.vessel != taker.vessel, planned(own.end));
      });
      const std::int64_t given = std::min(lacking, giver->amount);
      order(giver->end, taker.begin);
      lacking -= given;
      giver->amount -= given;
      if (giver->amount == 0) givers.erase(giver);
    }
    if (taker.amount > 0) givers.push_back(taker);
  }
}

}  // namespace batchwright::flexible
