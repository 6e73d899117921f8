#include "move/places.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright::move {
namespace {

using search::Visit;

/// Places to either side of a stop's wish that are looked at.
constexpr int kPlacesAround = 4;
constexpr std::size_t kGuessesKept = 48;
constexpr std::size_t kGuessesTimed = 3;
/// A tick by which the dropped task misses its wish weighs as much as so many by which another task is pushed.
constexpr double kMissWeight = 4;

}  // namespace

Queues::Queues(const Standing& standing)
    : layout_(standing.layout()), whole_(standing.whole()), rest_(standing.rest()), queues_(layout_.vessels()) {
  for (int vessel = 0; vessel < layout_.vessels(); ++vessel) {
    for (int index = rest_[layout_.frontier[vessel].visit].next; index != kNone; index = rest_[index].next)
      queues_[vessel].push_back(index);
  }
}

int Queues::old_follower(int visit) const {
  int next = whole_[visit].next;
  while (rest_[next].vessel == kNone) next = whole_[next].next;
  return next;
}

int Queues::behind(const Stop& stop, int later) const {
  const std::vector<int>& queue = queues_[stop.vessel];
  const Tick start = stop.wish - whole_[stop.visit].before;
  const auto is_ahead = [&](int index) {
    const Visit& visit = whole_[index];
    return visit.in - visit.before + visit.leave <= 2 * start;
  };
  // Times alone would put a stop that has not moved behind the visits of no length that followed it.
  const bool stays = stop.vessel == whole_[stop.visit].vessel && stop.wish == whole_[stop.visit].in;
  const auto found = stays ? std::ranges::find(queue, old_follower(stop.visit))
                           : std::partition_point(queue.begin(), queue.end() - 1, is_ahead);
  const auto place = found - queue.begin() + later;
  return place >= 0 && place < std::ssize(queue) ? queue[place] : kNone;
}

/// The times are estimates: nothing but the route's own visits is timed again. The old times rise along every chain
/// of waits, so no ring can close while each visit behind a stop began after all those that the stop waits for had
/// left. That is what `safe` says.
Queues::Guess Queues::extended(const Guess& guess, const Route& route, std::size_t dropped, int next,
                               bool& safe) const {
  const std::size_t at = guess.places.size();
  const Stop& stop = route[at];
  const Visit& own = whole_[stop.visit];
  const Visit& ahead = whole_[rest_[next].prev];
  const auto cleaning = [&](int vessel, int from, const Visit& to) {
    return rest_.cleaning_time(rest_.cleaning(vessel, from, to).option);
  };
  const auto push = [&](const Stop& holder, int follower, Tick out) {
    const Visit& visit = whole_[follower];
    const Tick ready = out + whole_[holder.visit].after + cleaning(holder.vessel, own.product, visit);
    return visit.batch == kNone ? 0 : std::max<Tick>(0, ready - (visit.in - visit.before));
  };
  Guess longer = guess;
  longer.places.push_back(next);
  longer.ahead = std::max(guess.ahead, ahead.out);
  longer.in = std::max(stop.wish, ahead.leave + cleaning(stop.vessel, ahead.product, own) + own.before);
  const auto is_clear = [&](int follower) {
    return whole_[follower].batch == kNone || whole_[follower].in >= longer.ahead;
  };
  safe = is_clear(next);
  if (at > 0) {
    const Stop& last = route[at - 1];
    const Visit& up = whole_[last.visit];
    longer.in = std::max(longer.in, guess.in + (up.tie == search::Tie::in_line ? up.onward : last.busy));
    if (up.hands_over()) {
      const int follower = guess.places.back();
      longer.cost += static_cast<double>(push(last, follower, longer.in) - push(last, follower, guess.in + last.busy));
      safe = safe && is_clear(follower);
    }
  }
  longer.cost += static_cast<double>(push(stop, next, longer.in + stop.busy)) +
                 (at == dropped ? kMissWeight : 1 / kMissWeight) * static_cast<double>(longer.in - stop.wish);
  return longer;
}

/// A beam search along the route.
std::vector<Places> Queues::least_pushing(const Route& route, std::size_t dropped, int behind_dropped,
                                          bool only_safe) const {
  std::vector<Guess> beam(1);
  for (std::size_t at = 0; at < route.size(); ++at) {
    std::vector<Guess> longer;
    for (const Guess& guess : beam) {
      Stop reached = route[at];
      if (at > 0) reached.wish = std::max(reached.wish, guess.in + route[at - 1].busy);
      const int around = at == dropped ? 0 : kPlacesAround;
      for (int later = -around; later <= around; ++later) {
        const int next = at == dropped ? behind_dropped : behind(reached, later);
        if (next == kNone) continue;
        bool safe = false;
        Guess next_guess = extended(guess, route, dropped, next, safe);
        if (safe || !only_safe) longer.push_back(std::move(next_guess));
      }
    }
    std::ranges::stable_sort(longer, {}, &Guess::cost);
    longer.resize(std::min(longer.size(), at + 1 == route.size() ? kGuessesTimed : kGuessesKept));
    beam = std::move(longer);
  }
  std::vector<Places> ways;
  ways.reserve(beam.size());
  for (Guess& guess : beam) ways.push_back(std::move(guess.places));
  return ways;
}

/// Ahead of that batch and of all that start later: the one way where all units keep one order.
Places Queues::ahead_of_batch(const Route& route, int batch) const {
  const auto start_of = [&](int other) { return whole_[layout_.first_visit[other]].in; };
  Places places;
  for (const Stop& stop : route) {
    places.push_back(*std::ranges::find_if(queues_[stop.vessel], [&](int index) {
      const int other = whole_[index].batch;
      return other == kNone || (batch != kNone && (other == batch || start_of(other) > start_of(batch)));
    }));
  }
  return places;
}

Places Queues::as_before(const Route& route) const {
  Places places;
  for (const Stop& stop : route)
    places.push_back(stop.vessel == whole_[stop.visit].vessel ? old_follower(stop.visit) : behind(stop));
  return places;
}

std::vector<Places> Queues::ways_for(const Route& route, std::size_t dropped, int behind_dropped) const {
  std::vector<Places> ways;
  const auto add = [&](Places places) {
    places[dropped] = behind_dropped;
    if (std::ranges::count(ways, places) == 0) ways.push_back(std::move(places));
  };
  add(as_before(route));
  for (const bool only_safe : {true, false})
    std::ranges::for_each(least_pushing(route, dropped, behind_dropped, only_safe), add);
  add(ahead_of_batch(route, whole_[behind_dropped].batch));
  return ways;
}

}  // namespace batchwright::move
