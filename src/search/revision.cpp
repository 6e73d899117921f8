// Timing a changed draft under floor rules without starting from nothing. A leg that a change reaches drops its floors,
// once, and earns them again. The other legs keep their times, and only ask for their crews again in their turn.

#include "search/processing.hpp"
#include "search/timing.hpp"

namespace batchwright::search {

bool Timing::revise_all(Draft& draft) {
  ++revision_;
  revising_ = true;
  changed_until_ = -1;
  if (!problem_.capacities.empty()) {
    crews_.clear();
    worklist_.add_first(static_cast<int>(draft.order().size()));
  }
  const bool timed = update(draft);
  revising_ = false;
  return timed;
}

void Timing::revise(int leg) {
  revised_[leg] = revision_;
  const auto is_held = [&](int index) { return visits_[index].floor_out > layout_.blank[index].floor_out; };
  const auto wake_once = [&](int index) {
    if (!is_revised(visits_[index].leg)) held_up_.push_back(visits_[index].leg);
  };
  const bool outermost = held_up_.empty();
  held_up_.push_back(leg);
  for (int index = layout_.leg_start[leg]; index < layout_.leg_end[leg]; ++index) {
    Visit& visit = visits_[index];
    if (visit.vessel != kNone) {
      // Those that this visit may have been keeping in their vessels are looked at again too.
      if (visit.down != kNone && is_held(index)) wake_once(visit.down);
      if (visit.up != kNone && is_held(visit.up)) wake_once(visit.up);
      if (is_held(visit.prev)) wake_once(visit.prev);
      const int earlier = draft_->perishable_before(index);
      if (earlier != kNone &&
          visits_[earlier].floor_in + visits_[earlier].busy + visits_[earlier].stage->max_wait == visit.in)
        wake_once(earlier);
    }
    visit.floor_in = layout_.blank[index].floor_in;
    visit.floor_out = layout_.blank[index].floor_out;
    visit.waits_for_crew = false;
  }
  if (!outermost) return;
  // The list grows while it is worked through.
  for (std::size_t done = 1; done < held_up_.size();) wake(held_up_[done++]);
  held_up_.clear();
}

/// Books the leg's crews at the times that it has, if they are still free and it cannot gain by the change.
bool Timing::keeps_its_times(int leg) {
  bool free = true;
  const auto book = [&](const std::vector<Need>& needs, Tick from, Tick to) {
    free = free && crews_.past_shortage(needs, from, to) == from;
    if (free) crews_.book(leg, needs, from, to);
    return free;
  };
  for (int index = layout_.leg_start[leg]; index < layout_.leg_end[leg] && free; ++index) {
    const Visit& visit = visits_[index];
    if (visit.vessel == kNone) continue;
    if (visit.waits_for_crew && visits_[visit.prev].leave < changed_until_) return false;
    if (visit.option != kNone) {
      const CleaningOption& option = problem_.cleaning_options[visit.option];
      book(problem_.cleaning_needs[option.rule], visit.cleaned, visit.cleaned + option.time);
    }
    if (visit.batch == kNone || visit.tank || visit.stage->needs.empty()) continue;
    const Hours* pauses = pauses_in(problem_, visit);
    for_open_pieces(pauses, visit.in + visit.stage->load, earliest_done(pauses, visit, visit.in),
                    [&](Tick from, Tick to) { return book(visit.stage->needs, from, to); });
  }
  return free;
}

}  // namespace batchwright::search
