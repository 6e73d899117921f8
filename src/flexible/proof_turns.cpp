#include "flexible/proof_turns.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "backends/library.hpp"
#include "solve/elapsed.hpp"
#include "solve/optimise.hpp"

namespace batchwright::flexible {
namespace {

/// Seconds that the search has to itself, on a small plant and on any other.
constexpr double kShortHeadStart = 0.02;
constexpr double kLongHeadStart = 5;
constexpr double kFirstTurn = 1;
constexpr double kTurnGrowth = 2;
/// Quick and thorough turns alternate, and those that suit the plant less are this much shorter.
constexpr double kLesserTurn = 0.2;
/// Under a work limit, in CP-SAT's deterministic seconds.
constexpr double kWorkPerStep = 2e-5;
constexpr double kLeastWork = 0.05;

}  // namespace

ProofTurns::ProofTurns(const Job& job, const Effort& effort)
    : proof_(job, effort.seed),
      size_(proof_size_of(job.problem)),
      alone_(threads_of(effort) == 1),
      promising_(size_ == ProofSize::small),
      turn_(kFirstTurn),
      thorough_suits_(std::ranges::any_of(job.tariffs.all(), &Tariff::curved)),
      thorough_(thorough_suits_) {}

double ProofTurns::seconds() const { return seconds_since(began_); }

double ProofTurns::quiet_for(const Board& board) {
  const double value = board.value();
  if (value < seen_value_ - 1e-7 * std::abs(value)) {
    seen_value_ = value;
    seen_at_ = seconds();
  }
  return seconds() - seen_at_;
}

/// The part of this thread's time that the proof may have had.
double ProofTurns::share(bool found) const {
  if (size_ == ProofSize::small) return alone_ ? 0.7 : 1;
  return size_ == ProofSize::medium || !found ? 0.4 : 0;
}

void ProofTurns::take_timed_turn(Board& board) {
  const double start = seconds();
  const bool found = board.value() != Board::kInfinity;
  const bool stalled = quiet_for(board) >= start / 3;
  const double head_start = size_ == ProofSize::small || !found ? kShortHeadStart : kLongHeadStart;
  if (start < head_start || !stalled || spent_ >= share(found) * start) return;
  const double value = board.value();
  const double end = start + turn_ * (thorough_ == thorough_suits_ ? 1 : kLesserTurn);
  // A better plan makes for a smaller model, once the search has stopped finding them in quick succession.
  const auto outdated = [&] { return board.value() < value && quiet_for(board) >= kShortHeadStart + seconds() / 10; };
  bool cut_short = false;
  prove(board, {.should_stop = [&] { return cut_short = seconds() >= end || outdated(); },
                .first_gain = true,
                .thorough = thorough_});
  // The proof's own gain is no sign that the search is under way again.
  if (!cut_short) seen_value_ = board.value();
  if (seconds() >= end) {
    turn_ *= kTurnGrowth;
    thorough_ = !thorough_;
  }
  spent_ += seconds() - start;
}

/// Work is saved up for ever longer turns, since each starts afresh.
void ProofTurns::take_counted_turn(Board& board, std::int64_t steps) {
  if (size_ == ProofSize::large || (size_ == ProofSize::medium && board.value() != Board::kInfinity)) return;
  credit_ += kWorkPerStep * static_cast<double>(steps);
  if (credit_ < kTurnGrowth * spent_) return;
  spent_ = std::max(kLeastWork, std::exchange(credit_, 0));
  prove(board, {.work = spent_, .thorough = thorough_});
  thorough_ = !thorough_;
}

void ProofTurns::take_only_turn(Board& board, const Effort& effort) {
  Round round{.workers = effort.work_limit ? 1 : threads_of(effort), .thorough = thorough_suits_};
  if (effort.work_limit) round.work = kWorkPerStep * static_cast<double>(*effort.work_limit);
  prove(board, round);
}

void ProofTurns::prove(Board& board, const Round& round) {
  try {
    if (failure_.empty()) proof_.run(board, round);
  } catch (const MissingLibrary& missing) {
    failure_ = missing.what();
  }
  if (proof_.state() != Prover::State::open || !failure_.empty()) promising_ = false;
}

}  // namespace batchwright::flexible
