#pragma once

#include <memory>

#include "search/annealing.hpp"
#include "search/strategy.hpp"
#include "search/window_sweep.hpp"

namespace batchwright::search {

/// The general search, alone or in rounds with a faster strategy: the strategy has its turn, and the general search
/// goes on from what it found.
class Rounds {
 public:
  /// The general search has a first schedule. `left_out` is as in Search::leave_out.
  Rounds(Annealing& general, int role, std::string_view left_out);

  /// `progress` is the share of the run that is over, or 0.
  void step(double progress);
  /// Takes up what the strategy has found since it was last asked.
  void catch_up();
  /// The general search has taken up a plan from elsewhere.
  void follow_general();
  /// There is a strategy that is sure to be of use.
  [[nodiscard]] bool has_full_strategy() const { return strategy_ != nullptr && !terms_.on_trial; }

 private:
  void step_generally(double phase);
  void hand_over();
  void hear_proposal(double to_beat);

  Annealing& general_;
  const Layout& layout_;
  std::unique_ptr<WindowSweep> windows_;
  std::unique_ptr<Strategy> strategy_;
  Strategy::Terms terms_;
  Cycles cycles_{1, 1};
  int unheard_steps_ = 0;
  bool strategy_runs_ = false;
  bool strategy_gained_ = true;
};

}  // namespace batchwright::search
