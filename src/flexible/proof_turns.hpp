#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <string>

#include "batchwright/solve.hpp"
#include "flexible/proof.hpp"
#include "solve/proof_size.hpp"

namespace batchwright::flexible {

/// When the proof gets the thread that it shares with a walker.
class ProofTurns {
 public:
  ProofTurns(const Job& job, const Effort& effort);

  /// Each returns at once unless a turn is due. The second is for a work limit, and is told the steps of the round.
  void take_timed_turn(Board& board);
  void take_counted_turn(Board& board, std::int64_t steps);
  /// With no walkers: the proof has all of the effort.
  void take_only_turn(Board& board, const Effort& effort);

  [[nodiscard]] Prover::State state() const { return proof_.state(); }
  /// Any thread may ask.
  [[nodiscard]] bool promising() const { return promising_; }
  /// Why CP-SAT could not run; empty if it could.
  [[nodiscard]] const std::string& failure() const { return failure_; }

 private:
  [[nodiscard]] double seconds() const;
  double quiet_for(const Board& board);
  [[nodiscard]] double share(bool found) const;
  void prove(Board& board, const Round& round);

  Proof proof_;
  const ProofSize size_;
  const bool alone_;
  const Board::Instant began_ = std::chrono::steady_clock::now();
  std::atomic<bool> promising_;
  std::string failure_;
  double seen_value_ = Board::kInfinity;
  double seen_at_ = 0;
  double spent_ = 0;  // Seconds in all; under a work limit, the work of the last turn.
  double credit_ = 0;
  double turn_;
  const bool thorough_suits_;  // Only a linear relaxation trades smooth curves off against each other in good time.
  bool thorough_;
};

}  // namespace batchwright::flexible
