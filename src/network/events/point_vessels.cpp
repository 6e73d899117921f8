// The vessels of the model of a frame: one stay at a time, changeovers, and open hours.

#include <algorithm>
#include <set>

#include "network/events/points.hpp"

namespace batchwright::network::events {
namespace {

bool is_certain(const std::map<int, Sum>& states) { return states.size() == 1 && states.begin()->second.is(1); }

bool cleans_at_the_end(const Vessel& vessel) {
  for (int state = 1; state < std::ssize(vessel.states); ++state) {
    if (!vessel.between(state, Vessel::kIdle).free()) return true;
  }
  return false;
}

template <class Groups>
std::set<int> points_of(const Groups& groups) {
  std::set<int> points;
  for (const auto& [key, group] : groups) points.insert({std::get<0>(key), std::get<1>(key)});
  return points;
}

}  // namespace

/// The vessel's state flows from point to point, and changes where a stay starts.
void PointModel::add_changeovers(int vessel) {
  if (groups_[vessel].empty() || !network_.vessel(vessel).has_changeovers()) return;
  std::map<int, States> starts;
  std::map<int, const Gap*> gaps;
  for (std::size_t index = 0; index < frame_.spans.size(); ++index) {
    const Span& span = frame_.spans[index];
    if (span.vessel != vessel) continue;
    starts[span.first][span.state] += taken_[index];
    if (span.gap) gaps[span.first] = &*span.gap;
  }
  if (cleans_at_the_end(network_.vessel(vessel))) starts[frame_.close()][Vessel::kIdle] = 1;
  if (const std::optional<Gap>& gap = frame_.last_gaps[vessel]) gaps[frame_.close()] = &*gap;
  States states{{kNone, 1}};
  for (const auto& [point, starting] : starts) {
    const std::size_t first = washes_.size();
    const bool settled = is_certain(states) && is_certain(starting) && !frame_.is_open(point);
    const Gap* gap = gaps[point];
    states = add_successions(vessel, states, starting, settled ? gap : nullptr);
    if (washes_.size() == first) continue;
    // The plan's points for resources hold in any case, but its open stretch only where nothing can change.
    place_washes(vessel, point, first, gap, settled);
  }
}

PointModel::States PointModel::add_successions(int vessel, const States& before, const States& starts, const Gap* gap) {
  const Vessel& about = network_.vessel(vessel);
  const bool certain = is_certain(before) && is_certain(starts);
  States left = before;
  for (const auto& [to, starting] : starts) {
    Sum entering;
    for (const auto& [state, share] : before) {
      const int from = state == kNone ? about.first_state : state;
      const Succession unused;
      const Succession& succession = state == kNone && to == Vessel::kIdle ? unused : about.between(from, to);
      if (succession.forbidden) continue;
      const int ways = std::max(1, static_cast<int>(succession.methods.size()));
      const bool planned = gap != nullptr && gap->changeover.from == from && gap->changeover.to == to;
      for (int way = 0; way < ways; ++way) {
        if (planned && way != gap->changeover.method) continue;
        Sum taken = 1;
        if (!certain || (ways > 1 && !planned)) {
          taken = ways > 1 ? model.binary("method") : model.continuous("follows", 0, 1);
        }
        entering += taken;
        left[state] -= taken;
        if (!succession.methods.empty()) washes_.push_back({{vessel, from, to, way}, taken, {}});
      }
    }
    model.equal("enters", entering, starting);
  }
  for (const auto& [state, share] : left) model.at_least("leaves", share, 0);
  if (is_certain(starts)) return starts;
  for (const auto& [to, starting] : starts) left[to] += starting;
  for (auto& [state, share] : left) {
    const Sum column = model.continuous("state", 0, 1);
    model.equal("state", column, share);
    share = column;
  }
  return left;
}

/// Of the washes from `first` on, at most one is taken: it lies ahead of the point.
void PointModel::place_washes(int vessel, int point, std::size_t first, const Gap* gap, bool settled) {
  const Vessel& about = network_.vessel(vessel);
  const double latest = frame_.ranges[point].to;
  Slot& slot = slots_[vessel][point];
  slot.start = model.continuous("cleaning", 0, latest);
  const bool pointed = gap != nullptr && gap->first != kNone;
  const int takes = pointed ? gap->first : point - 1;
  const int gives = pointed ? gap->last : point;
  const int source = new_source();
  Sum cleaned;
  for (std::size_t index = first; index < washes_.size(); ++index) {
    Wash& wash = washes_[index];
    const Method& method = about.between(wash.changeover.from, wash.changeover.to).methods[wash.changeover.method];
    wash.start = slot.start;
    slot.time += wash.taken * method.time;
    cleaned += wash.taken;
    totals.add_cleanings(method, wash.taken);
    if (method.time <= kInstant) continue;
    for (const Need& need : method.needs) {
      const Sum held = wash.taken * need.fixed;
      add_jump(layout_.stock_of(need), takes, {false, source, 0}, {slot.start, 0, wash.taken, held});
      add_jump(layout_.stock_of(need), gives, {true, source, 0},
               {slot.start, wash.taken * method.time, wash.taken, held});
      claims_[need.resource].push_back({new_source(), takes, gives, wash.taken, need.fixed});
    }
  }
  if (always_open(about.open, network_.horizon)) return;
  double earliest = 0;
  for (const auto& [key, group] : groups_[vessel]) {
    const int end = std::get<1>(key);
    if (end <= point && group.taken.is(1)) earliest = std::max(earliest, frame_.ranges[std::get<0>(key)].from);
  }
  const std::optional<double> at = settled && gap != nullptr ? std::optional(gap->changeover.start) : std::nullopt;
  const Stretch stretch = choose_stretch(model, about.open, cleaned, {earliest, latest}, at);
  model.at_least("cleaning_opens", slot.start, stretch.from);
  model.at_most("cleaning_closes", slot.start + slot.time, stretch.to + (1 - cleaned) * latest);
}

void PointModel::keep_apart(int vessel) {
  std::map<int, Sum> covering;
  for (const auto& [key, group] : groups_[vessel]) covering[std::get<0>(key)];
  for (const auto& [key, group] : groups_[vessel]) {
    const auto [first, last, batch] = key;
    for (auto entry = covering.find(first); entry != covering.lower_bound(last); ++entry) entry->second += group.taken;
  }
  for (const auto& [point, taken] : covering) model.at_most("one_stay", taken, 1);
}

void PointModel::keep_open_hours(int vessel) {
  const std::vector<Interval>& hours =
      vessel < layout_.units ? network_.units[vessel].open : layout_.tank(vessel).usable;
  if (always_open(hours, network_.horizon)) return;
  std::map<int, Sum> starting;
  std::map<int, std::optional<double>> planned;
  for (std::size_t index = 0; index < frame_.spans.size(); ++index) {
    const Span& span = frame_.spans[index];
    if (span.vessel != vessel) continue;
    starting[span.first] += taken_[index];
    if (span.fixed) planned[span.first] = span.at;
  }
  std::map<int, Sum> closes;
  for (const auto& [point, taken] : starting) {
    const Stretch stretch = choose_stretch(model, hours, taken, frame_.ranges[point], planned[point]);
    model.at_least("opens", time_on(vessel, point), stretch.from);
    closes[point] = stretch.to;
  }
  for (const auto& [key, group] : groups_[vessel]) {
    const auto [first, last, batch] = key;
    const Sum base = time_on(vessel, batch ? first : last);
    model.at_most("closes", batch ? base + group.time : base, closes[first] + (1 - group.taken) * most_of(model, base));
  }
}

/// On a clock of its own, a vessel's time between two points holds every stay and changeover between them.
void PointModel::add_durations(int vessel) {
  const Groups& groups = groups_[vessel];
  const bool own_clock = !layout_.flowing[layout_.vessel_clock[vessel]];
  for (const auto& [key, group] : groups) {
    const auto [first, last, batch] = key;
    if (last == frame_.close()) {
      not_before(model, "lasts", time_on(vessel, last), time_on(vessel, first), 0, 1 - group.taken);
      not_before(model, "outlasts", time_on(vessel, last), runs_end_, 0, 1 - group.taken);
      continue;
    }
    Sum inside = own_clock ? Sum() : group.time;
    if (own_clock) {
      for (auto other = groups.lower_bound({first, 0, false}); other != groups.lower_bound({last, 0, false}); ++other) {
        if (std::get<1>(other->first) <= last) inside += other->second.time;
      }
      const std::map<int, Slot>& slots = slots_[vessel];
      for (auto slot = slots.upper_bound(first); slot != slots.upper_bound(last); ++slot) inside += slot->second.time;
    }
    if (!inside.is(0)) model.at_least("duration", time_on(vessel, last), time_on(vessel, first) + inside);
  }
}

/// Follows the time from which the vessel is free, since on a shared clock that may be long before the next point.
/// Returns the end of its last stay.
Sum PointModel::add_readiness(int vessel) {
  const std::set<int> points = points_of(groups_[vessel]);
  const std::map<int, Slot>& slots = slots_[vessel];
  if (slots.empty() && !layout_.flowing[layout_.vessel_clock[vessel]]) return time_on(vessel, *points.rbegin());

  std::map<int, Sum> ready;
  std::map<int, Sum> work;  // Done since the point before.
  std::map<int, Sum> ending;
  for (const int point : points) ready[point] = model.continuous("ready", 0, frame_.ranges[point].to);
  for (const auto& [key, group] : groups_[vessel]) {
    const auto [first, last, batch] = key;
    (batch ? work : ending)[last] += batch ? group.time : group.taken;
    if (batch) not_before(model, "ready", ready[last], time_on(vessel, first), group.time, 1 - group.taken);
  }
  for (const auto& [point, taken] : ending)
    not_before(model, "ready", ready[point], time_on(vessel, point), 0, 1 - taken);
  for (int state = 1; vessel < layout_.units && state <= layout_.states(vessel); ++state) {
    const int mode = network_.units[vessel].modes[state - 1];
    for (const auto& [point, flow] : flows_[mode])
      work[*points.lower_bound(point)] += flow * (1 / network_.modes[mode].most);
  }
  const auto clean = [&](const Slot& slot, const Sum& from, const Sum& until) {
    model.at_least("clean_after", slot.start, from);
    model.at_most("clean_before", slot.start + slot.time, until);
  };
  Sum before;
  for (const int point : points) {
    model.at_least("work", ready[point], before + work[point]);
    before = ready[point];
    if (point == frame_.close()) break;
    if (const auto slot = slots.find(point); slot != slots.end()) {
      clean(slot->second, ready[point], time_on(vessel, point));
      before += slot->second.time;
    } else {
      model.at_most("free", ready[point], time_on(vessel, point));
    }
  }
  const Sum& end = ready.rbegin()->second;
  if (const auto slot = slots.find(frame_.close()); slot != slots.end()) clean(slot->second, end, totals.makespan);
  return end;
}

}  // namespace batchwright::network::events
