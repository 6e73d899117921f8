#include "flexible/run.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <utility>

#include "backends/library.hpp"
#include "flexible/proof.hpp"
#include "flexible/walker.hpp"
#include "solve/elapsed.hpp"
#include "solve/rounds.hpp"
#include "solve/threads.hpp"
#include "solve/watch.hpp"

namespace batchwright::flexible {
namespace {

using Timer = std::chrono::steady_clock;

/// In tasks times batches: a proof is likely up to the first, and out of the question past the second.
constexpr std::size_t kSmall = 1'200;
constexpr std::size_t kMedium = 20'000;
/// Seconds that the search has to itself, on a small plant and on any other.
constexpr double kShortHeadStart = 0.02;
constexpr double kLongHeadStart = 5;
constexpr double kFirstTurn = 1;
constexpr double kTurnGrowth = 2;
/// Quick and thorough turns alternate, and those that suit the plant less are this much shorter.
constexpr double kLesserTurn = 0.2;
constexpr std::chrono::milliseconds kSlice{20};
/// Under a work limit: the steps in the first round, and CP-SAT's deterministic seconds for each step.
constexpr std::int64_t kFirstRound = 128;
constexpr double kWorkPerStep = 2e-5;
constexpr double kLeastWork = 0.05;

/// When the proof gets the thread that it shares with a walker.
class ProofTurns {
 public:
  ProofTurns(const Job& job, const Effort& effort)
      : proof_(job, effort.seed),
        size_(job.problem.tasks.size() * job.problem.batches.size()),
        alone_(threads_of(effort) == 1),
        promising_(size_ <= kSmall),
        thorough_suits_(std::ranges::any_of(job.tariffs.all(), &Tariff::curved)),
        thorough_(thorough_suits_) {}

  void take_timed_turn(Board& board) {
    const double start = seconds();
    const bool found = board.value() != Board::kInfinity;
    const bool stalled = quiet_for(board) >= start / 3;
    const double share = size_ <= kSmall && !alone_ ? 1 : size_ <= kSmall ? 0.7 : size_ <= kMedium || !found ? 0.4 : 0;
    if (start < (size_ <= kSmall || !found ? kShortHeadStart : kLongHeadStart) || !stalled || spent_ >= share * start)
      return;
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
  void take_counted_turn(Board& board, std::int64_t steps) {
    if (size_ > kMedium || (size_ > kSmall && board.value() != Board::kInfinity)) return;
    credit_ += kWorkPerStep * static_cast<double>(steps);
    if (credit_ < kTurnGrowth * spent_) return;
    spent_ = std::max(kLeastWork, std::exchange(credit_, 0));
    prove(board, {.work = spent_, .thorough = thorough_});
    thorough_ = !thorough_;
  }

  void prove(Board& board, const Round& round) {
    try {
      if (failure_.empty()) proof_.run(board, round);
    } catch (const MissingLibrary& missing) {
      failure_ = missing.what();
    }
    if (proof_.state() != Prover::State::open || !failure_.empty()) promising_ = false;
  }

  [[nodiscard]] Prover::State state() const { return proof_.state(); }
  [[nodiscard]] bool thorough_suits() const { return thorough_suits_; }
  /// Any thread may ask.
  [[nodiscard]] bool promising() const { return promising_; }
  [[nodiscard]] const std::string& failure() const { return failure_; }

 private:
  [[nodiscard]] double seconds() const { return seconds_since(began_); }

  double quiet_for(const Board& board) {
    const double value = board.value();
    if (value < seen_value_ - 1e-7 * std::abs(value)) {
      seen_value_ = value;
      seen_at_ = seconds();
    }
    return seconds() - seen_at_;
  }

  Proof proof_;
  const std::size_t size_;
  const bool alone_;
  const Timer::time_point began_ = Timer::now();
  std::atomic<bool> promising_;
  std::string failure_;
  double seen_value_ = Board::kInfinity;
  double seen_at_ = 0;
  double spent_ = 0;  // Seconds in all; under a work limit, the work of the last turn.
  double credit_ = 0;
  double turn_ = kFirstTurn;
  const bool thorough_suits_;  // Only a linear relaxation trades smooth curves off against each other in good time.
  bool thorough_;
};

class Threads {
 public:
  Threads(const Job& job, const Problem& coarse, Board& board, const Attempt& attempt)
      : job_(job),
        coarse_(coarse),
        board_(board),
        attempt_(attempt),
        watch_(attempt.effort, job.problem, board),
        walkers_(threads_of(attempt.effort)) {
    if (attempt.engine != Engine::search && !job.problem.history) turns_.emplace(job, attempt.effort);
  }

