#include "solve/turns.hpp"

#include <algorithm>
#include <utility>

#include "backends/library.hpp"
#include "solve/elapsed.hpp"

namespace batchwright {
namespace {

/// Seconds that the search has to itself: often it meets the cheap bound before CP-SAT could be loaded.
constexpr double kHeadStart = 0.004;
/// Plants that are not small leave every thread to the search for this long, if it has a plan.
constexpr double kSearchAlone = 2.5;
constexpr double kFirstTurn = 0.25;
constexpr double kFirstLongTurn = 2;
constexpr double kTurnGrowth = 8;
/// After CP-SAT has beaten the search this often, it no longer stops to share each gain.
constexpr int kGainsShared = 4;
/// Under a work limit, in CP-SAT's deterministic seconds.
constexpr double kLeastWork = 0.05;
constexpr double kWorkBeforeThorough = 0.4;

constexpr std::int64_t kQuickLineWork = 2'000'000'000;
constexpr std::int64_t kSlowLineWork = 100'000'000;
constexpr std::int64_t kLineWorkPerStep = 10'000;

}  // namespace

double work_for(std::int64_t steps) { return 1e-5 * static_cast<double>(steps); }

ExactTurns::ExactTurns(const Problem& problem, const Goal& goal, std::uint64_t seed, int threads)
    : problem_(problem),
      goal_(goal),
      threads_(threads),
      size_(proof_size_of(problem)),
      prover_(problem, goal, seed),
      promising_(size_ == ProofSize::small),
      turn_(size_ == ProofSize::small && threads > 1 ? kFirstLongTurn : kFirstTurn) {}

double ExactTurns::seconds() const { return seconds_since(began_); }

double ExactTurns::quiet_for(const Board& board) {
  if (board.value() < seen_value_) {
    seen_value_ = board.value();
    seen_at_ = seconds();
  }
  return seconds() - seen_at_;
}

/// The part of this thread's time that CP-SAT may have had by the end of its next turn.
double ExactTurns::share(const Board& board, bool stalled) const {
  if (size_ == ProofSize::small) return threads_ > 1 ? 1 : 0.5;
  if (board.value() == Board::kInfinity) return 0.5;
  if (size_ == ProofSize::large || !stalled || seconds() < kSearchAlone) return 0;
  return seconds() < 4 * kSearchAlone && threads_ < 4 ? 0.1 : 0.5;
}

/// Returns whether the dynamic programme has settled the problem.
bool ExactTurns::try_line(Board& board, bool stalled, std::int64_t work) {
  if (!line_) line_ = line_fit(problem_, goal_);
  if (line_ == LineFit::none || (line_ == LineFit::slow && !stalled)) return false;
  const std::int64_t most = line_ == LineFit::quick ? kQuickLineWork : kSlowLineWork;
  line_ = LineFit::none;
  const bool was_promising = promising_.exchange(true);
  const bool settled = solve_line(problem_, goal_, board, {.work = std::min(most, work)});
  promising_ = was_promising;
  return settled;
}

void ExactTurns::prove(Board& board, const Round& round) {
  try {
    if (round.work) {
      prover_.run_on(board, round);
    } else {
      prover_.run(board, round);
    }
  } catch (const MissingLibrary& missing) {
    failure_ = missing.what();
  }
  if (prover_.state() != Prover::State::open || !failure_.empty()) promising_ = false;
}

void ExactTurns::take_timed_turn(Board& board) {
  const double start = seconds();
  const double quiet = quiet_for(board);
  const double allowed = share(board, quiet >= start / 2);
  const bool sharing = gains_ < kGainsShared;
  // A small plant's turns come ahead of the search's share, and any other's after it.
  const double ahead = size_ == ProofSize::small ? 0 : turn_;
  if (start < kHeadStart || spent_ + ahead > allowed * (start + ahead)) return;

  const double value = board.value();
  const double end = start + turn_;
  // A better plan makes for a smaller model, once the search has stopped finding them in quick succession.
  const auto outdated = [&] { return board.value() < value && quiet_for(board) >= kHeadStart + seconds() / 10; };
  bool cut_short = false;
  prove(board, {.should_stop = [&] { return cut_short = seconds() >= end || outdated(); },
                .first_gain = sharing,
                .thorough = thorough_});
  if (!cut_short && board.value() < value) ++gains_;
  if (seconds() >= end) {
    // Quick and thorough turns alternate, and the quick ones are the longer.
    turn_ *= thorough_ ? kTurnGrowth : 0.5;
    thorough_ = !thorough_;
  }
  spent_ += seconds() - start;
}

/// Work is saved up for ever longer turns, since each starts afresh.
void ExactTurns::take_counted_turn(Board& board, std::int64_t steps) {
  if (size_ == ProofSize::large || (size_ == ProofSize::medium && board.value() != Board::kInfinity)) return;
  credit_ += work_for(steps);
  if (credit_ < 2 * spent_) return;
  const double work = std::max(kLeastWork, std::exchange(credit_, 0));
  prove(board, {.work = work, .thorough = thorough_});
  spent_ = work;
  thorough_ = !thorough_ && work >= kWorkBeforeThorough;
}

bool ExactTurns::take(Board& board, std::optional<std::int64_t> steps) {
  const bool proving = prover_.state() == Prover::State::open && failure_.empty();
  if (steps) {
    if (try_line(board, false, std::max(kSlowLineWork, std::min(*steps, kQuickLineWork) * kLineWorkPerStep)))
      return false;
    if (proving) take_counted_turn(board, *steps);
  } else {
    const bool stalled = seconds() >= kSearchAlone && quiet_for(board) >= seconds() / 2;
    if (try_line(board, stalled, kQuickLineWork)) return false;
    if (proving) take_timed_turn(board);
  }
  return prover_.state() != Prover::State::exhausted;
}

}  // namespace batchwright
