#pragma once

#include <optional>
#include <unordered_set>
#include <vector>

#include "flexible/levels.hpp"
#include "flexible/niches.hpp"
#include "flexible/sequences.hpp"

namespace batchwright::flexible {

/// Gives the board a valid plan that beats its best, if the checker agrees. Returns whether it did.
bool offer(const Job& job, const Plan& plan, double value, Board& board);

/// One thread's search: annealing over sequences, each judged at its best times, and fed by the fixed-time search.
/// The same calls give the same plans.
class Walker {
 public:
  Walker(const Job& job, const Problem& coarse, std::uint64_t seed, int role);

  /// Goes on from this plan, which may lack batches or break rules, if it is better than the current one.
  void adopt(const Plan& plan, Board& board);
  /// A step is one sequence tried. Each new best plan goes to the board: for a plant with a past, valid or not.
  void run(std::int64_t steps, Board& board);

  /// The best plan that has every required batch, even if it breaks a rule.
  [[nodiscard]] const std::optional<Search::Attempt>& best() const { return best_; }

 private:
  struct State {
    Search::Attempt attempt;  ///< Its excess has the goal's limits in it.
    Totals totals;
    int missing = 0;
    double guide = 0;
    double price_of_time = 0;
  };

  [[nodiscard]] double energy(const State& state) const;
  [[nodiscard]] State state_of(Retimed retimed, const search::Score& score) const;
  void add_changes(Search::Attempt& attempt) const;
  void note(const State& state, Board& board);
  std::optional<State> judge_trial(Board& board);
  void accept(State state);
  void take(const Plan& plan, Board& board);
  void restart_levels();
  void run_levels(std::int64_t steps, Board& board);
  [[nodiscard]] double best_value() const;
  void start_cycle(Board& board);
  void step(Board& board);
  void polish(Board& board);

  const Job& job_;
  search::Dice dice_;
  Retimer retimer_;
  Sequences sequences_;
  Levels levels_;
  std::optional<Levels> hopeful_;  // It seeks room for more batches, which takes a long run without restarts.
  Niches niches_;
  const bool counts_free_;
  const bool hasty_;
  std::optional<Plan> hint_;
  std::optional<State> current_;
  std::optional<Search::Attempt> best_;
  double best_price_ = 0;
  std::int64_t steps_ = 0;
  std::int64_t gained_at_ = 0;

  std::optional<State> unpolished_;  // The best since the last polish.
  search::Score unpolished_score_;
  std::unordered_set<double> polished_;  // Rough values.
  double polish_gain_ = 0;               // The most so far.
  std::int64_t polish_due_ = 0;

  int epochs_ = 0;
  std::int64_t epoch_left_ = 0;
  int cycles_ = 0;
  std::int64_t cycle_left_ = 0;
  bool keeps_counts_ = false;
  double gain_ = 1;
  double penalty_ = 4;
  double temperature_ = 0;
  double acceptance_ = 0;  // The share of worse sequences that the temperature is steered to let through.
  double cooling_ = 1;
};

}  // namespace batchwright::flexible
