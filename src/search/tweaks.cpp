// Moves that change one decision. They reach the schedules that the estimates of Insertion would never propose.

#include <algorithm>

#include "search/moves.hpp"

namespace batchwright::search {

/// A visit that is made; kNone if none turns up.
int Moves::any_visit(const Draft& draft, bool closings) {
  const auto& legs = draft.order();
  for (int tries = 0; tries < 50 && !legs.empty(); ++tries) {
    const int leg = dice_.pick(legs);
    const int index = layout_.leg_start[leg] + dice_.below(layout_.leg_end[leg] - layout_.leg_start[leg]);
    const Visit& visit = draft[index];
    if (visit.batch == kNone ? closings : visit.vessel != kNone && draft.has(visit.batch) && !visit.fixed_out)
      return index;
  }
  return kNone;
}

/// Takes one visit a few places along its vessel, or to another vessel at about the same time.
bool Moves::relocate(Draft& draft) {
  int index = any_visit(draft, false);
  if (index == kNone) return false;
  if (!draft[index].tank && draft[index].stage->link == Link::tank && draft[index].down != kNone && dice_.chance(0.3))
    ++index;
  Visit& visit = draft[index];
  if (visit.started) return false;
  const Tick time = visit.vessel != kNone ? visit.in : draft[index - 1].out;
  int vessel = visit.tank ? dice_.pick(visit.stage->tanks) : problem_.tasks[visit.task].pinned_unit;
  if (vessel == kNone) vessel = dice_.pick(visit.stage->modes).unit;
  const bool same_vessel = vessel == visit.vessel;
  const bool leaves_tank = visit.tank && visit.vessel != kNone && dice_.chance(0.5);
  int next = same_vessel ? visit.next : layout_.closing(vessel);
  if (visit.vessel != kNone) draft.lift(index);
  if (!leaves_tank) {
    const int past = layout_.frontier[vessel].visit;
    while (!same_vessel && draft[next].prev != past && draft[draft[next].prev].in > time) next = draft[next].prev;
    const bool later = dice_.chance(0.5);
    int expected = next;
    for (bool more = same_vessel || dice_.chance(0.5); more; more = dice_.chance(0.4)) {
      if (later ? draft[next].next == kNone : draft[next].prev == past) break;
      expected = later ? next : draft[next].prev;
      next = later ? draft[next].next : draft[next].prev;
    }
    if (same_vessel && next == visit.next) return false;
    draft.place(index, next, draft[expected].batch == kNone ? time : draft[expected].in - (later ? 0 : 1));
  }
  draft.join(visit.batch);
  return true;
}

bool Moves::change_method(Draft& draft) {
  // One past the named methods stands for the one without a name.
  const int drawn = dice_.below(std::ssize(problem_.methods) + 1);
  const int method = drawn < std::ssize(problem_.methods) ? drawn : kNone;
  bool changed = false;
  for (int tries = 0; tries < 8 && (!changed || dice_.chance(0.3)); ++tries) {
    const int index = any_visit(draft, true);
    if (index == kNone || draft[index].option == kNone || draft[index].started) continue;
    const Visit& visit = draft[index];
    const int own = problem_.cleaning_options[visit.option].method;
    if (own == method) continue;
    // A slower method here is often paid for by a faster one elsewhere, so a second cleaning may get this one's.
    const int other = dice_.chance(0.3) ? any_visit(draft, true) : kNone;
    if (other != kNone) draft.set_method(other, own);
    draft.set_method(index, method);
    changed = true;
  }
  return changed;
}

bool Moves::change_flag(Draft& draft) {
  const int index = any_visit(draft, true);
  if (index == kNone || draft[index].started) return false;
  Visit& visit = draft[index];
  const bool could_stay = visit.up != kNone && visit.up == visit.prev && draft[visit.up].stage->link == Link::store;
  if (could_stay && dice_.chance(0.7)) {
    visit.returns = !visit.returns;
    visit.cleans_early = dice_.chance(0.5);
  } else {
    const Succession pair = problem_.succession(visit.vessel, draft[visit.prev].product, visit.product);
    if (!visit.cleans_early && !visit.precleaned && (!pair.skippable || pair.count == 0)) return false;
    visit.cleans_early = !visit.cleans_early;
  }
  draft.touch(index);
  return true;
}

/// Lets one leg ask for its crews before some that used to, or after.
bool Moves::change_priority(Draft& draft) {
  const int index = any_visit(draft, true);
  if (index == kNone) return false;
  Visit& visit = draft[index];
  if (!layout_.revisable && (visit.option != kNone || visit.cleans_first) && dice_.chance(0.4)) {
    visit.cleans_first = !visit.cleans_first;
    return true;
  }
  const double reach = dice_.chance(0.3) ? static_cast<double>(end_of(draft)) : 4 * layout_.typical_time;
  const auto shift = static_cast<Tick>(reach * dice_.fraction()) + 1;
  draft.reorder(visit.leg, dice_.chance(0.6) ? draft[visit.prev].leave - shift : visit.in + shift);
  return true;
}

bool Moves::change_holding(Draft& draft) {
  if (judge_.running() == nullptr) {
    const auto step = static_cast<Tick>(2 * layout_.typical_time * dice_.fraction()) + 1;
    draft.stretch = std::max<Tick>(0, draft.stretch + (dice_.chance(0.5) ? step : -step));
    return true;
  }
  const int index = any_visit(draft, false);
  if (index == kNone) return false;
  const char held = draft.held[draft[index].batch] != 0 ? 0 : 1;
  const bool onwards = dice_.chance(0.2);
  const Tick start = draft[layout_.first_visit[draft[index].batch]].in;
  for (int batch = 0; batch < layout_.batches(); ++batch) {
    if (batch == draft[index].batch || (onwards && draft[layout_.first_visit[batch]].in >= start))
      draft.held[batch] = held;
  }
  return true;
}

bool Moves::tweak(Draft& draft) {
  using Tweak = bool (Moves::*)(Draft&);
  std::array<Tweak, 5> tweaks{&Moves::relocate};
  int count = 1;
  if (!problem_.methods.empty()) tweaks[count++] = &Moves::change_method;
  if (has_flags_) tweaks[count++] = &Moves::change_flag;
  if (!problem_.capacities.empty()) tweaks[count++] = &Moves::change_priority;
  if (judge_.running() != nullptr || judge_.urgency().earliness > 0) tweaks[count++] = &Moves::change_holding;
  bool changed = false;
  for (bool more = true; more; more = dice_.chance(0.25)) {
    const Tweak chosen = tweaks[dice_.below(count)];
    const bool done = (this->*chosen)(draft);
    if (!done && chosen == &Moves::relocate) return false;
    changed = changed || done;
    draft.settle();
  }
  return changed && judge_.time(draft);
}

}  // namespace batchwright::search
