#include "search/crews.hpp"

#include <algorithm>

namespace batchwright::search {
namespace {

/// The step that `time` is in. Legs come in order of time, so it is seldom far from `guess`.
std::size_t step_near(const std::vector<CapacityStep>& steps, Tick time, std::size_t guess) {
  for (int tries = 0; tries < 12; ++tries) {
    if (guess > 0 && steps[guess].from > time) {
      --guess;
    } else if (guess + 1 < steps.size() && steps[guess + 1].from <= time) {
      ++guess;
    } else {
      return guess;
    }
  }
  const auto later = std::partition_point(steps.begin() + 1, steps.end(),
                                          [time](const CapacityStep& step) { return step.from <= time; });
  return later - steps.begin() - 1;
}

std::size_t step_at(const std::vector<CapacityStep>& steps, Tick time) {
  return step_near(steps, time, steps.size() - 1);
}

std::size_t split_at(std::vector<CapacityStep>& steps, Tick time) {
  const std::size_t at = step_at(steps, time);
  if (steps[at].from == time) return at;
  steps.insert(steps.begin() + static_cast<std::ptrdiff_t>(at) + 1, {time, steps[at].amount});
  return at + 1;
}

Tick end_of(const std::vector<CapacityStep>& steps, std::size_t at) {
  return at + 1 < steps.size() ? steps[at + 1].from : kNever;
}

}  // namespace

Crews::Crews(const Problem& problem, int legs)
    : problem_(problem),
      taken_(problem.capacities.size(), {CapacityStep{}}),
      bookings_(taken_.empty() ? 0 : legs),
      shifts_(taken_.size()) {
  if (problem.history) book_past(*problem.history);
  taken_by_past_ = taken_;
}

void Crews::book_past(const History& history) {
  for (const History::Started& task : history.tasks) {
    const ProblemStage& stage = problem_.stage_of(task.task);
    const int calendar = problem_.vessels[task.unit].calendar;
    if (task.load >= history.now) continue;  // Still to load, so its processing can move.
    for_open_pieces(calendar == kNone ? nullptr : &problem_.hours[calendar], task.load + stage.load, task.process_end,
                    [&](Tick from, Tick to) {
                      add({&stage.needs, from, to}, 1);
                      return true;
                    });
  }
  for (const History::Cleaned& cleaning : history.cleanings) {
    if (cleaning.option == kNone) continue;
    add({&problem_.cleaning_needs[problem_.cleaning_options[cleaning.option].rule], cleaning.start, cleaning.end}, 1);
  }
}

void Crews::clear() {
  taken_ = taken_by_past_;
  for (const int leg : booked_legs_) bookings_[leg].clear();
  booked_legs_.clear();
}

void Crews::add(const Booking& booking, int sign) {
  if (booking.from >= booking.to) return;
  for (const Need& need : *booking.needs) {
    auto& steps = taken_[need.resource];
    const std::size_t first = split_at(steps, booking.from);
    const std::size_t last = split_at(steps, booking.to);
    for (std::size_t at = first; at < last; ++at) steps[at].amount += sign * need.amount;
    for (const std::size_t edge : {last, first}) {
      if (edge > 0 && steps[edge].amount == steps[edge - 1].amount)
        steps.erase(steps.begin() + static_cast<std::ptrdiff_t>(edge));
    }
  }
}

void Crews::book(int leg, const std::vector<Need>& needs, Tick from, Tick to) {
  if (needs.empty()) return;
  if (bookings_[leg].empty()) booked_legs_.push_back(leg);
  add(bookings_[leg].emplace_back(Booking{&needs, from, to}), 1);
}

void Crews::release(int leg) {
  if (bookings_.empty()) return;
  for (const Booking& booking : bookings_[leg]) add(booking, -1);
  bookings_[leg].clear();
}

Tick Crews::past_shortage(const std::vector<Need>& needs, Tick from, Tick to) const {
  for (const Need& need : needs) {
    const auto& taken = taken_[need.resource];
    const auto& capacity = problem_.capacities[need.resource];
    std::size_t used = step_at(taken, from);
    std::size_t shift = shifts_[need.resource] = step_near(capacity, from, shifts_[need.resource]);
    for (Tick time = from; time < to;) {
      time = std::min(end_of(taken, used), end_of(capacity, shift));
      if (taken[used].amount + need.amount > capacity[shift].amount) return time;
      if (time == end_of(taken, used)) ++used;
      if (time == end_of(capacity, shift)) ++shift;
    }
  }
  return from;
}

}  // namespace batchwright::search
