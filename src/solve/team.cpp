#include "solve/team.hpp"

#include <algorithm>
#include <chrono>

#include "search/search.hpp"
#include "solve/lockstep.hpp"
#include "solve/threads.hpp"

namespace batchwright {
namespace {

using Timer = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

/// How long a thread searches before it looks up.
constexpr Seconds kSlice{0.002};
constexpr std::int64_t kFirstSteps = 16;
/// A thread that is behind takes the best plan once it has gained nothing for this share of the run so far.
constexpr double kShareBeforeAdopting = 0.25;
/// Under a work limit, the steps in the first round.
constexpr std::int64_t kFirstRound = 256;

/// One thread's search. Its progress is counted in steps, which keeps the clock out of what it decides.
class Member {
 public:
  Member(const Problem& problem, const Goal& goal, const Team& team, int role)
      : search_(problem, goal, team.seed, role) {}

  void start(const Team& team, int role, Board& board) {
    if (team.starts.empty()) {
      if (const Board::Entry best = board.best(); best.plan) search_.adopt(*best.plan);
      return;
    }
    for (std::size_t index = role % team.starts.size(); index < team.starts.size(); index += team.threads) {
      search_.adopt(team.starts[index]);
      search_.run(1, board);
    }
  }

  void pace(double progress, double for_each_step) { search_.pace(progress, for_each_step); }

  void run(std::int64_t steps, Board& board) {
    if (search_.best_value() > board.value() && static_cast<double>(idle_) >= kShareBeforeAdopting * done_) {
      search_.adopt(*board.best().plan);
      idle_ = 0;
    }
    const double before = search_.best_value();
    search_.run(steps, board);
    done_ += static_cast<double>(steps);
    idle_ = search_.best_value() < before ? 0 : idle_ + steps;
  }

 private:
  Search search_;
  double done_ = 0;
  std::int64_t idle_ = 0;
};

bool has_sideline(const Team& team, int role) { return team.sideline && role == team.threads - 1; }

void search_freely(const Problem& problem, const Goal& goal, Board& board, const Team& team, int role) {
  Member member(problem, goal, team, role);
  member.start(team, role, board);
  const Timer::time_point opening = Timer::now();
  for (std::int64_t steps = kFirstSteps; !board.finished();) {
    const Timer::time_point began = Timer::now();
    if (board.deadline() != Board::Instant::max())
      member.pace(Seconds(began - opening) / (board.deadline() - opening), 0);
    member.run(steps, board);
    steps = Timer::now() - began < kSlice ? steps * 2 : std::max<std::int64_t>(1, steps * 3 / 4);
    steps = std::min<std::int64_t>(steps, 1 << 30);
    if (has_sideline(team, role) && !board.finished() && !team.sideline(board, std::nullopt)) board.stop();
  }
}

void search_in_rounds(const Problem& problem, const Goal& goal, Board& board, const Team& team, std::int64_t limit) {
  std::vector<std::optional<Member>> members(team.threads);
  bool worth_going_on = true;
  const auto work = [&](int role, Board& own, std::int64_t done, std::int64_t steps) {
    std::optional<Member>& member = members[role];
    if (!member) member.emplace(problem, goal, team, role).start(team, role, own);
    member->pace(static_cast<double>(done) / static_cast<double>(limit), 1 / static_cast<double>(limit));
    member->run(steps, own);
    if (has_sideline(team, role) && !own.finished()) worth_going_on = team.sideline(own, steps);
  };
  run_in_lockstep(board, {.threads = team.threads,
                          .limit = limit,
                          .first = kFirstRound,
                          .work = work,
                          .watch = team.watch,
                          .worth_going_on = [&] { return worth_going_on; }});
}

}  // namespace

void run_team(const Problem& problem, const Goal& goal, Board& board, const Team& team) {
  if (team.work_limit) return search_in_rounds(problem, goal, board, team, *team.work_limit);
  std::vector<std::function<void()>> jobs;
  jobs.reserve(team.threads);
  for (int role = 0; role < team.threads; ++role) {
    jobs.emplace_back([&, role] { search_freely(problem, goal, board, team, role); });
  }
  run_threads(jobs, team.watch, [&] { board.stop(); });
}

}  // namespace batchwright
