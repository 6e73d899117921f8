#pragma once

// When a visit's work fits its unit's calendar, and how long it then takes.

#include <algorithm>

#include "search/layout.hpp"

namespace batchwright::search {

/// A time from here on is past the end of a calendar.
inline constexpr Tick kOutOfReach = kNever / 2;

/// The hours in which the visit's unit works; null if it always does, and for a tank.
inline const Hours* working_hours(const Problem& problem, const Visit& visit, int vessel) {
  const int calendar = problem.vessels[vessel].calendar;
  return calendar == kNone || visit.tank ? nullptr : &problem.hours[calendar];
}

/// The hours outside which its processing stops; null if it runs straight through, or its end is given.
inline const Hours* pauses_in(const Problem& problem, const Visit& visit) {
  const bool pauses = visit.stage->pausable && !visit.started && visit.busy > visit.stage->load;
  return pauses ? working_hours(problem, visit, visit.vessel) : nullptr;
}

inline Tick earliest_done(const Hours* pauses, const Visit& visit, Tick in) {
  return pauses == nullptr ? in + visit.busy : pauses->finish(in + visit.stage->load, visit.busy - visit.stage->load);
}

/// The earliest `in` from which processing can last until `end`.
inline Tick earliest_in_for(const Hours* pauses, const Visit& visit, Tick end) {
  if (pauses == nullptr) return end - visit.busy;
  return pauses->when_open_for(pauses->open_before(end) - (visit.busy - visit.stage->load)) - visit.stage->load;
}

/// The first `in` from `time` on that suits the calendars, for a stage that keeps its unit `busy`.
inline Tick first_open_in(const Problem& problem, const Visit& visit, int vessel, Tick busy, Tick time) {
  if (visit.tank) return time;
  const ProblemStage& stage = *visit.stage;
  if (stage.start_in != kNone) {
    const Hours& allowed = problem.hours[stage.start_in];
    const std::size_t window = allowed.window_after(time);
    time = window < allowed.windows().size() ? std::max(time, allowed.windows()[window].from) : kNever;
  }
  const Hours* hours = working_hours(problem, visit, vessel);
  if (hours == nullptr) return time;
  return hours->earliest_fit(time - stage.prepare, stage.prepare + (stage.pausable ? stage.load : busy)) +
         stage.prepare;
}

/// The end of the first downtime that [from, to] runs into; `from` if there is none.
inline Tick past_downtime(const ProblemVessel& vessel, Tick from, Tick to) {
  const auto down = std::partition_point(vessel.downtime.begin(), vessel.downtime.end(),
                                         [from](const Window& window) { return window.to <= from; });
  return down != vessel.downtime.end() && down->from < to ? down->to : from;
}

}  // namespace batchwright::search
