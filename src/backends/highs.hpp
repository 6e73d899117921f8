#pragma once

// HiGHS, through its C interface.

#include <functional>
#include <optional>
#include <vector>

#include "backends/highs_model.hpp"

namespace batchwright::linear {

struct Settings {
  int threads = 1;
  int seed = 0;
  std::optional<int> most_nodes;
};

/// All three are called on the caller's thread.
struct Listener {
  /// Asked every few milliseconds. Once it says yes the solve ends within a moment, whatever HiGHS is doing.
  std::function<bool()> should_stop;
  /// Each better solution, by column, with the binaries rounded. The last call is for the best.
  std::function<void(const std::vector<double>&)> on_solution;
  std::function<void(double)> on_bound;
};

enum class Outcome { unfinished, optimal, infeasible };

/// Closes the gap fully, to HiGHS's tolerances. The objective must be bounded. Throws MissingLibrary.
Outcome minimise(const Model& model, const Sum& objective, const Settings& settings, const Listener& listener);

}  // namespace batchwright::linear
