#pragma once

#include <optional>

#include "search/cycles.hpp"
#include "search/moves.hpp"

namespace batchwright::search {

/// Simulated annealing over Moves, in Cycles.
/// Schedules that break a rule are passed through at a penalty, which rises while they do and falls while they do not.
class Annealing {
 public:
  Annealing(const Layout& layout, Goal goal, std::uint64_t seed, int role);

  /// Makes the first schedule in a few milliseconds, or in time linear in batches, unless there is one. Returns false
  /// if `stop` cut that short.
  bool build(const std::function<bool()>& stop);
  /// If that one was made in haste, makes another with each batch at its best place, and goes on from the better.
  void build_with_care(const std::function<bool()>& stop);
  /// Makes it from the decisions that `fill` puts into an empty draft. Returns whether they can be timed.
  bool build_from(const std::function<void(Draft&)>& fill);
  /// Makes this change to the current schedule, unless that would be worse for it.
  bool keep_if_no_worse(const std::function<void(Draft&)>& change);
  void adopt(const Plan& plan);
  void aim_at(Goal goal);
  /// `progress` is the share of its time that is over, or 0.
  void step(double progress);
  /// Its time begins anew, and is worth one long cycle. It goes on from its best, or from what it adopts next.
  /// `heat` is a share of the usual.
  void begin_turn(double heat = 1);

  Judge& judge() { return judge_; }
  Dice& dice() { return dice_; }
  [[nodiscard]] const Draft& current() const { return current_; }
  [[nodiscard]] const Score& current_score() const { return current_score_; }
  /// Null before the first schedule.
  [[nodiscard]] const Draft* best() const { return built_ ? &best_ : nullptr; }
  [[nodiscard]] const Score& best_score() const { return best_score_; }
  /// Infinity while no schedule is valid.
  [[nodiscard]] double best_value() const {
    return built_ && best_score_.valid() ? best_score_.value : Board::kInfinity;
  }

  Search::Observer observer;

 private:
  [[nodiscard]] Draft empty_draft();
  [[nodiscard]] double energy(const Score& score) const;
  void start_from_trial();
  Score judge_trial();
  void return_to_best();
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
  bool hasty_ = false;
  bool has_best_ = false;
  bool turn_begins_ = false;
  double heat_ = 1;
  double penalty_ = 4;
  double change_weight_ = 0;
  double temperature_ = 0.15;
  double first_acceptance_ = 0;  // The share of worse schedules that the temperature is steered to let through.
  Cycles cycles_;
  std::int64_t steps_ = 0;
  int cycles_begun_ = 0;
  int idle_cycles_ = 0;
};

}  // namespace batchwright::search
