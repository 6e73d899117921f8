#include <algorithm>
#include <map>

#include "exact/model/model.hpp"

namespace batchwright::exact {
namespace {

/// The open time between 0 and an instant: a staircase, with a literal for each edge that the instant may be past.
Sum open_time_before(Model& model, const Hours& hours, const Sum& instant) {
  sat::Model& sat = model.sat;
  const sat::Range range = sat.range(instant);
  Sum open = sat.integer(hours.open_before(range.low), hours.open_before(range.high));
  Literal past_previous = kTrue;
  Tick previous = range.low;
  const auto add_stretch = [&](Tick edge, bool is_open) {
    if (edge <= previous) return;
    const Literal past = edge >= range.high ? kFalse : sat.boolean();
    edge = std::min(edge, range.high);
    sat.any_of({past_previous}, {past});
    sat.at_most(edge, instant, {past});
    sat.at_most(hours.open_before(edge), open, {past});
    sat.at_most(instant, past == kFalse ? edge : edge - 1, {!past});
    sat.at_most(open, hours.open_before(edge), {!past});
    if (is_open) sat.equal(open, instant - previous + hours.open_before(previous), {past_previous, !past});
    past_previous = past;
    previous = edge;
  };
  for (const Window& window : windows_within(hours, range.low, range.high)) {
    model.checkpoint();
    add_stretch(window.from, false);
    add_stretch(window.to, true);
  }
  add_stretch(range.high, false);
  return open;
}

/// Work of a length that is not fixed lies in one window, or takes no time.
void keep_in_one_window(Model& model, const Hours& hours, const Sum& start, const Sum& end, Literal when) {
  sat::Model& sat = model.sat;
  Literals places;
  for (const Window& window : windows_within(hours, sat.range(start).low, sat.range(end).high)) {
    model.checkpoint();
    places.push_back(sat.boolean());
    sat.at_most(window.from, start, {places.back()});
    sat.at_most(end, window.to, {places.back()});
  }
  places.push_back(sat.boolean());
  sat.at_most(end, start, {places.back()});
  sat.any_of(places, {when});
}

void add_shifts(Model& model, int task) {
  const ProblemStage& stage = model.problem.stage_of(task);
  const TaskChoice& own = model.tasks[task];
  const auto fit = [&](const Hours& hours, const Sum& start, Tick length, Literal when) {
    const sat::Range range = model.sat.range(start);
    model.sat.within(start, fitting_starts(hours, length, range.low, range.high), {when});
  };
  std::map<int, Sum> open_while_processing;
  for (std::size_t mode = 0; mode < stage.modes.size(); ++mode) {
    const int calendar = model.problem.vessels[stage.modes[mode].unit].calendar;
    if (calendar == kNone || own.on[mode] == kFalse) continue;
    const Hours& hours = model.problem.hours[calendar];
    const Tick time = stage.modes[mode].time;
    fit(hours, own.load - stage.prepare, stage.prepare + stage.load + (stage.pausable ? 0 : time), own.on[mode]);
    fit(hours, own.unload, stage.unload, own.on[mode]);
    if (!stage.pausable && stage.modes[mode].spare > 0) {
      keep_in_one_window(model, hours, own.load - stage.prepare, own.process_end, own.on[mode]);
    }
    if (!stage.pausable) continue;
    const auto [open, is_new] = open_while_processing.try_emplace(calendar);
    if (is_new) {
      open->second = open_time_before(model, hours, own.process_end);
      open->second -= open_time_before(model, hours, own.load + stage.load);
    }
    model.sat.equal(open->second, own.extra[mode] + time, {own.on[mode]});
  }
}

void add_start_in(Model& model, int task) {
  const int calendar = model.problem.stage_of(task).start_in;
  if (calendar == kNone) return;
  const Sum& load = model.tasks[task].load;
  const sat::Range range = model.sat.range(load);
  sat::Domain open;
  for (const Window& window : windows_within(model.problem.hours[calendar], range.low - 1, range.high)) {
    open.push_back({window.from, model.question.closed_starts ? window.to : window.to - 1});
  }
  model.sat.within(load, open, {model.batches[model.problem.tasks[task].batch].made});
}

}  // namespace

std::span<const Window> windows_within(const Hours& hours, Tick from, Tick to) {
  const std::vector<Window>& windows = hours.windows();
  const auto first = std::ranges::partition_point(windows, [&](const Window& window) { return window.to <= from; });
  return {first, std::partition_point(first, windows.end(), [&](const Window& window) { return window.from <= to; })};
}

sat::Domain fitting_starts(const Hours& hours, Tick length, Tick from, Tick to) {
  if (length == 0) return {{from, to}};
  sat::Domain starts;
  for (const Window& window : windows_within(hours, from, to)) {
    if (window.to - window.from >= length) starts.push_back({window.from, window.to - length});
  }
  return starts;
}

sat::Domain starts_clear_of_downtime(const ProblemVessel& vessel, Tick length) {
  sat::Domain starts;
  Tick from = vessel.available_from;
  for (const Window& down : vessel.downtime) {
    if (down.from - length >= from) starts.push_back({from, down.from - length});
    from = std::max(from, down.to);
  }
  starts.push_back({from, kNever});
  return starts;
}

void add_calendars(Model& model) {
  for (int task = 0; task < std::ssize(model.tasks); ++task) {
    model.checkpoint();
    add_shifts(model, task);
    add_start_in(model, task);
  }
}

}  // namespace batchwright::exact
