// The order of stays on each vessel, and the cleanings between them.

#include <algorithm>
#include <optional>

#include "flexible/framer.hpp"
#include "problem/stays.hpp"

namespace batchwright::flexible {
namespace {

/// In time units: a batch that comes back to its unit sooner would be taken to have stayed there.
constexpr double kLeastAbsence = 1.5 * kSameInstant;

}  // namespace

Framer::Stay Framer::stay_in(int vessel, int first_task, int last_task) {
  const ProblemStage& stage = problem_.stage_of(first_task);
  const Frame::TaskMoments& own = frame_.tasks[first_task];
  const auto plain = [&](Moment begin, Moment end) { return Stay{first_task, last_task, begin, end, begin, end}; };
  if (vessel >= problem_.units) {
    const Tick draining = problem_.stage_of(first_task + 1).load;
    const Moment drained = frame_.tasks[first_task + 1].load + draining;
    if (stage.unload <= draining) return plain(own.unload, drained);
    const std::vector ends{drained, own.unload + stage.unload};
    return {first_task, last_task, own.unload, after_all(ends), own.unload, latest_of(ends)};
  }
  if (first_task == last_task) return plain(own.load - stage.prepare, own.unload + stage.unload);
  std::vector<Moment> begins;
  std::vector<Moment> ends;
  for (int task = last_task; task >= first_task; --task) {
    begins.insert(begins.begin(), frame_.tasks[task].load - problem_.stage_of(task).prepare);
    ends.push_back(frame_.tasks[task].unload + problem_.stage_of(task).unload);
  }
  const Moment first = std::ranges::min(begins, {}, [this](Moment moment) { return planned(moment); });
  return {first_task, last_task, before_all(begins), after_all(ends), first, latest_of(ends)};
}

/// Returns its end.
Moment Framer::add_cleaning(int vessel, const Stay* ahead, Moment freed, int cleaning) {
  const ProblemVessel& own = problem_.vessels[vessel];
  const CleaningOption& option = problem_.cleaning_options[plan_.cleanings[cleaning].option];
  const std::vector<Need>& needs = problem_.cleaning_needs[option.rule];
  const bool at_once = own.cleaning_hours == kNone && own.max_dirty_hold == kNever && own.max_clean_hold == kNever &&
                       needs.empty() && !settings_.delay_pays && !problem_.history;
  const Moment start = at_once ? freed : add_event(plan_.cleanings[cleaning].start);
  const Moment end = start + option.time;
  frame_.cleanings[cleaning] = start;
  order(freed, start);
  if (problem_.history) order(instant(problem_.history->now), start);
  if (ahead != nullptr && own.max_dirty_hold != kNever) order(start, ahead->last + own.max_dirty_hold);
  if (own.calendar != kNone && option.time > 0) keep_open(problem_.hours[own.calendar], start, end);
  keep_clear(vessel, start, end);
  if (option.time > 0) hold(needs, start, end, vessel);
  return end;
}

void Framer::follow_past_cleanings(int vessel, const Stay* ahead, const Stay& behind, bool cleaned_again) {
  const Tick clean_hold = problem_.vessels[vessel].max_clean_hold;
  for (const History::Cleaned& past : problem_.history->cleanings) {
    if (past.vessel != vessel || past.end > planned(behind.first)) continue;
    if (ahead != nullptr && past.start < planned(ahead->last)) continue;
    order(instant(past.end), behind.begin);
    if (!cleaned_again && clean_hold != kNever) order(behind.first, instant(past.end + clean_hold));
  }
}

/// What lies between two stays. Either is null at the vessel's ends.
void Framer::add_gap(int vessel, const Stay* ahead, const Stay* behind, int cleaning) {
  const ProblemVessel& own = problem_.vessels[vessel];
  Moment ready = ahead != nullptr ? ahead->end : instant(own.available_from);
  if (cleaning != kNone) ready = add_cleaning(vessel, ahead, ready, cleaning);
  if (cleaning != kNone && problem_.history) {
    for (const History::Cleaned& past : problem_.history->cleanings) {
      if (past.vessel == vessel) order(instant(past.end), frame_.cleanings[cleaning]);
    }
  }
  if (behind == nullptr) {
    frame_.ends.push_back(ready);
    return;
  }
  order(ready, behind->begin);
  keep_clear(vessel, behind->begin, behind->end);
  if (cleaning != kNone && own.max_clean_hold != kNever) order(behind->first, ready + own.max_clean_hold);
  if (problem_.history) follow_past_cleanings(vessel, ahead, *behind, cleaning != kNone);

  const int task = behind->task;
  const bool comes_back = vessel < problem_.units && problem_.tasks[task].stage > 0 &&
                          plan_.tasks[task - 1].unit == vessel && problem_.stage_of(task - 1).link == Link::store;
  if (comes_back && (cleaning != kNone || ahead == nullptr || ahead->last_task != task - 1)) {
    order(frame_.tasks[task - 1].unload + std::max<Tick>(1, problem_.clock.ticks(kLeastAbsence)),
          frame_.tasks[task].load);
  }
}

void Framer::add_vessels() {
  // The cleaning ahead of each task's unit, of each task's tank, and at each vessel's end.
  const int tasks = static_cast<int>(plan_.tasks.size());
  const auto slot = [&](int vessel, int task) {
    return task == kNone ? 2 * tasks + vessel : task + (vessel < problem_.units ? 0 : tasks);
  };
  std::vector<int> cleanings(2 * plan_.tasks.size() + problem_.vessels.size(), kNone);
  for (int index = 0; const PlannedCleaning& cleaning : plan_.cleanings) {
    frame_.cleanings.push_back(instant(cleaning.start));
    cleanings[slot(cleaning.vessel, cleaning.ahead_of)] = index++;
  }
  const auto lists = stays_by_vessel(problem_, plan_);
  for (int vessel = 0; vessel < std::ssize(lists); ++vessel) {
    const std::vector<PlannedStay>& list = lists[vessel];
    const bool is_unit = vessel < problem_.units;
    // At other times, stays may come to share an instant.
    for (int rank = 0; const PlannedStay& stay : list)
      (is_unit ? plan_.tasks[stay.task].unit_rank : plan_.tasks[stay.task].tank_rank) = rank++;
    std::optional<Stay> ahead;
    for (std::size_t at = 0; at < list.size(); ++at) {
      const int first = list[at].task;
      while (is_unit && at + 1 < list.size() && list[at + 1].task == list[at].task + 1 && stays_on(list[at].task)) ++at;
      const Stay stay = stay_in(vessel, first, list[at].task);
      add_gap(vessel, ahead ? &*ahead : nullptr, &stay, cleanings[slot(vessel, first)]);
      ahead = stay;
    }
    if (ahead) add_gap(vessel, &*ahead, nullptr, cleanings[slot(vessel, kNone)]);
  }
  if (!problem_.history) return;
  for (const History::Cleaned& past : problem_.history->cleanings) {
    frame_.ends.push_back(instant(past.end));
    if (past.option == kNone || past.end == past.start) continue;
    hold(problem_.cleaning_needs[problem_.cleaning_options[past.option].rule], instant(past.start), instant(past.end),
         past.vessel);
  }
}

}  // namespace batchwright::flexible
