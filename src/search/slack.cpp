#include "search/slack.hpp"

#include <algorithm>

#include "search/processing.hpp"

namespace batchwright::search {

Tick completion_of(const Draft& draft, const ProblemOrder& order) {
  Tick completion = 0;
  for (int batch = order.first_batch; batch < order.first_batch + order.batches; ++batch) {
    const Visit& last = draft[draft.layout().last_visit(batch)];
    if (draft.has(batch)) completion = std::max(completion, last.out + last.after);
  }
  return completion;
}

Slack::Slack(const Layout& layout)
    : layout_(layout),
      latest_in_(layout.blank.size()),
      latest_end_(layout.batches(), kNever),
      worklist_(layout.legs()) {}

/// The latest `out` that leaves the vessel in time for its next visit.
Tick Slack::latest_to_make_room(const Draft& draft, const Visit& visit) const {
  const Visit& next = draft[visit.next];
  if (next.stays || next.started) return kNever;
  Tick leave = latest_in_[visit.next] - next.gap;
  if (kFloorRules && layout_.floor_rules && leave < kNever / 2) {
    const Problem& problem = layout_.problem;
    const int cleaning_hours = problem.vessels[visit.vessel].cleaning_hours;
    if (cleaning_hours == kNone) return leave - visit.after;
    leave = problem.hours[cleaning_hours].latest_fit(leave, next.gap - next.before);
    const Hours* hours = working_hours(problem, visit, visit.vessel);
    return std::max(visit.out,
                    hours != nullptr ? hours->latest_fit(leave - visit.after, visit.after) : leave - visit.after);
  }
  return leave - visit.after;
}

Tick Slack::latest_out(const Draft& draft, int visit) const {
  const Visit& own = draft[visit];
  const Tick out = latest_to_make_room(draft, own);
  if (own.down == kNone) return std::min(out, latest_end_[own.batch] - own.after);
  return own.tie == Tie::in_line ? out : std::min(out, latest_in_[own.down]);
}

/// The latest move in, up to `in`, from which the work fits the unit's hours and is done by `out`.
Tick Slack::within_hours(const Visit& visit, Tick out, Tick in) const {
  const Problem& problem = layout_.problem;
  const int open = problem.vessels[visit.vessel].cleaning_hours;
  if (visit.fixed_in) return visit.in;
  if (open == kNone || visit.tank || in >= kNever / 2) return in;
  const Hours* pauses = pauses_in(problem, visit);
  if (pauses != nullptr) {
    const Tick idle_until = pauses->open_before(out) - (visit.busy - visit.stage->load);
    in = std::min(in, pauses->when_open_for(idle_until + 1) - 1 - visit.stage->load);
  }
  const Tick length = visit.before + (pauses != nullptr ? visit.stage->load : visit.busy);
  return std::max(visit.in, problem.hours[open].latest_fit(in - visit.before, length) + visit.before);
}

/// The latest move in, up to `in`, that the previous stage's latest end can wait for.
Tick Slack::within_shelf_life(const Draft& draft, int index, Tick in) const {
  const int earlier = draft.perishable_before(index);
  if (earlier == kNone || latest_in_[earlier] >= kNever / 2) return in;
  const Visit& source = draft[earlier];
  const Tick done = earliest_done(pauses_in(layout_.problem, source), source, latest_in_[earlier]);
  return std::min(in, std::max(draft[index].in, done + source.stage->max_wait));
}

void Slack::relax(const Draft& draft, int leg) {
  const int first = layout_.leg_start[leg];
  const int last = layout_.leg_end[leg] - 1;
  if (draft[first].batch == kNone) return;
  was_.assign(latest_in_.begin() + first, latest_in_.begin() + last + 1);
  for (int index = last; index >= first; --index) {
    const Visit& visit = draft[index];
    if (visit.vessel == kNone) continue;
    const Tick out = latest_out(draft, index);
    Tick in = std::min({latest_in_[index], out - visit.busy, std::max(layout_.ceiling[index], visit.in)});
    if (visit.least > 0) in = std::min(in, latest_to_make_room(draft, visit) + visit.after - visit.least);
    if (visit.tie == Tie::in_line) in = std::min(in, latest_in_[visit.down] - visit.onward);
    if (visit.up != kNone && draft[visit.up].hands_over())
      in = std::min(in, latest_to_make_room(draft, draft[visit.up]));
    latest_in_[index] =
        kFloorRules && layout_.floor_rules ? within_hours(visit, out, within_shelf_life(draft, index, in)) : in;
  }
  for (int index = first; index < last; ++index) {
    const Visit& visit = draft[index];
    if (visit.vessel == kNone || visit.tank || visit.down == kNone || latest_in_[index] >= kNever / 2) continue;
    const int later = layout_.visit_of_task[visit.task + 1];
    const Tick done = earliest_done(pauses_in(layout_.problem, visit), visit, latest_in_[index]);
    const Tick limit = visit.tie == Tie::in_line ? latest_in_[index] + visit.onward : done;
    latest_in_[later] = std::min(latest_in_[later], std::max(limit, draft[later].in));
  }

  const int ranks = static_cast<int>(draft.order().size());
  const auto wake = [&](int other) {
    if (other != kNone && draft[other].batch != kNone) worklist_.add(ranks - 1 - draft.rank(draft[other].leg));
  };
  for (int index = first; index <= last; ++index) {
    const Visit& visit = draft[index];
    if (visit.vessel == kNone || latest_in_[index] == was_[index - first]) continue;
    wake(visit.prev);
    if (draft[visit.prev].hands_over()) wake(draft[visit.prev].down);
    if (index == first) wake(visit.up);
    if (kFloorRules && layout_.floor_rules && visit.down != kNone && !visit.tank && visit.stage->max_wait != kNever) {
      const int later = layout_.visit_of_task[visit.task + 1];
      if (within_shelf_life(draft, later, latest_in_[later]) < latest_in_[later]) wake(later);
    }
  }
}

void Slack::measure(const Draft& draft, SlackLimits limits) {
  const Problem& problem = layout_.problem;
  std::fill(latest_in_.begin(), latest_in_.end(), kNever);
  const Tick end = std::min(limits.end, problem.horizon);
  const Edges* const edges = layout_.edges;
  for (int vessel = 0; vessel < layout_.vessels(); ++vessel) {
    const int closing = layout_.closing(vessel);
    const bool used = draft[closing].prev != layout_.opening(vessel);
    latest_in_[closing] =
        std::clamp(end - (edges != nullptr ? edges->vessels[vessel].tail : 0), used ? draft[closing].in : 0, kNever);
  }
  for (const ProblemOrder& order : problem.orders) {
    Tick limit = std::min(order.deadline, limits.due_dates && order.weight > 0 ? order.due : kNever);
    if (limit != kNever) limit = std::max(limit, completion_of(draft, order));
    std::fill_n(latest_end_.begin() + order.first_batch, order.batches, limit);
  }
  for (int batch = 0; edges != nullptr && batch < layout_.batches(); ++batch) {
    const Visit& last = draft[layout_.last_visit(batch)];
    if (last.stage->link != Link::last)
      latest_end_[batch] = std::clamp(end - edges->batches[batch].tail, last.out, kNever) + last.after;
  }
  const auto& order = draft.order();
  const int ranks = static_cast<int>(order.size());
  worklist_.add_first(ranks);
  // Stopping early leaves limits that are too late, never too early.
  for (int budget = 8 * ranks + 64, taken = worklist_.take(); taken != kNone && budget > 0;
       taken = worklist_.take(), --budget) {
    relax(draft, order[ranks - 1 - taken]);
  }
  worklist_.clear();
}

}  // namespace batchwright::search
