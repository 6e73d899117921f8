#pragma once

// Where in each vessel's order the visits of a dragged batch might go.

#include <vector>

#include "move/standing.hpp"

namespace batchwright::move {

/// A visit that is to be put back.
struct Stop {
  int visit = 0;
  int vessel = 0;
  Tick busy = 0;
  Tick wish = 0;  ///< It does not move in before this.

  bool operator==(const Stop&) const = default;
};
using Route = std::vector<Stop>;

/// By stop: the visit that is to come behind it on its vessel.
using Places = std::vector<int>;

/// The other batches' visits that can still be overtaken, vessel by vessel, with their old times.
class Queues {
 public:
  explicit Queues(const Standing& standing);

  /// The visit that comes behind a stop at its wish, or that many places later; kNone if there is no such place. A
  /// stop goes ahead of a visit if it would start in that visit's first half.
  [[nodiscard]] int behind(const Stop& stop, int later = 0) const;

  /// The likeliest few ways to put the route back, with one stop's place given.
  [[nodiscard]] std::vector<Places> ways_for(const Route& route, std::size_t dropped, int behind_dropped) const;

 private:
  struct Guess {
    Places places;
    Tick in = 0;     ///< Of the last stop so far.
    Tick ahead = 0;  ///< The latest that a visit ahead of any stop so far leaves.
    double cost = 0;
  };

  /// The first visit of another batch that came behind it.
  [[nodiscard]] int old_follower(int visit) const;
  [[nodiscard]] Guess extended(const Guess& guess, const Route& route, std::size_t dropped, int next, bool& safe) const;
  [[nodiscard]] std::vector<Places> least_pushing(const Route& route, std::size_t dropped, int behind_dropped,
                                                  bool only_safe) const;
  [[nodiscard]] Places ahead_of_batch(const Route& route, int batch) const;
  [[nodiscard]] Places as_before(const Route& route) const;

  const search::Layout& layout_;
  const search::Draft& whole_;
  const search::Draft& rest_;
  std::vector<std::vector<int>> queues_;  // By vessel; each ends with its closing.
};

}  // namespace batchwright::move
