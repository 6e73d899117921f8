#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "exact/prover.hpp"
#include "flexible/relaxation.hpp"

namespace batchwright::flexible {

/// Asks CP-SAT again and again for a schedule of the relaxation that beats the board's. If there is none, the board's
/// is optimal. If there is one, its sequence is retimed by the true curves, and the relaxation is tightened at its
/// times.
class Proof {
 public:
  /// The problem has no history.
  Proof(const Job& job, std::uint64_t seed);

  /// Goes on until the round ends, the board is finished or there is no more to do; with `first_gain`, for one
  /// question. Throws MissingLibrary.
  void run(Board& board, Round round);

  /// `exhausted`: the board's plan is the best of the compiled problem, which may have assumed a limit on batches.
  [[nodiscard]] Prover::State state() const { return state_; }

 private:
  void fit_to(const Plan& plan, double value, const std::function<bool()>& stop);
  bool use_finer_ticks();
  bool ask(Board& board, Round& round);
  void learn_from(const Plan& proposed, Board& board, const Round& round);

  const Job& job_;
  int seed_;
  Retimer retimer_;
  std::int64_t parts_ = 1;
  std::optional<Relaxation> relaxation_;
  Prover::State state_ = Prover::State::open;
  double stretch_ = 2;
  /// The relaxation beats the board and cannot be tightened on these ticks: its own optimum is wanted, as a bound.
  bool wants_optimum_ = false;
};

}  // namespace batchwright::flexible
