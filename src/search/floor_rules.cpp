// The rules that are more than a fixed distance between two moves. Each looks at the times that a leg has just been
// given, and raises the floor of any move that comes too early.

#include <algorithm>
#include <utility>

#include "search/processing.hpp"
#include "search/timing.hpp"

namespace batchwright::search {
namespace {

constexpr int kMostTries = 5'000;

}  // namespace

void Timing::apply_floor_rules(int leg) {
  const int first = layout_.leg_start[leg];
  const int end = layout_.leg_end[leg];
  crews_.release(leg);
  // Cleanings book their crews first, since they come first on their vessels.
  for (int index = first; index < end; ++index) {
    if (visits_[index].vessel != kNone && !visits_[index].started) clean_ahead(index);
  }
  if (visits_[first].batch == kNone) return;
  if (const int up = visits_[first].up; up != kNone && visits_[up].hands_over()) fit_exit(up);
  for (int index = first; index < end; ++index) {
    const Visit& visit = visits_[index];
    if (visit.vessel == kNone) continue;
    fit_work(index);
    if (index + 1 < end || !visit.hands_over()) fit_exit(index);
    if (visit.tank) continue;
    if (const int earlier = draft_->perishable_before(index); earlier != kNone) keep_shelf_life(earlier);
    if (revising_ && visit.stage->max_wait != kNever && visit.down != kNone) wake_if_perished(index);
  }
  for (int index = first; index < end && !again_ && !stuck_; ++index) {
    const Visit& visit = visits_[index];
    if (visit.vessel != kNone && !visit.tank && !visit.fixed_in && !visit.stage->needs.empty()) fit_crew(index);
  }
}

void Timing::clean_ahead(int index) {
  Visit& visit = visits_[index];
  const Visit& prev = visits_[visit.prev];
  if (visit.stays) {
    // A long preparation can begin before the stage ahead of it does, but not before the unit is ready.
    const Tick ready = prev.cleaned + (prev.stays ? 0 : draft_->cleaning_time(prev.option));
    if (!prev.started) raise_in(index, ready + visit.before);
    if (std::exchange(visit.cleaned, ready) != ready && visits_[visit.next].stays) wake(visits_[visit.next].leg);
    return;
  }
  const ProblemVessel& vessel = problem_.vessels[visit.vessel];
  const Layout::Frontier& frontier = layout_.frontier[visit.vessel];
  const History::Cleaned* begun = visit.prev == frontier.visit ? frontier.cleaned : nullptr;
  const Tick clean_hold = visit.batch == kNone ? kNever : vessel.max_clean_hold;
  Tick start = std::max(prev.leave, begun != nullptr ? begun->end : 0);
  const Tick length = draft_->cleaning_time(visit.option);

  if (visit.option != kNone) {
    const auto& needs = problem_.cleaning_needs[problem_.cleaning_options[visit.option].rule];
    start = std::max({start, layout_.now, visit.floor_cleaned, visit.in - visit.before - clean_hold - length});
    for (int tries = 0;; ++tries) {
      if (vessel.cleaning_hours != kNone) start = problem_.hours[vessel.cleaning_hours].earliest_fit(start, length);
      const Tick later =
          length == 0 ? past_downtime(vessel, start, start) : crews_.past_shortage(needs, start, start + length);
      stuck_ = stuck_ || later >= kOutOfReach || tries == kMostTries;
      if (stuck_) return;
      if (later == start) break;
      visit.waits_for_crew = true;
      start = later;
    }
    crews_.book(visit.leg, needs, start, start + length);
    if (prev.batch != kNone && begun == nullptr && start - prev.leave > vessel.max_dirty_hold) {
      raise_out(visit.prev, start - vessel.max_dirty_hold - prev.after);
    }
  } else if (visit.precleaned && begun != nullptr) {
    strain(index, visit.in - visit.before - begun->end - clean_hold);
  }
  raise_in(index, start + length + visit.before);
  if (std::exchange(visit.cleaned, start) != start && visit.next != kNone && visits_[visit.next].stays) {
    wake(visits_[visit.next].leg);
  }
}

void Timing::fit_work(int index) {
  const Visit& visit = visits_[index];
  if (visit.up != kNone && visits_[visit.up].tie == Tie::in_line)
    raise_in(visit.up, visit.in - visits_[visit.up].onward);
  if (visit.fixed_in) return;
  const ProblemVessel& vessel = problem_.vessels[visit.vessel];
  Tick in = first_open_in(problem_, visit, visit.vessel, visit.busy, visit.in);
  if (!vessel.downtime.empty())
    in = past_downtime(vessel, in - visit.before, in + visit.busy + visit.after) + visit.before;
  raise_in(index, in);
  if (const Hours* pauses = pauses_in(problem_, visit)) raise_out(index, earliest_done(pauses, visit, visit.in));
}

void Timing::fit_exit(int index) {
  const Visit& visit = visits_[index];
  if (visit.fixed_out) return;
  if (const Hours* hours = working_hours(problem_, visit, visit.vessel)) {
    raise_out(index, hours->earliest_fit(visit.out, visit.after));
  }
  if (!visit.may_wait()) raise_in(index, earliest_in_for(pauses_in(problem_, visit), visit, visit.out));
  const ProblemVessel& vessel = problem_.vessels[visit.vessel];
  if (vessel.downtime.empty()) return;
  const Tick start = visit.in - visit.before;
  const Tick clear = past_downtime(vessel, start, visit.leave);
  if (clear == start) return;
  if (visit.fixed_in) {
    // The batch is caught in the vessel: the sooner it is out, the better.
    strain(index, std::min(visit.leave, clear) - std::max(layout_.now, visit.in + visit.busy));
  } else {
    raise_in(index, clear + visit.before);
  }
}

void Timing::keep_shelf_life(int index) {
  const Visit& visit = visits_[index];
  const Visit& next_stage = visits_[layout_.visit_of_task[visit.task + 1]];
  if (next_stage.fixed_in) return;
  const Tick end = next_stage.in - visit.stage->max_wait;
  const Hours* pauses = pauses_in(problem_, visit);
  raise_in(index, earliest_in_for(pauses, visit, end));
  if (pauses != nullptr) raise_out(index, end);
}

/// A stage that has moved earlier may have left the next too far behind, which that one's leg sees to.
void Timing::wake_if_perished(int index) {
  const Visit& visit = visits_[index];
  const Visit& next_stage = visits_[layout_.visit_of_task[visit.task + 1]];
  const Tick end = next_stage.in - visit.stage->max_wait;
  const Hours* pauses = pauses_in(problem_, visit);
  if (visit.in < earliest_in_for(pauses, visit, end) || (pauses != nullptr && visit.floor_out < end))
    wake(next_stage.leg);
}

/// The batch's later stages and the unit's next task move when this one does, so their crews are not in its way. They
/// give them up, and ask again afterwards. Returns whether they had any.
bool Timing::release_followers(int index) {
  bool released = false;
  const auto release = [&](int leg) {
    if (leg == leg_ || !crews_.holds(leg)) return;
    crews_.release(leg);
    wake(leg);
    released = true;
  };
  release(visits_[visits_[index].next].leg);
  for (int later = visits_[index].down; later != kNone; later = visits_[later].down) release(visits_[later].leg);
  return released;
}

void Timing::fit_crew(int index) {
  const Visit& visit = visits_[index];
  const Hours* pauses = pauses_in(problem_, visit);
  const auto& needs = visit.stage->needs;
  const Tick load = visit.stage->load;
  Tick in = visit.in;
  for (int tries = 0;; ++tries) {
    const Tick done = earliest_done(pauses, visit, in);
    stuck_ = stuck_ || done >= kOutOfReach || tries == kMostTries;
    if (stuck_) return;
    Tick later = in;
    for_open_pieces(pauses, in + load, done, [&](Tick from, Tick to) {
      const Tick clear = crews_.past_shortage(needs, from, to);
      // Work that pauses can begin in the closed hours, while the crew is still away.
      if (clear != from)
        later = (pauses != nullptr ? std::min(clear, pauses->windows()[pauses->window_after(from)].to) : clear) - load;
      return clear == from;
    });
    if (later == in) break;
    if (tries == 0 && release_followers(index)) continue;
    in = first_open_in(problem_, visit, visit.vessel, visit.busy, later);
  }
  raise_in(index, in);
  visits_[index].waits_for_crew |= in != visit.in;
  if (in != visit.in) return;
  for_open_pieces(pauses, in + load, earliest_done(pauses, visit, in), [&](Tick from, Tick to) {
    crews_.book(visit.leg, needs, from, to);
    return true;
  });
}

void Timing::raise_in(int index, Tick time) {
  Visit& visit = visits_[index];
  if (time <= visit.in || time <= visit.floor_in) return;
  if (revising_ && !is_revised(visit.leg)) wake(visit.leg);
  if (time >= kOutOfReach) {
    stuck_ = true;
  } else if (visit.fixed_in) {
    strain(index, time - visit.in);
  } else {
    visit.floor_in = time;
    wake(visit.leg);
  }
}

void Timing::raise_out(int index, Tick time) {
  Visit& visit = visits_[index];
  if (time <= visit.in + visit.busy || time <= visit.floor_out) return;
  if (revising_ && !is_revised(visit.leg)) wake(visit.leg);
  if (time >= kOutOfReach) {
    stuck_ = true;
  } else if (visit.fixed_out) {
    strain(index, time - visit.floor_out);
  } else {
    visit.floor_out = time;
    if (time > visit.out) wake(visit.hands_over() ? visits_[visit.down].leg : visit.leg);
  }
}

void Timing::strain(int index, Tick amount) {
  if (amount <= 0) return;
  const auto known =
      std::find_if(strained_.begin(), strained_.end(), [index](const auto& entry) { return entry.first == index; });
  if (known == strained_.end()) {
    strained_.emplace_back(index, amount);
  } else {
    known->second = std::max(known->second, amount);
  }
}

}  // namespace batchwright::search
