#pragma once

#include <optional>

#include "search/moves.hpp"

namespace batchwright::search {

/// Simulated annealing over Moves, in cycles of growing length, so that it needs to know nothing of the time it has.
/// Schedules that break a rule are passed through at a penalty, which rises while they do and falls while they do not.
class Annealing {
 public:
  Annealing(const Layout& layout, Goal goal, std::uint64_t seed, int role);

  /// Makes the first schedule, unless there is one. Returns false if `stop` cut that short.
  bool build(const std::function<bool()>& stop);
  void adopt(const Plan& plan);
  void aim_at(Goal goal);
  void step();

  Judge& judge() { return judge_; }
  Dice& dice() { return dice_; }
  /// Null before the first schedule.
  [[nodiscard]] const Draft* best() const { return built_ ? &best_ : nullptr; }
  [[nodiscard]] const Score& best_score() const { return best_score_; }

  Search::Observer observer;

 private:
  [[nodiscard]] Draft empty_draft();
  [[nodiscard]] double energy(const Score& score) const;
  void start_from_trial();
  Score judge_trial();
  void start_cycle();

  const Layout& layout_;
  int role_;
  Dice dice_;
  Judge judge_;
  Moves moves_;
  Draft current_;
  Draft trial_;
  Draft best_;
  Score current_score_;
  Score best_score_;
  bool built_ = false;
  bool has_best_ = false;
  double penalty_ = 4;
  double change_weight_ = 0;
  double temperature_ = 0.15;
  double acceptance_ = 0;  // The share of worse schedules that the temperature is steered to let through.
  double cooling_ = 1;
  std::int64_t steps_left_ = 0;
  std::int64_t cycle_steps_ = 0;
  int cycles_ = 0;
  int idle_cycles_ = 0;
};

}  // namespace batchwright::search
