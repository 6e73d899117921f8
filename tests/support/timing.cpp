#include "support/timing.hpp"

#include <algorithm>
#include <limits>

namespace batchwright::support {
namespace {

constexpr Ticks kForever = std::numeric_limits<Ticks>::max() / 4;

Ticks earliest_fit(const Stretches& open, Ticks from, Ticks length) {
  for (auto stretch = open.first_ending_after(from); stretch != open.all.end(); ++stretch) {
    const Ticks start = std::max(from, stretch->from);
    if (start + length <= stretch->to) return start;
  }
  return kForever;
}

/// The first instant by which there has been so much open time.
Ticks earliest_end(const Stretches& open, Ticks from, Ticks time) {
  if (time == 0) return from;
  for (auto stretch = open.first_ending_after(from); stretch != open.all.end(); ++stretch) {
    const Ticks start = std::max(from, stretch->from);
    if (start + time <= stretch->to) return start + time;
    time -= stretch->to - start;
  }
  return kForever;
}

/// The first instant from which there is no more than so much open time until the end.
Ticks earliest_start(const Stretches& open, Ticks to, Ticks time) {
  auto stretch = open.first_ending_after(to);
  if (stretch != open.all.end() && stretch->from < to) ++stretch;
  while (stretch != open.all.begin()) {
    --stretch;
    const Ticks end = std::min(to, stretch->to);
    if (end - time > stretch->from) return end - time;
    time -= end - stretch->from;
  }
  return -kForever;
}

}  // namespace

Stretches::Stretches(std::vector<Interval> intervals, bool backwards) {
  if (backwards) {
    for (Interval& interval : intervals) interval = {-interval.to, -interval.from};
  }
  std::ranges::sort(intervals, {}, &Interval::from);
  for (const Interval& interval : intervals) {
    if (all.empty() || to_ticks(interval.from) > all.back().to) {
      all.push_back({to_ticks(interval.from), to_ticks(interval.to)});
    } else {
      all.back().to = std::max(all.back().to, to_ticks(interval.to));
    }
  }
}

std::vector<Stretches::Stretch>::const_iterator Stretches::first_ending_after(Ticks time) const {
  return std::ranges::upper_bound(all, time, {}, &Stretch::to);
}

bool Stretches::covers(Ticks time) const {
  const auto stretch = first_ending_after(time);
  return stretch != all.end() && stretch->from <= time;
}

Ticks Stretches::next_change(Ticks time) const {
  const auto stretch = first_ending_after(time);
  if (stretch == all.end()) return kForever;
  return stretch->from <= time ? stretch->to : stretch->from;
}

Point Timing::instant() {
  low_.push_back(backwards_ ? -reach_ : 0);
  high_.push_back(backwards_ ? 0 : reach_);
  return {static_cast<int>(low_.size()) - 1};
}

Period Timing::facing(Period period) const {
  if (!backwards_) return period;
  return {{period.to.instant, -period.to.offset}, {period.from.instant, -period.from.offset}};
}

void Timing::order(Point earlier, Point later, Ticks gap) {
  const auto [from, to] = facing({earlier, later});
  arcs_.push_back({from.instant, to.instant, from.offset + gap - to.offset});
}

void Timing::tie(Point a, Point b) {
  order(a, b);
  order(b, a);
}

void Timing::not_before(Point point, double time) {
  if (backwards_) return cap({point.instant, -point.offset}, -to_ticks(time));
  push(point, to_ticks(time));
}

void Timing::not_after(Point point, double time) {
  if (!backwards_) return cap(point, to_ticks(time));
  push({point.instant, -point.offset}, -to_ticks(time));
}

void Timing::inside(Point point, Ticks length, const Stretches& open) {
  if (length > 0)
    windows_.push_back({Window::fits, facing({point, {point.instant, point.offset + length}}), length, &open});
}

void Timing::clear_of(Period period, const Stretches& stops) {
  if (!stops.all.empty()) windows_.push_back({Window::avoids, facing(period), 0, &stops});
}

void Timing::open_for(Period period, Ticks time, const Stretches& open) {
  order(period.from, period.to, time);
  windows_.push_back({Window::spans, facing(period), time, &open});
}

void Timing::hold(Period period, const Supply& supply, double amount, const Stretches* open) {
  holds_.push_back({facing(period), &supply, amount, open});
}

bool Timing::push(Point point, Ticks time) {
  if (at(point) >= time) return false;
  low_[point.instant] = time - point.offset;
  return true;
}

void Timing::cap(Point point, Ticks time) {
  high_[point.instant] = std::min(high_[point.instant], time - point.offset);
}

bool Timing::push(const Window& window) {
  const auto& [from, to] = window.period;
  const Stretches& stretches = *window.stretches;
  if (window.kind == Window::fits) return push(from, earliest_fit(stretches, at(from), window.length));
  if (window.kind == Window::spans) {
    return push(to, earliest_end(stretches, at(from), window.length)) ||
           push(from, earliest_start(stretches, at(to), window.length));
  }
  const auto stop = stretches.first_ending_after(at(from));
  return stop != stretches.all.end() && stop->from < at(to) && push(from, stop->to);
}

bool Timing::follow_arcs() {
  // Bellman and Ford: what still moves after as many passes as there are instants lies on a positive cycle.
  for (std::size_t pass = 0; pass <= low_.size(); ++pass) {
    bool moved = false;
    for (const Arc& arc : arcs_) moved = push({arc.to}, low_[arc.from] + arc.length) || moved;
    if (!std::ranges::equal(low_, high_, std::less_equal{})) return false;
    if (!moved) return true;
  }
  return false;
}

bool Timing::settle() {
  while (follow_arcs()) {
    bool moved = false;
    for (const Window& window : windows_) moved = push(window) || moved;
    if (!moved) return true;
  }
  return false;
}

// Nothing moves earlier, so each holder still ends after `time`. Until the next change of capacity or calendar they
// cannot all be at work, so one starts after that change, or one ends before another starts.
std::vector<Timing> Timing::ways_out(const Supply& supply, Ticks time) const {
  double room = 1e-9;
  Ticks change = kForever;
  for (const auto& [open, amount] : supply) {
    if (open == nullptr || open->covers(time)) room += amount;
    if (open) change = std::min(change, open->next_change(time));
  }
  std::vector<const Hold*> holders;
  for (const Hold& hold : holds_) {
    if (room < 0 || hold.supply != &supply || time < at(hold.period.from) || time >= at(hold.period.to)) continue;
    if (hold.open && !hold.open->covers(time)) continue;
    if (hold.open) change = std::min(change, hold.open->next_change(time));
    room -= hold.amount;
    holders.push_back(&hold);
  }
  if (room >= 0) return {};
  std::erase_if(holders, [&](const Hold* hold) {
    if (room + hold->amount >= 0) return false;
    room += hold->amount;
    return true;
  });
  std::vector<Timing> ways;
  Timing sooner = *this;
  for (const Hold* hold : holders) {
    ways.emplace_back(sooner).push(hold->period.from, change);
    sooner.cap(hold->period.from, change - 1);
  }
  for (const Hold* first : holders) {
    for (const Hold* second : holders) {
      if (first == second) continue;
      const Point end = first->period.to;
      const Point start = second->period.from;
      ways.emplace_back(sooner).arcs_.push_back({end.instant, start.instant, end.offset - start.offset});
    }
  }
  std::ranges::reverse(ways);
  return ways;
}

std::vector<Timing> Timing::ways_out_of_overload() const {
  for (const Hold& hold : holds_) {
    for (Ticks time = at(hold.period.from); time < at(hold.period.to);) {
      if (std::vector<Timing> ways = ways_out(*hold.supply, time); !ways.empty()) return ways;
      Ticks next = hold.open ? hold.open->next_change(time) : kForever;
      for (const auto& [open, amount] : *hold.supply) next = open ? std::min(next, open->next_change(time)) : next;
      time = next;
    }
  }
  return {};
}

}  // namespace batchwright::support
