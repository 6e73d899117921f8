#pragma once

// The exact engine: CP-SAT, asked again and again for a schedule that beats the board's.

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "backends/cpsat.hpp"
#include "exact/question.hpp"
#include "problem/board.hpp"

namespace batchwright {

/// How long one round may take. It also ends when the board is finished.
struct Round {
  std::optional<double> work;  ///< In CP-SAT's deterministic seconds. With one worker, the round then repeats exactly.
  std::function<bool()> should_stop;
  int workers = 1;
  /// End at the first better schedule. CP-SAT gives nothing back until it ends, so this is how to share one at once.
  bool first_gain = false;
  /// With a linear relaxation and full presolve. That is several times slower on most plants, but gives better bounds
  /// where costs or assignments decide.
  bool thorough = false;
};

/// How much presolve suits the round.
sat::Presolve presolve_for(const Problem& problem, const Round& round);

class Prover {
 public:
  enum class State {
    open,       ///< Another round may give more.
    exhausted,  ///< The problem has no better plan than the board's. That need not be a proof about the plant.
    stuck,      ///< The model cannot express the goal, or its best plan breaks a limit that it cannot express.
    too_large,
  };

  /// The problem has no history, and outlives the prover. With `roomy` vessels (see Question) the plans are not valid.
  Prover(const Problem& problem, Goal goal, std::uint64_t seed, std::vector<bool> roomy = {});

  /// Builds a model and solves it, then gives the board any better plan, and any bound that holds for the plant as
  /// described. For a ratio, each round is a step of Dinkelbach's method. Returns false if the round was cut
  /// short. Throws MissingLibrary.
  bool run(Board& board, const Round& round);
  /// Rounds, until one is cut short or there is nothing more to do.
  void run_on(Board& board, const Round& round);

  [[nodiscard]] State state() const { return state_; }

 private:
  void conclude(bool settled, bool complete);

  const Problem& problem_;
  Goal goal_;
  int seed_;
  std::vector<bool> roomy_;
  exact::Reading reading_ = exact::Reading::strict;
  State state_ = State::open;
  State strict_outcome_ = State::open;
  double stretch_ = 2;
  bool first_gain_fails_ = false;
};

}  // namespace batchwright
