#include "search/insertion.hpp"

#include <algorithm>

#include "search/processing.hpp"

namespace batchwright::search {
namespace {

constexpr std::size_t kRoutes = 3;
/// What a tick of slack to spare is worth, beside one of harm.
constexpr double kSlackWorth = 0.8;
/// Shares of the price of a vessel's time: for pushing the next visit, for blocking, and for any wait.
constexpr double kPushShare = 0.6;
constexpr double kBlockShare = 0.35;
constexpr double kWaitShare = 0.1;
/// In typical tasks of harm.
constexpr double kIdlePassCost = 0.1;
/// A tank's time is worth so many times less than a unit's.
constexpr int kTanksForAUnit = 2;
/// The slots tried on either side of the one that the batch arrives at.
constexpr int kSlotsBack = 1;
constexpr int kSlotsOn = 2;
constexpr std::size_t kBeamWidth = 16;

}  // namespace

Insertion::Insertion(const Layout& layout, Judge& judge, Dice& dice)
    : layout_(layout), problem_(layout.problem), judge_(judge), dice_(dice), slack_(layout) {}

/// Where the route has been in this vessel before: the slot may not lie ahead of that one, and in the same gap the
/// batch follows itself.
bool Insertion::fits_own_visits(const Label& source, const Slot& slot, Tick& in) const {
  const Draft& draft = *draft_;
  const Visit& visit = draft[slot.visit];
  Tick moved_on = in;
  for (const Label* label = &source;; label = &labels_[label->parent]) {
    const Slot& earlier = slots_[label->slot];
    const Visit& own = draft[earlier.visit];
    if (earlier.vessel == slot.vessel) {
      const bool stays = label == &source;
      if (earlier.next != slot.next) {
        return (!stays || own.stage->link == Link::store) && earlier.wanted <= slot.vacated && !problem_.same_sequence;
      }
      if (stays) return own.stage->link != Link::in_line || own.stage->in_line_offset == earlier.busy;
      const CleaningChoice cleaning = draft.cleaning(slot.vessel, visit.product, visit);
      const Tick out = own.tank || own.stage->link != Link::store ? moved_on : label->done;
      in = std::max(in, out + own.after + draft.cleaning_time(cleaning.option) + visit.before);
      return true;
    }
    if (label->parent == kNone) return true;
    moved_on = label->in;
  }
}

/// Completes a label whose `in` is known, and keeps it if it is the best way to its slot.
void Insertion::offer(Label label, Slot& slot) {
  const Visit& visit = (*draft_)[slot.visit];
  const Tick late = label.in - layout_.ceiling[slot.visit];
  if (late > 0) label.cost += 2 * judge_.urgency().hard * static_cast<double>(late);
  label.done = label.in + slot.busy;
  if (kFloorRules && layout_.floor_rules && visit.stage->pausable && !visit.started) {
    const Hours* hours = working_hours(problem_, visit, slot.vessel);
    if (hours != nullptr) label.done = hours->finish(label.in + visit.stage->load, slot.busy - visit.stage->load);
  }
  if (label.done >= kOutOfReach) return;
  if (keyed_ && !visit.tank) {
    if (slot.batch_ahead != kNone && slot.batch_ahead != batch_)
      label.behind = std::max(label.behind, judge_.sequence().key(slot.batch_ahead));
    if (slot.batch_behind != kNone) label.ahead = std::min(label.ahead, judge_.sequence().key(slot.batch_behind));
    if (label.behind >= label.ahead) return;
  }
  label.guard = std::max(label.guard, slot.vacated);
  label.cost += slot.cost;
  label.slot = static_cast<int>(&slot - slots_.data());

  const auto harm = static_cast<double>(std::max({label.harm, label.tied, label.done - slot.latest}));
  const auto pushed = static_cast<double>(std::max<Tick>(0, label.done - slot.clear));
  label.score = label.cost + label.rate * (harm > 0 ? harm : kSlackWorth * std::max(harm, -layout_.typical_time)) +
                judge_.prices.tick * kPushShare * pushed;
  if (slot.visit == layout_.last_visit(batch_)) label.score += completion_cost(label);
  if (slot.label == kNone) {
    slot.label = static_cast<int>(labels_.size());
    labels_.push_back(label);
  } else if (const Label& held = labels_[slot.label];
             label.score + 1e-9 * static_cast<double>(label.in - held.in) < held.score) {
    labels_[slot.label] = label;
  }
}

void Insertion::extend(int source, int index) {
  Slot& slot = slots_[index];
  const Label& from = labels_[source];
  const Slot& origin = slots_[from.slot];
  const Visit& visit = (*draft_)[slot.visit];
  const Visit& up = (*draft_)[origin.visit];
  const Link link = up.tank || visit.tank ? Link::direct : up.stage->link;
  const bool stays = origin.vessel == slot.vessel && origin.next == slot.next;
  const Tick arrival = link == Link::in_line ? from.in + up.stage->in_line_offset : from.done;
  if (!reach_.reckless && !stays && !visit.started) {
    if (slot.wanted <= from.guard && slot.next != origin.next) return;
    // The batch cannot wait for one that is waiting for it.
    if (link != Link::store && !problem_.swaps_allowed && slot.batch_ahead != kNone &&
        slot.batch_ahead == origin.batch_behind && slot.vacated >= origin.wanted) {
      return;
    }
  }

  Label label = from;
  label.parent = source;
  label.in = stays ? std::max(arrival, layout_.blank[slot.visit].floor_in) : std::max(arrival, slot.earliest);
  if (layout_.revisits[visit.product] && !visit.started && !fits_own_visits(from, slot, label.in)) return;
  if (kFloorRules && layout_.floor_rules) {
    label.in = visit.fixed_in ? visit.in : first_open_in(problem_, visit, slot.vessel, slot.busy, label.in);
    const ProblemVessel& vessel = problem_.vessels[slot.vessel];
    if (!vessel.downtime.empty() && !visit.started) {
      label.in = past_downtime(vessel, label.in - visit.before, label.in + slot.busy + visit.after) + visit.before;
    }
    if (label.in >= kOutOfReach) return;
  }
  if (stays) label.cost -= slot.cost - judge_.prices.of(visit.stage->mode_on(slot.vessel)->burden);

  // How much later than it could the batch goes on, and how much of that falls on the visit before.
  const Tick wait = std::max<Tick>(0, label.in - arrival);
  const bool drags = link == Link::zero_wait || link == Link::in_line;
  const Tick dragged = drags ? wait : std::max<Tick>(0, wait - up.stage->max_wait);
  const Tick out = up.fixed_out ? up.out : from.done + (link == Link::store && !stays ? dragged : wait);
  if (up.fixed_in) label.cost += 10 * judge_.urgency().hard * static_cast<double>(dragged);
  if (drags) {
    label.tied = std::max(from.tied + wait, out - origin.latest);
  } else {
    label.harm = std::max({from.harm, from.tied + dragged, out - origin.latest});
    // Should this visit be dragged later in turn, the one before moves out later, and in later once its wait is used
    // up.
    label.tied = std::max(link == Link::store ? -kNever : out - origin.latest,
                          std::max(from.tied, from.done - origin.latest) + wait - up.stage->max_wait);
    label.tied = std::max(label.tied, -kNever);
  }
  // A pass through a tank that takes no time only ties the batch to the tank's order, unless it breaks a ring.
  if (up.tank && wait == 0 && !reach_.reckless) label.cost += kIdlePassCost * label.rate * layout_.typical_time;
  const Tick blocked = (out - from.done) / (up.tank ? kTanksForAUnit : 1);
  label.cost +=
      judge_.prices.tick * (kBlockShare * static_cast<double>(blocked) + kWaitShare * static_cast<double>(wait) +
                            kPushShare * static_cast<double>(std::max<Tick>(0, out - origin.clear)));
  offer(label, slot);
}

void Insertion::extend_to(int index, const std::vector<int>& sources, std::vector<int>& reached) {
  const Visit& visit = (*draft_)[index];
  const int back = reach_.reckless ? 4 : kSlotsBack;
  const int on = reach_.reckless ? 4 : kSlotsOn;
  first_start_ = kNever;
  last_done_ = 0;
  for (const int source : sources) {
    first_start_ = std::min(first_start_, labels_[source].in);
    last_done_ = std::max(last_done_, labels_[source].done);
  }
  if (layout_.ceiling[index] != kNever) last_done_ = std::max(last_done_, layout_.ceiling[index]);
  list_slots(index);
  const std::size_t first_label = labels_.size();
  for (const Row& row : rows_) {
    const ProblemVessel& vessel = problem_.vessels[row.vessel];
    for (const int source : sources) {
      const int origin = slots_[labels_[source].slot].vessel;
      const bool connected = visit.tank ? vessel.takes_from(origin) : problem_.vessels[origin].sends_to(row.vessel);
      if (!connected && origin != row.vessel &&
          !(visit.started && (*draft_)[slots_[labels_[source].slot].visit].started))
        continue;
      const Tick arrival = std::max(labels_[source].done, layout_.blank[index].floor_in);
      const int near =
          static_cast<int>(std::partition_point(slots_.begin() + row.first + 1, slots_.begin() + row.end,
                                                [arrival](const Slot& slot) { return slot.vacated <= arrival; }) -
                           slots_.begin()) -
          1;
      const int last =
          keyed_ || reach_.at_end ? std::min(row.end - 1, near + 4 * on) : std::min(row.end - 1, near + on);
      for (int slot = std::max(row.first, near - (keyed_ ? 4 * back : back)); slot <= last; ++slot)
        extend(source, slot);
    }
  }
  reached.clear();
  for (std::size_t label = first_label; label < labels_.size(); ++label) reached.push_back(static_cast<int>(label));
}

void Insertion::keep_best(std::vector<int>& reached, std::size_t count) {
  if (reached.size() <= count) return;
  // Ties go by index, so that every standard library keeps the same ones.
  const auto better = [&](int a, int b) {
    return labels_[a].score != labels_[b].score ? labels_[a].score < labels_[b].score : a < b;
  };
  std::nth_element(reached.begin(), reached.begin() + static_cast<std::ptrdiff_t>(count), reached.end(), better);
  reached.resize(count);
  std::sort(reached.begin(), reached.end());
}

int Insertion::find(const Draft& draft, int batch, const Reach& reach) {
  draft_ = &draft;
  batch_ = batch;
  reach_ = reach;
  end_ = end_of(draft);
  if (!reach.at_end) slack_.measure(draft, judge_.slack_limits(draft));
  keyed_ = problem_.same_sequence && !reach.at_end && !reach.reckless && judge_.sequence().find_order(draft);
  const int order = problem_.batches[batch].order;
  order_completion_ = order == kNone || reach.at_end ? 0 : completion_of(draft, problem_.orders[order]);
  measure_pressure();
  slots_.clear();
  labels_.clear();
  beam_.clear();

  const int first = layout_.first_visit[batch];
  const Visit& opener = draft[first];
  first_start_ = std::max(reach.from, layout_.blank[first].floor_in);
  last_done_ = std::max(reach.to, first_start_);
  list_slots(first);
  for (Slot& slot : slots_) {
    Tick in = slot.earliest;
    if (kFloorRules && layout_.floor_rules && !opener.started) {
      in = first_open_in(problem_, opener, slot.vessel, slot.busy, in);
      in = past_downtime(problem_.vessels[slot.vessel], in - opener.before, in + slot.busy + opener.after) +
           opener.before;
    }
    offer({.in = in, .rate = harm_rate(in)}, slot);
    if (slot.label != kNone) beam_.push_back(slot.label);
  }
  const auto width = kBeamWidth;
  for (int index = first + 1; index <= layout_.last_visit(batch) && !beam_.empty(); ++index) {
    keep_best(beam_, index == first + 1 ? 2 * width : width);
    if (draft[index].tank) {
      extend_to(index, beam_, in_tanks_);
      keep_best(in_tanks_, width);
      if (draft[index].started) beam_.clear();
      beam_.insert(beam_.end(), in_tanks_.begin(), in_tanks_.end());
      ++index;
    }
    extend_to(index, beam_, reached_);
    beam_.swap(reached_);
  }
  keep_best(beam_, kRoutes);
  std::stable_sort(beam_.begin(), beam_.end(), [&](int a, int b) { return labels_[a].score < labels_[b].score; });
  return static_cast<int>(beam_.size());
}

void Insertion::apply(Draft& draft, int rank) {
  reached_.clear();
  for (int label = beam_[rank]; label != kNone; label = labels_[label].parent) reached_.push_back(label);
  for (auto step = reached_.rbegin(); step != reached_.rend(); ++step) {
    const Slot& slot = slots_[labels_[*step].slot];
    if (!draft[slot.visit].started) draft.place(slot.visit, slot.next, reach_.at_end ? kNever - 1 : labels_[*step].in);
  }
  draft.join(batch_);
  draft.settle();
}

}  // namespace batchwright::search
