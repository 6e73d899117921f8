#include "search/draft.hpp"

#include <algorithm>
#include <limits>

namespace batchwright::search {

Draft::Draft(const Layout& layout, const Prices& prices)
    : held(layout.batches()),
      layout_(&layout),
      prices_(&prices),
      visits_(layout.blank),
      made_(layout.batches()),
      rank_(layout.legs(), kNone) {
  std::vector<int> placed;
  for (int index = 0; index < std::ssize(visits_); ++index) {
    if (visits_[index].vessel != kNone && visits_[index].leg != kNone) placed.push_back(index);
  }
  const auto key = [&](int index) { return visits_[index].batch == kNone ? kNever : visits_[index].in; };
  std::stable_sort(placed.begin(), placed.end(), [&](int a, int b) { return key(a) < key(b); });
  for (const int index : placed) {
    if (rank_[visits_[index].leg] == kNone) reorder(visits_[index].leg, key(index));
    touch(index);
  }
  settle();
}

void Draft::place(int visit, int next, Tick expected) {
  Visit& own = visits_[visit];
  own.vessel = visits_[next].vessel;
  own.next = next;
  own.prev = visits_[next].prev;
  visits_[own.prev].next = visits_[next].prev = visit;
  if (!own.tank) {
    const Mode* mode = own.stage->mode_on(own.vessel);
    own.mode = static_cast<int>(mode - own.stage->modes.data());
    own.busy = own.stage->load + mode->time;
  }
  // Times of 0 hold nothing back until they are worked out.
  own.in = own.out = own.leave = 0;
  if (layout_->leg_start[own.leg] == visit || rank_[own.leg] == kNone) reorder(own.leg, expected);
  touch(visit);
  touch(next);
}

void Draft::lift(int visit) {
  Visit& own = visits_[visit];
  visits_[own.prev].next = own.next;
  visits_[own.next].prev = own.prev;
  touch(own.next);
  clashes_ -= static_cast<int>(own.clashes);
  own.clashes = false;
  own.vessel = kNone;
}

void Draft::join(int batch) {
  made_[batch] = 1;
  int up = kNone;
  for (int index = layout_->first_visit[batch]; index <= layout_->last_visit(batch); ++index) {
    Visit& visit = visits_[index];
    if (visit.vessel == kNone) continue;
    visit.up = up;
    if (up != kNone) visits_[up].down = index;
    up = index;
    touch(index);
  }
}

void Draft::remove(int batch) {
  made_[batch] = 0;
  for (int index = layout_->first_visit[batch]; index <= layout_->last_visit(batch); ++index) {
    Visit& visit = visits_[index];
    visit.up = visit.down = kNone;
    visit.tie = Tie::free;
    if (visit.started) {
      touch(index);
    } else if (visit.vessel != kNone) {
      lift(index);
    }
  }
}

template <class Action>
void Draft::for_method_group(int visit, const Action& action) {
  const int batch = visits_[visit].batch;
  if (batch == kNone) {
    for (int vessel = 0; vessel < layout_->vessels(); ++vessel) action(layout_->closing(vessel));
  } else {
    for (int index = layout_->first_visit[batch]; index <= layout_->last_visit(batch); ++index) action(index);
  }
}

void Draft::set_method(int visit, int method) {
  visits_[visit].method = static_cast<std::int16_t>(method);
  touch(visit);
  set_batch_method(visit, method);
}

void Draft::set_batch_method(int visit, int method) {
  if (method < 0 || !layout_->problem.cleaning_per_batch) return;
  for_method_group(visit, [&](int index) {
    visits_[index].batch_method = static_cast<std::int16_t>(method);
    touch(index);
  });
}

double Draft::cleaning_price(int option) const {
  if (option == kNone) return 0;
  const CleaningOption& own = layout_->problem.cleaning_options[option];
  return prices_->tick * static_cast<double>(own.time) + prices_->of(layout_->problem.cleaning_burdens[own.burden]);
}

bool Draft::agrees(int option, const Visit& visit) const {
  if (option == kNone || !layout_->problem.cleaning_per_batch) return true;
  const int own = layout_->problem.cleaning_options[option].method;
  return own == kNone || own == visit.batch_method;
}

CleaningChoice Draft::best_option(Succession pair, const Visit& visit) const {
  CleaningChoice best;
  double lowest = 0;
  for (int option = pair.first; option < pair.first + pair.count; ++option) {
    const bool clashes = !agrees(option, visit);
    if (!clashes && layout_->problem.cleaning_options[option].method == visit.method) return {option};
    const double price = cleaning_price(option);
    if (best.option == kNone || (clashes != best.clashes ? best.clashes : price < lowest)) {
      best = {option, clashes};
      lowest = price;
    }
  }
  return best;
}

/// Sets how the visit is tied to the batch's previous one. Returns whether the batch can get from there to here.
bool Draft::tie_up(int index) {
  Visit& visit = visits_[index];
  visit.stays = false;
  if (visit.up == kNone) return true;
  Visit& up = visits_[visit.up];
  const Link link = up.tank || visit.tank ? Link::direct : up.stage->link;
  const bool same_unit = up.vessel == visit.vessel;
  visit.stays = visit.prev == visit.up && (link != Link::store || !visit.returns) &&
                (link != Link::in_line || up.stage->in_line_offset == up.busy);
  const Tie was = up.tie;
  up.onward = up.busy;
  if (link == Link::in_line) {
    up.tie = Tie::in_line;
    up.onward = up.stage->in_line_offset;
  } else if (link == Link::store && !visit.stays) {
    up.tie = Tie::free;
    // Coming back in no time at all would read as having stayed.
    if (same_unit && up.after == 0 && visit.before == 0) ++up.onward;
  } else {
    up.tie = link == Link::zero_wait ? Tie::rigid : Tie::direct;
  }
  if (up.tie != was) unsettled_times.push_back(visit.up);
  if (visit.stays || (visit.started && up.started)) return true;
  if (same_unit && link != Link::store) return false;
  const auto& vessels = layout_->problem.vessels;
  return visit.tank ? vessels[visit.vessel].takes_from(up.vessel) : vessels[up.vessel].sends_to(visit.vessel);
}

CleaningChoice Draft::choose_cleaning(Visit& visit) const {
  const Visit& prev = visits_[visit.prev];
  const bool closing = visit.batch == kNone;
  visit.precleaned = false;
  if (visit.started) return {visit.option, !agrees(visit.option, visit)};
  if (visit.stays || (closing && prev.batch == kNone)) {
    visit.row = prev.row;
    return {};
  }
  const Layout::Frontier& frontier = layout_->frontier[visit.vessel];
  const History::Cleaned* begun = visit.prev == frontier.visit ? frontier.cleaned : nullptr;
  if (begun != nullptr && begun->to == visit.product && !visit.cleans_early) {
    visit.precleaned = true;
    visit.row = 1;
    return {kNone, !agrees(begun->option, visit)};
  }
  const int every = layout_->problem.vessels[visit.vessel].clean_every;
  const int row = begun != nullptr ? 0 : prev.row;
  const bool due = every > 0 && !closing && row >= every;
  CleaningChoice choice = cleaning(visit.vessel, prev.product, visit, due || visit.cleans_early);
  choice.clashes = choice.clashes || (due && choice.option == kNone);
  if (every > 0) visit.row = choice.option == kNone ? row + 1 : 1;
  return choice;
}

/// Returns whether the count of stays changed, so that the vessel's next visit is affected too.
bool Draft::derive(int index) {
  Visit& visit = visits_[index];
  const int row = visit.row;
  const bool reachable = tie_up(index);
  const CleaningChoice choice = choose_cleaning(visit);
  visit.option = choice.option;
  visit.gap = visit.stays || visit.started ? -kNever : cleaning_time(choice.option) + visit.before;
  clashes_ -= static_cast<int>(visit.clashes);
  visit.clashes = choice.clashes || !reachable || (visits_[visit.prev].stays_on && visit.batch != kNone);
  clashes_ += static_cast<int>(visit.clashes);
  unsettled_times.push_back(index);
  return visit.row != row;
}

void Draft::derive_onwards(int index) {
  if (visits_[index].vessel == kNone) return;
  while (derive(index) && visits_[index].next != kNone) index = visits_[index].next;
}

/// With one method for each batch, a new neighbour may leave the chosen one without a cleaning: take another.
void Draft::find_common_method(int visit) {
  const auto clashes_with = [&](int method) {
    for_method_group(visit, [&](int index) { visits_[index].batch_method = static_cast<std::int16_t>(method); });
    for_method_group(visit, [&](int index) { derive_onwards(index); });
    return clashes_;
  };
  int best = visits_[visit].batch_method;
  int fewest = clashes_;
  const auto consider = [&](int method) {
    if (const int count = clashes_with(method); count < fewest) {
      best = method;
      fewest = count;
    }
  };

  for (int method = 0; fewest > 0 && method < std::ssize(layout_->problem.methods); ++method) consider(method);
  clashes_with(best);
}

void Draft::settle() {
  for (const int index : touched_) derive_onwards(index);
  if (clashes_ > 0 && layout_->problem.cleaning_per_batch) {
    // A count of stays can carry a clash beyond what was touched.
    for (std::size_t at = 0, derived = unsettled_times.size(); at < derived; ++at) {
      if (visits_[unsettled_times[at]].clashes) find_common_method(unsettled_times[at]);
    }
  }
  touched_.clear();
}

void Draft::reorder(int leg, Tick expected) {
  int at = rank_[leg];
  if (at == kNone) {
    at = static_cast<int>(order_.size());
    order_.push_back(leg);
    key_.push_back(expected);
  }
  const auto shift_from = [&](int other) {
    order_[at] = order_[other];
    key_[at] = key_[other];
    rank_[order_[at]] = at;
    at = other;
  };
  while (at > 0 && key_[at - 1] > expected) shift_from(at - 1);
  while (at + 1 < std::ssize(order_) && key_[at + 1] <= expected) shift_from(at + 1);
  order_[at] = leg;
  key_[at] = expected;
  rank_[leg] = at;
}

void Draft::sort_by_time() {
  // Insertion sort, unless many legs are far out of place. Legs that are not made stay put, and closings stay last
  // unless they may need a crew.
  const bool crews = !layout_->problem.capacities.empty();
  const int count = static_cast<int>(order_.size());
  std::int64_t shifts_left = std::int64_t{32} * count;
  for (int from = 0; from < count; ++from) {
    const int leg = order_[from];
    const Visit& first = visits_[layout_->leg_start[leg]];
    Tick key = first.vessel != kNone ? first.in : from > 0 ? key_[from - 1] : 0;
    if (first.batch == kNone) key = crews && first.option != kNone ? first.cleaned : kNever;
    int at = from;
    for (; at > 0 && key_[at - 1] > key && shifts_left > 0; --at, --shifts_left) {
      order_[at] = order_[at - 1];
      key_[at] = key_[at - 1];
      rank_[order_[at]] = at;
    }
    order_[at] = leg;
    key_[at] = key;
    rank_[leg] = at;
  }
  if (shifts_left > 0) return;
  std::stable_sort(order_.begin(), order_.end(), [&](int a, int b) { return key_[rank_[a]] < key_[rank_[b]]; });
  std::sort(key_.begin(), key_.end());
  for (int at = 0; at < count; ++at) rank_[order_[at]] = at;
}

}  // namespace batchwright::search
