#pragma once

// HiGHS, through its C interface.

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "backends/highs_model.hpp"

namespace batchwright::linear {

struct Settings {
  int threads = 1;
  int seed = 0;
  std::optional<int> most_nodes;
  std::optional<double> most_seconds;
  double gap = 0;                ///< Relative: a solution this near to the bound counts as optimal.
  std::optional<double> cutoff;  ///< Branches that cannot get below it are dropped. Solutions above it may still come.
  bool relaxed = false;          ///< No column need be whole.
  /// For one of many small models: no restarts, no strong branching, and no heuristics that solve models of their own.
  bool brief = false;
  /// Columns and their values in a solution to start from. HiGHS completes one that is partial, and drops a bad one.
  std::vector<std::pair<int, double>> start;
};

/// All are called on the caller's thread.
struct Listener {
  /// Asked every few milliseconds. Once it says yes the solve ends within a moment, whatever HiGHS is doing.
  std::function<bool()> should_stop;
  /// Each better solution, by column, with the integers rounded. The last call is for the best.
  std::function<void(const std::vector<double>&)> on_solution;
  std::function<void(double)> on_bound;
  /// Optional. Once the solve has ended by itself: its simplex iterations.
  std::function<void(std::int64_t)> on_work;
};

enum class Outcome { unfinished, optimal, infeasible };

/// An objective that has no bound gives `unfinished`. Several threads may call it at once. Throws MissingLibrary.
Outcome minimise(const Model& model, const Sum& objective, const Settings& settings, const Listener& listener);

}  // namespace batchwright::linear
