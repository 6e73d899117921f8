#pragma once

// When the exact engines get a thread that could be searching.

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>

#include "exact/prover.hpp"
#include "line/line.hpp"
#include "solve/proof_size.hpp"

namespace batchwright {

/// CP-SAT's deterministic seconds for so many steps of a work limit.
double work_for(std::int64_t steps);

class ExactTurns {
 public:
  ExactTurns(const Problem& problem, const Goal& goal, std::uint64_t seed, int threads);

  /// As Team::sideline. It returns at once unless a turn is due.
  bool take(Board& board, std::optional<std::int64_t> steps);

  /// A proof is likely, and is being worked on. Any thread may ask.
  [[nodiscard]] bool promising() const { return promising_; }
  /// Why CP-SAT could not run; empty if it could.
  [[nodiscard]] const std::string& failure() const { return failure_; }

 private:
  [[nodiscard]] double seconds() const;
  /// For how long the board's value has stood.
  double quiet_for(const Board& board);
  [[nodiscard]] double share(const Board& board, bool stalled) const;
  bool try_line(Board& board, bool stalled, std::int64_t work);
  void take_timed_turn(Board& board);
  void take_counted_turn(Board& board, std::int64_t steps);
  void prove(Board& board, const Round& round);

  const Problem& problem_;
  const Goal& goal_;
  const int threads_;
  const ProofSize size_;
  const Board::Instant began_ = std::chrono::steady_clock::now();
  std::optional<LineFit> line_;
  Prover prover_;
  std::atomic<bool> promising_;
  std::string failure_;
  double seen_value_ = Board::kInfinity;
  double seen_at_ = 0;
  double spent_ = 0;   // Seconds in all; under a work limit, the work of the last turn.
  double credit_ = 0;  // Work earned since then.
  double turn_;
  bool thorough_ = false;
  int gains_ = 0;
};

}  // namespace batchwright