  Outcome run() && {
    if (attempt_.engine == Engine::cpsat) {
      prove_alone();
    } else if (attempt_.effort.work_limit) {
      walk_in_rounds(*attempt_.effort.work_limit);
    } else {
      walk_by_the_clock();
    }
    Outcome outcome;
    for (const std::optional<Walker>& walker : walkers_) {
      if (walker && walker->best() && (!outcome.best || walker->best()->rank() < outcome.best->rank()))
        outcome.best = walker->best();
    }
    if (turns_ && !turns_->failure().empty())
      outcome.notes.push_back("CP-SAT could not run: " + turns_->failure() + ".");
    return outcome;
  }

 private:
  void look() { watch_.look(turns_ && turns_->promising()); }
  [[nodiscard]] bool proves(int role) const { return turns_ && role + 1 == std::ssize(walkers_); }
  [[nodiscard]] bool exhausted() const { return turns_ && turns_->state() == Prover::State::exhausted; }

  Walker& walker(int role, Board& board) {
    std::optional<Walker>& own = walkers_[role];
    if (!own) {
      own.emplace(job_, coarse_, attempt_.effort.seed, role);
      for (const Plan& start : attempt_.starts) own->adopt(start, board);
    }
    return *own;
  }

  void walk_freely(int role) {
    for (std::int64_t steps = 4; !board_.finished();) {
      const Timer::time_point began = Timer::now();
      walker(role, board_).run(steps, board_);
      steps = Timer::now() - began < kSlice ? std::min<std::int64_t>(2 * steps, 1 << 20)
                                            : std::max<std::int64_t>(4, steps * 3 / 4);
      if (!proves(role) || board_.finished()) continue;
      turns_->take_timed_turn(board_);
      if (exhausted()) board_.stop();
    }
  }

  void walk_by_the_clock() {
    std::vector<std::function<void()>> jobs;
    jobs.reserve(walkers_.size());
    for (int role = 0; role < std::ssize(walkers_); ++role) jobs.emplace_back([this, role] { walk_freely(role); });
    run_threads(
        jobs, [this] { look(); }, [this] { board_.stop(); });
  }

  void walk_in_rounds(std::int64_t limit) {
    const auto work = [this](int role, Board& own, std::int64_t /*done*/, std::int64_t steps) {
      walker(role, own).run(steps, own);
      if (proves(role) && !own.finished()) turns_->take_counted_turn(own, steps);
    };
    run_rounds(board_, {.threads = static_cast<int>(walkers_.size()),
                        .limit = limit,
                        .first = kFirstRound,
                        .work = work,
                        .watch = [this] { look(); },
                        .worth_going_on = [this] { return !exhausted(); }});
  }

  void prove_alone() {
    const Effort& effort = attempt_.effort;
    Round round{.workers = effort.work_limit ? 1 : threads_of(effort), .thorough = turns_->thorough_suits()};
    if (effort.work_limit) round.work = kWorkPerStep * static_cast<double>(*effort.work_limit);
    run_threads(
        {[&] { turns_->prove(board_, round); }}, [this] { watch_.report(); }, [this] { board_.stop(); });
  }

  const Job& job_;
  const Problem& coarse_;
  Board& board_;
  const Attempt& attempt_;
  Watch watch_;
  std::vector<std::optional<Walker>> walkers_;
  std::optional<ProofTurns> turns_;
};

}  // namespace

Outcome run(const Job& job, const Problem& coarse, Board& board, const Attempt& attempt) {
  return Threads(job, coarse, board, attempt).run();
}

}  // namespace batchwright::flexible
