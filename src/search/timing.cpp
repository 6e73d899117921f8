#include "search/timing.hpp"

#include <algorithm>

namespace batchwright::search {
namespace {

// A leg is relaxed again when a later one holds it back. Past these counts it is taken to be on a cycle that never
// settles; being wrong about that only loses one candidate.
constexpr int kMostReturnsInUpdate = 12;
constexpr int kMostReturns = 48;
constexpr int kMostPasses = 400;

}  // namespace

Timing::Timing(const Layout& layout)
    : layout_(layout),
      problem_(layout.problem),
      worklist_(layout.legs()),
      crews_(layout.problem, layout.legs()),
      deadlocks_(layout),
      tallies_(layout.legs()),
      revised_(layout.legs()) {}

template <bool kRules>
void Timing::set_out(Visit& visit, Tick out) {
  if (kRules && visit.fixed_out) out = visit.floor_out;
  Tick leave = std::max(out + visit.after, visit.in + visit.least);
  if (kRules && visit.stays) leave = std::max(leave, visits_[visit.prev].leave);
  visit.out = out;
  if (leave == visit.leave) return;
  if (kRules) changed_until_ = std::max({changed_until_, leave, visit.leave});
  visit.leave = leave;
  if (visit.next == kNone) return;
  const Visit& next = visits_[visit.next];
  wake(next.leg);
  if (kRules && next.cleans_first && next.option != kNone && !next.started && next.leg != leg_) {
    crews_.release(next.leg);
    clean_ahead(visit.next);
  }
}

template <bool kRules>
void Timing::relax(int leg) {
  Visit* const first = visits_ + layout_.leg_start[leg];
  Visit* const last = visits_ + layout_.leg_end[leg] - 1;
  const auto arrival = [](const Visit& up) {
    return up.tie == Tie::in_line ? up.in + up.onward : std::max(up.in, up.floor_out - up.busy) + up.onward;
  };
  const Tick was = last->in;

  for (Visit* visit = first; visit <= last; ++visit) {
    if (visit->vessel == kNone) continue;
    Tick in = std::max(visit->floor_in, visits_[visit->prev].leave + visit->gap);
    if (visit->up != kNone) in = std::max(in, arrival(visits_[visit->up]));
    visit->in = kRules && visit->fixed_in ? visit->floor_in : in;
  }

  for (Visit* visit = last; visit >= first; --visit) {
    if (visit->vessel == kNone) continue;
    const Tie tie = visit->tie;
    if (tie == Tie::rigid || tie == Tie::in_line) {
      // The time of a stage that pauses, or of one under way, is a matter for the floor rules.
      const bool plain = !kRules || !(visit->fixed_in || (tie == Tie::rigid && visit->stage->pausable));
      if (plain) visit->in = std::max(visit->in, visits_[visit->down].in - visit->onward);
    }
    if (!visit->hands_over()) {
      const Tick out = std::max(visit->in + visit->busy, visit->floor_out);
      if (visit == last && visit->down != kNone && out != visit->out) wake(visits_[visit->down].leg);
      set_out<kRules>(*visit, out);
    } else if (visit != last) {
      set_out<kRules>(*visit, visits_[visit->down].in);
    } else if (visit->in != was) {
      wake(visits_[visit->down].leg);
    }
  }
  if (first->vessel != kNone && first->up != kNone && visits_[first->up].hands_over()) {
    set_out<kRules>(visits_[first->up], first->in);
  }
  if constexpr (kRules) apply_floor_rules(leg);
}

template <bool kRules>
bool Timing::run(int most_returns) {
  round_ += kMostReturns + 2;
  stuck_ = false;
  const int* const order = draft_->order().data();
  for (int rank = worklist_.take(); rank != kNone; rank = worklist_.take()) {
    if (kRules && revising_ && !is_revised(order[rank]) && keeps_its_times(order[rank])) continue;
    leg_ = order[rank];
    if (kRules && revising_) {
      if (!is_revised(leg_)) revise(leg_);
      changed_until_ = std::max(changed_until_, visits_[layout_.leg_start[leg_]].in);
    }
    std::int64_t& tally = tallies_[leg_];
    tally = std::max(tally, round_) + 1;
    int passes = 0;
    do {
      again_ = false;
      relax<kRules>(leg_);
    } while (again_ && !stuck_ && ++passes < kMostPasses);
    if (again_ || stuck_ || tally - round_ > most_returns) {
      worklist_.clear();
      return false;
    }
  }
  return true;
}

bool Timing::finish(Draft& draft, int most_returns) {
  const bool timed = kFloorRules && layout_.floor_rules ? run<true>(revising_ ? most_returns : kMostReturns)
                                                        : run<false>(most_returns);
  leg_ = kNone;
  if (!timed || (!problem_.swaps_allowed && deadlocks_.any_through(draft, draft.unsettled_times))) return false;
  draft.unsettled_times.clear();
  return true;
}

bool Timing::retime(Draft& draft, std::span<const Delayed> delays) {
  draft_ = &draft;
  visits_ = &draft[0];
  for (int index = 0; index < layout_.batch_visits; ++index) {
    Visit& visit = visits_[index];
    visit.in = visit.out = visit.leave = visit.floor_cleaned = 0;
    visit.floor_in = layout_.blank[index].floor_in;
    visit.floor_out = layout_.blank[index].floor_out;
    if (running != nullptr && draft.held[visit.batch] != 0 && !visit.tank && !visit.started) {
      visit.floor_in = std::max(visit.floor_in, running->tasks[visit.task].load);
    }
  }
  for (int vessel = 0; vessel < layout_.vessels(); ++vessel) {
    Visit& closing = visits_[layout_.closing(vessel)];
    closing.floor_in = closing.floor_cleaned = 0;
  }
  for (const Delayed& delay : delays) {
    Visit& visit = visits_[delay.visit];
    Tick& floor = delay.what == Delayed::in    ? visit.floor_in
                  : delay.what == Delayed::out ? visit.floor_out
                                               : visit.floor_cleaned;
    floor = std::max(floor, delay.until);
  }
  crews_.clear();
  strained_.clear();
  worklist_.add_first(static_cast<int>(draft.order().size()));
  return finish(draft, kMostReturns);
}

bool Timing::update(Draft& draft) {
  draft_ = &draft;
  visits_ = &draft[0];
  for (const int index : draft.unsettled_times) {
    if (visits_[index].vessel != kNone) wake(visits_[index].leg);
  }
  return finish(draft, kMostReturnsInUpdate);
}

bool Timing::refresh(Draft& draft) {
  // Where batches may swap, a ring of moves holds itself at its old time after its cause has gone.
  if (problem_.swaps_allowed) return retime(draft);
  if (!layout_.floor_rules) return update(draft);
  return layout_.revisable ? revise_all(draft) : retime(draft);
}

Tick Timing::strain() const {
  Tick total = 0;
  for (const auto& [visit, amount] : strained_) total += amount;
  return total;
}

}  // namespace batchwright::search
