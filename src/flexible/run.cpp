#include "flexible/run.hpp"

#include <algorithm>
#include <chrono>
#include <functional>

#include "flexible/proof_turns.hpp"
#include "flexible/walker.hpp"
#include "solve/lockstep.hpp"
#include "solve/threads.hpp"
#include "solve/watch.hpp"

namespace batchwright::flexible {
namespace {

using Timer = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kSlice{20};
/// Under a work limit, the steps in the first round.
constexpr std::int64_t kFirstRound = 128;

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
    run_in_lockstep(board_, {.threads = static_cast<int>(walkers_.size()),
                             .limit = limit,
                             .first = kFirstRound,
                             .work = work,
                             .watch = [this] { look(); },
                             .worth_going_on = [this] { return !exhausted(); }});
  }

  void prove_alone() {
    run_threads(
        {[this] { turns_->take_only_turn(board_, attempt_.effort); }}, [this] { watch_.report(); },
        [this] { board_.stop(); });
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
