// The deadlock rule: gathers the moves of each instant, and words the jams among them.

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "check/review.hpp"
#include "check/traffic.hpp"
#include "plant/defaults.hpp"

namespace batchwright::checking {
namespace {

struct Visit {
  const Stay* stay = nullptr;  ///< Null for storage and the world outside.
  int vessel = 0;
  bool shared = false;  ///< Another stay ends as it starts, or starts as it ends, and neither is at fault already.
};

struct Move {
  double time = 0;
  int number = 0;  ///< The moves of one batch are numbered in a row.
  int batch = 0;
  int stage = 0;  ///< The one that it leaves, or else the one that it enters.
  Visit from;
  Visit to;
};

/// By task, twice: the stay that begins with it, and the stay in the tank after it. Empty if no vessel is handed over.
std::vector<Visit> visits_of(const Review& review) {
  std::vector<Visit> visits(2 * review.tasks.size());
  bool any_shared = false;
  for (int vessel = 0; vessel < std::ssize(review.logs); ++vessel) {
    const VesselLog& log = review.logs[vessel];
    const auto touches_next = [&](int stay) {
      return stay >= 0 && stay + 1 < std::ssize(log.stays) && same_time(log.stays[stay].end, log.stays[stay + 1].start);
    };
    for (int place = 0; place < std::ssize(log.stays); ++place) {
      const Stay& stay = log.stays[place];
      const bool shared = (touches_next(place - 1) || touches_next(place)) && !review.doubts[vessel].clash(place);
      const int task = review.batches[stay.batch].first_task + stay.first_stage;
      visits[2 * task + (log.is_tank ? 1 : 0)] = {&stay, vessel, shared};
      any_shared = any_shared || shared;
    }
  }
  if (!any_shared) visits.clear();
  return visits;
}

void add_moves(const Review& review, int batch, std::span<const Visit> visits, std::vector<Move>& moves) {
  const std::vector<Stage>& recipe = review.product_of(batch).recipe;
  const std::vector<Task>& tasks = review.schedule.batches[batch].tasks;
  Visit here;
  const auto move = [&](double time, int stage, const Visit& to) {
    moves.push_back({time, static_cast<int>(moves.size()), batch, stage, here, to});
    here = to;
  };
  move(tasks.front().load, 0, visits.front());
  for (int stage = 0; stage + 1 < std::ssize(tasks); ++stage) {
    if (review.task(batch, stage + 1).stays_on) continue;
    const Visit& tank = visits[2 * stage + 1];
    const Visit& next = visits[2 * stage + 2];
    if (recipe[stage + 1].sync != Sync::unload) {
      move(tasks[stage].unload, stage, {});
      here = next;
      continue;
    }
    const bool direct = !tank.stay && storage_after(review.plant, recipe[stage]) != Storage::unlimited &&
                        same_time(tasks[stage].unload, tasks[stage + 1].load);
    if (!direct) move(tasks[stage].unload, stage, tank);
    move(tasks[stage + 1].load, stage, next);
  }
  move(tasks.back().unload, static_cast<int>(tasks.size()) - 1, {});
}

Stop stop_at(const Visit& visit, Interval instant) {
  if (!visit.shared) return {};
  const bool earlier = before(visit.stay->start, instant.from);
  const bool later = before(instant.to, visit.stay->end);
  if (earlier) return {visit.vessel, later ? Stop::anytime : Stop::first};
  return {visit.vessel, later ? Stop::last : Stop::between};
}

void flag(Review& review, const Jam& jam, const std::vector<const Move*>& first_moves) {
  std::string ring;
  for (std::size_t place = 0; place < jam.ring.size(); ++place) {
    const Move& move = *first_moves[jam.ring[place].way];
    const Move& other = *first_moves[jam.ring[(place + 1) % jam.ring.size()].way];
    ring += fmt::format("{}{}{} cannot enter {} until {} has left it", place > 0 ? "; " : "",
                        review.schedule.batches[move.batch].id,
                        move.from.stay ? " in " + review.logs[move.from.vessel].vessel->name : "",
                        review.logs[jam.ring[place].vessel].vessel->name, review.schedule.batches[other.batch].id);
  }
  const Move& first = *first_moves[jam.ring.front().way];
  review.flag("deadlock", {first.batch, first.stage}, review.logs[jam.ring.front().vessel].vessel->name,
              fmt::format("The moves at {} {}: {}", review.at(first.time),
                          jam.proven ? "block each other in a ring" : "are too tangled to find an order for", ring));
}

/// A ring takes at least two vessels that are both left and entered.
bool may_jam(std::span<const Move> moves) {
  const auto leaves = std::ranges::count_if(moves, [](const Move& move) { return move.from.shared; });
  const auto enters = std::ranges::count_if(moves, [](const Move& move) { return move.to.shared; });
  return leaves >= 2 && enters >= 2;
}

void check_instant(Review& review, std::span<Move> moves) {
  if (!may_jam(moves)) return;
  const Interval instant{moves.front().time, moves.back().time};
  std::ranges::sort(moves, {}, &Move::number);
  std::vector<Way> ways;
  std::vector<const Move*> first_moves;
  const Move* last = nullptr;
  for (const Move& move : moves) {
    if (!last || last->batch != move.batch || last->number + 1 != move.number || last->to.stay != move.from.stay) {
      ways.push_back({stop_at(move.from, instant)});
      first_moves.push_back(&move);
    }
    ways.back().push_back(stop_at(move.to, instant));
    last = &move;
  }
  for (const Jam& jam : find_jams(ways)) {
    // A batch can be in its own way only if its times are out of order, which is reported as such.
    if (jam.ring.size() > 1) flag(review, jam, first_moves);
  }
}

}  // namespace

void check_moves(Review& review) {
  if (review.plant.swaps_allowed) return;
  const std::vector<Visit> visits = visits_of(review);
  if (visits.empty()) return;
  std::vector<Move> moves;
  moves.reserve(visits.size());
  for (int batch = 0; batch < std::ssize(review.batches); ++batch) {
    const ReadBatch& read = review.batches[batch];
    if (read.legible()) add_moves(review, batch, std::span(visits).subspan(2 * read.first_task), moves);
  }
  std::ranges::sort(moves, {}, &Move::time);
  for (auto first = moves.begin(); first != moves.end();) {
    auto last = first + 1;
    while (last != moves.end() && same_time(last->time, (last - 1)->time)) ++last;
    check_instant(review, {first, last});
    first = last;
  }
}

}  // namespace batchwright::checking
