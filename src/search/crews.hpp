#pragma once

#include <vector>

#include "problem/problem.hpp"

namespace batchwright::search {

/// How much of each resource is taken when, and by which leg.
class Crews {
 public:
  Crews(const Problem& problem, int legs);

  /// Leaves only what the past holds.
  void clear();
  void book(int leg, const std::vector<Need>& needs, Tick from, Tick to);
  void release(int leg);
  [[nodiscard]] bool holds(int leg) const { return !bookings_[leg].empty(); }
  /// The end of the first stretch of [from, to) in which the needs cannot be met; `from` if there is none.
  [[nodiscard]] Tick past_shortage(const std::vector<Need>& needs, Tick from, Tick to) const;

 private:
  struct Booking {
    const std::vector<Need>* needs;
    Tick from;
    Tick to;
  };
  void add(const Booking& booking, int sign);
  void book_past(const History& history);

  const Problem& problem_;
  std::vector<std::vector<CapacityStep>> taken_;
  std::vector<std::vector<CapacityStep>> taken_by_past_;
  std::vector<std::vector<Booking>> bookings_;
  std::vector<int> booked_legs_;
  mutable std::vector<std::size_t> shifts_;  // By resource: the step of its capacity that was last asked about.
};

/// Calls `piece(from, to)` for each part of [from, to) that is open, until it returns false.
template <class Piece>
void for_open_pieces(const Hours* hours, Tick from, Tick to, const Piece& piece) {
  if (hours == nullptr) {
    piece(from, to);
    return;
  }
  const auto& windows = hours->windows();
  for (std::size_t at = hours->window_after(from); at < windows.size() && windows[at].from < to; ++at) {
    if (!piece(std::max(from, windows[at].from), std::min(to, windows[at].to))) return;
  }
}

}  // namespace batchwright::search
