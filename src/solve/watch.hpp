#pragma once

#include <functional>

#include "batchwright/solve.hpp"
#include "problem/board.hpp"

namespace batchwright {

/// Looks after a run from the caller's thread: reports its progress, and stops its board when the caller asks or, if
/// the effort has no limit, when gains have ceased.
class Watch {
 public:
  /// Any board, as far as it is watched.
  struct Watched {
    std::function<double()> value;
    std::function<double()> bound;
    std::function<void()> stop;
  };

  Watch(const Effort& effort, const Problem& problem, Board& board);
  /// With no limit, the run ends after at least `patience` seconds without a gain.
  Watch(const Effort& effort, Watched board, double patience);

  /// Call it often. While a proof is `promising`, it waits longer for one.
  void look(bool promising = false);
  /// In place of `look`, for an engine that shows no gains until it ends. With no limit it gets the longest run.
  void report();

 private:
  [[nodiscard]] double seconds() const;
  [[nodiscard]] bool has_limit() const { return effort_.time_limit || effort_.work_limit; }
  [[nodiscard]] bool gains_have_ceased(bool promising);

  const Effort& effort_;
  const Watched board_;
  const Board::Instant began_ = std::chrono::steady_clock::now();
  double patience_;
  double reported_at_ = 0;
  double gained_at_ = 0;
  double gained_value_ = Board::kInfinity;
};

}  // namespace batchwright
