#pragma once

// A line whose makespan is a sum over neighbouring batches: an asymmetric travelling salesman problem.

#include <cstdint>
#include <span>
#include <vector>

#include "search/dice.hpp"

namespace batchwright::search {

/// A round of all stops.
struct Tour {
  std::vector<int> next;  ///< By stop.
  std::int64_t length = 0;
};

/// The distances between stops, and for each stop those that it is likely to be followed by.
class Distances {
 public:
  /// `lengths` is [from][to].
  Distances(int stops, std::vector<std::int32_t> lengths);

  /// Prices one more stop in the assignment problem, whose prices tell the likely successors far better than the plain
  /// distances do. Returns the work done, or 0 once all are priced and `near` is ready.
  std::int64_t prepare(Dice& dice);

  [[nodiscard]] int stops() const { return stops_; }
  [[nodiscard]] std::int64_t between(int from, int to) const {
    return lengths_[static_cast<std::size_t>(from) * stops_ + to];
  }
  [[nodiscard]] std::span<const int> near(int from) const {
    return std::span(near_).subspan(static_cast<std::size_t>(from) * neighbours_, neighbours_);
  }
  /// No tour is shorter.
  [[nodiscard]] std::int64_t least() const { return least_; }
  /// From a random stop, mostly to the likeliest that is left.
  [[nodiscard]] Tour greedy_tour(Dice& dice) const;

 private:
  std::int64_t assign(int from);
  void list_neighbours(Dice& dice);
  [[nodiscard]] std::int64_t regret(int from, int to) const { return between(from, to) - entry_price_[to]; }

  int stops_;
  int neighbours_;
  int assigned_ = 0;
  std::int64_t least_ = 0;
  std::vector<std::int32_t> lengths_;
  std::vector<std::int64_t> entry_price_;
  std::vector<int> entered_from_;
  std::vector<int> near_;
};

/// Edge assembly crossover (Nagata and Soler, 2012): a child is one parent with one alternating cycle of the other's
/// steps, and its subtours joined again.
class Crossover {
 public:
  explicit Crossover(const Distances& distances) : distances_(distances) {}

  /// Lists the alternating cycles, and returns how many there are. Both tours outlive the children.
  int pair(const Tour& mother, const Tour& father, Dice& dice);
  /// Good until the next call.
  const Tour& child(int cycle);

 private:
  void relink(int from, int to);
  void join_subtours();
  void join(int first);

  const Distances& distances_;
  const Tour* mother_ = nullptr;
  const Tour* father_ = nullptr;
  std::vector<int> father_prev_;
  std::vector<int> mother_prev_;
  std::vector<int> cycles_;  // One stop of each.
  Tour child_;
  std::vector<int> prev_;
  std::vector<int> subtour_;                // By stop: one stop of its subtour.
  std::vector<std::pair<int, int>> sizes_;  // Each subtour's size, and that stop.
};

}  // namespace batchwright::search
