#pragma once

// The Pareto front of a line.

#include <functional>

#include "line/archive.hpp"
#include "line/line.hpp"

namespace batchwright {

struct Trace {
  int threads = 1;
  LineLimits limits;                ///< The work is each thread's, and the memory is shared.
  std::function<void()> on_growth;  ///< Called on the caller's thread when the archive has changed.
};

enum class Traced {
  declined,  ///< The programme does not apply.
  partly,
  wholly,  ///< The archive covers every schedule of the problem that keeps the limits.
};

/// Adds points to the archive: first some all over the front, then the rest. Of the board it only asks when to stop.
Traced trace_line(const Problem& problem, const Tradeoff& tradeoff, Archive& archive, const Board& board,
                  const Trace& trace = {});

}  // namespace batchwright
