// The gaps that a batch might take, and what each would cost.

#include <algorithm>

#include "search/insertion.hpp"

namespace batchwright::search {
namespace {

constexpr int kPressureParts = 16;
constexpr double kClashCost = 30;
/// Keeps a batch out of a tank that it has no use for.
constexpr double kTankCost = 0.002;
/// Gaps listed on either side of those that the beam can arrive at.
constexpr int kSpareSlots = 3;
/// Of the price of a unit's time: processing is less of a waste than cleaning.
constexpr double kProcessingShare = 0.4;
/// How heavily the late orders behind a place count against a delay there.
constexpr double kLateOrdersReached = 1.2;

}  // namespace

Insertion::Slot Insertion::price_slot(int index, int next, const Mode* mode) const {
  const Draft& draft = *draft_;
  const Visit& visit = draft[index];
  const Visit& behind = draft[next];
  const Visit& ahead = visit.started ? draft[visit.prev] : draft[behind.prev];
  const bool closing = behind.batch == kNone;
  Slot slot{.earliest = layout_.blank[index].floor_in,
            .vacated = visit.started ? -1 : ahead.out,
            .wanted = closing ? kNever : behind.in,
            .busy = visit.started     ? visit.busy
                    : mode != nullptr ? visit.stage->load + mode->time
                                      : 0,
            .visit = index,
            .vessel = behind.vessel,
            .next = next,
            .batch_ahead = ahead.batch,
            .batch_behind = behind.batch};
  Tick room = behind.gap;
  if (!visit.started) {
    const int every = problem_.vessels[slot.vessel].clean_every;
    const CleaningChoice first = draft.cleaning(slot.vessel, ahead.product, visit, every > 0 && ahead.row >= every);
    const CleaningChoice second = draft.cleaning(slot.vessel, visit.product, behind);
    Tick cleaned = ahead.leave;
    const int hours = problem_.vessels[slot.vessel].cleaning_hours;
    if (kFloorRules && hours != kNone)
      cleaned = problem_.hours[hours].earliest_fit(cleaned, draft.cleaning_time(first.option));
    slot.earliest = std::max(slot.earliest, cleaned + draft.cleaning_time(first.option) + visit.before);
    room = draft.cleaning_time(second.option) + behind.before;
    slot.cost = draft.cleaning_price(first.option) + draft.cleaning_price(second.option) -
                draft.cleaning_price(behind.option) +
                kClashCost * (static_cast<int>(first.clashes || ahead.stays_on || (visit.stays_on && !closing)) +
                              static_cast<int>(second.clashes) - static_cast<int>(behind.clashes)) +
                (mode == nullptr ? kTankCost
                                 : kProcessingShare * judge_.prices.tick * static_cast<double>(mode->time) +
                                       judge_.prices.of(mode->burden));
  }
  slot.clear = closing ? kNever : behind.in - room - visit.after;
  const Tick latest = !reach_.at_end ? slack_.latest_in(next) : closing ? end_ : behind.in;
  slot.latest = std::min(latest - room - visit.after, kNever);

  const Running* running = judge_.running();
  if (running != nullptr && mode != nullptr && running->plan.tasks[visit.task].unit != kNone) {
    const PlannedTask& was = running->plan.tasks[visit.task];
    if (was.unit != slot.vessel) slot.cost += reach_.homing + running->prices.changed_unit / judge_.typical_gain();
    if (was.load < slot.earliest || was.load + slot.busy > slot.latest) {
      slot.cost += reach_.homing + running->prices.moved_start / judge_.typical_gain();
    }
  }
  return slot;
}

void Insertion::list_slots_on(int index, int vessel, const Mode* mode) {
  const Draft& draft = *draft_;
  const int first = static_cast<int>(slots_.size());
  const bool opens_route = index == layout_.first_visit[batch_];
  // Back from the end to the last gap of use, then on to the first.
  int next = layout_.closing(vessel);
  const int past = layout_.frontier[vessel].visit;
  if (last_done_ < end_ && !reach_.at_end) {
    next = draft[past].next;
    for (int spare = opens_route ? 1 : kSpareSlots + 2; draft[next].next != kNone; next = draft[next].next) {
      if (draft[next].in > last_done_ && --spare == 0) break;
    }
  }
  for (int spare = opens_route && !reach_.at_end ? 1 : kSpareSlots;; next = draft[next].prev) {
    const Visit& behind = draft[next];
    if (!behind.stays || draft[behind.up].stage->link == Link::store) {
      slots_.push_back(price_slot(index, next, mode));
      if (reach_.noise > 0) slots_.back().cost += reach_.noise * dice_.fraction();
    }
    if (behind.prev == past || reach_.last_only) break;
    if ((reach_.at_end || draft[behind.prev].out < first_start_) && --spare == 0) break;
  }
  std::reverse(slots_.begin() + first, slots_.end());
  if (std::ssize(slots_) > first) rows_.push_back({vessel, first, static_cast<int>(slots_.size())});
}

void Insertion::list_slots(int index) {
  const Visit& visit = (*draft_)[index];
  rows_.clear();
  if (visit.started) {
    rows_.push_back({visit.vessel, static_cast<int>(slots_.size()), static_cast<int>(slots_.size()) + 1});
    slots_.push_back(price_slot(index, visit.next, nullptr));
  } else if (!visit.tank) {
    const int pinned = problem_.tasks[visit.task].pinned_unit;
    for (const Mode& mode : visit.stage->modes) {
      if (pinned == kNone || pinned == mode.unit) list_slots_on(index, mode.unit, &mode);
    }
  } else if (!(*draft_)[index - 1].fixed_out) {
    for (const int tank : visit.stage->tanks) list_slots_on(index, tank, nullptr);
  }
}

Tick Insertion::part_at(Tick time) const {
  const Tick start = layout_.edges != nullptr ? std::min(layout_.edges->opens, end_) : 0;
  return (std::clamp(time, start, end_) - start) * kPressureParts / (end_ - start + 1);
}

void Insertion::measure_pressure() {
  pressure_.assign(kPressureParts + 1, 0);
  if (judge_.urgency().tardiness == 0 || reach_.at_end) return;
  for (const ProblemOrder& order : problem_.orders) {
    const Tick completion = completion_of(*draft_, order);
    if (completion > order.due) pressure_[part_at(completion)] += order.weight;
  }
  for (int part = kPressureParts; part-- > 0;) pressure_[part] += pressure_[part + 1];
}

double Insertion::harm_rate(Tick time) const {
  const Urgency& urgency = judge_.urgency();
  const double late_weight = pressure_[part_at(time)];
  const double soft = urgency.makespan + urgency.tardiness * (1 + kLateOrdersReached * late_weight);
  return soft > 0 ? soft : urgency.hard;
}

/// What the batch's own end does to its order.
double Insertion::completion_cost(const Label& label) const {
  const int index = problem_.batches[batch_].order;
  if (index == kNone) return 0;
  const ProblemOrder& order = problem_.orders[index];
  const Urgency& urgency = judge_.urgency();
  const Slot& slot = slots_[label.slot];
  const Tick after = (*draft_)[slot.visit].after;
  const auto past = [&](Tick limit) {
    return static_cast<double>(std::max<Tick>(0, label.done + after - std::max(limit, order_completion_)));
  };
  double cost = order.weight * urgency.tardiness * past(order.due) + 2 * urgency.hard * past(order.deadline);
  if (urgency.earliness > 0 && order.due != kNever) {
    cost += order.weight * urgency.earliness *
            static_cast<double>(std::max<Tick>(0, order.due - std::max(slot.latest, label.done) - after));
    // The visit ahead has to be done before this one starts.
    const int other = slot.batch_ahead == kNone ? kNone : problem_.batches[slot.batch_ahead].order;
    if (other != kNone && problem_.orders[other].due != kNever) {
      const Tick start = std::min({slot.latest, order.deadline, problem_.horizon}) - slot.busy;
      cost += problem_.orders[other].weight * urgency.earliness *
              static_cast<double>(std::max<Tick>(0, std::min(problem_.orders[other].due, slot.latest) - start));
    }
  }
  return cost;
}

}  // namespace batchwright::search
