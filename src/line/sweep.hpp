#pragma once

// The label-setting pass itself.

#include <algorithm>
#include <functional>
#include <memory>
#include <vector>

#include "line/outlook.hpp"

namespace batchwright::line {

/// A table of bounds, and what to make of them.
struct Screen {
  std::shared_ptr<const Outlook> outlook;
  Lanes most{};   ///< A path with a bound above this leads to no schedule that is wanted.
  Lanes aim{};    ///< A path's score, of which less is better, is the greatest of (bound - aim) * scale.
  Lanes scale{};  ///< 0 in a lane that has no say in the score.

  /// Infinity for a path that is screened out.
  [[nodiscard]] double score(const Lanes& bounds) const {
    if (bounds[0] == Board::kInfinity) return Board::kInfinity;
    double worst = -Board::kInfinity;
    for (int lane = 0; lane < kLanes; ++lane) {
      if (bounds[lane] > most[lane]) return Board::kInfinity;
      if (scale[lane] > 0) worst = std::max(worst, (bounds[lane] - aim[lane]) * scale[lane]);
    }
    return worst;
  }
  [[nodiscard]] bool shuts_all_out() const { return score(outlook->bounds()) == Board::kInfinity; }
};

struct Beam {
  std::size_t width = 0;      ///< The most paths of one length to go on with.
  bool give_up = false;       ///< Stop if there are more, instead of going on with those that score best.
  bool past_horizon = false;  ///< Let schedules arrive that end too late.
};

/// The widest beam that fits in memory, and that is sorted soon enough for a sweep to stop at once when asked.
std::size_t widest_beam(const Model& model, std::int64_t bytes);

/// Takes a whole schedule. Its totals are right for what the model is concerned with.
using Arrival = std::function<void(const Totals&, const std::function<Path()>&)>;

/// Extends paths a batch at a time. Returns true if it dropped only paths that were screened out or dominated: every
/// schedule that passes the screens is then matched or beaten by one that arrived.
bool sweep(const Model& model, const std::vector<Screen>& screens, Beam beam, Budget& budget, const Arrival& arrive);

}  // namespace batchwright::line
