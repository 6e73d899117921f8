#include "solve/replan/best_attempt.hpp"

#include <algorithm>
#include <deque>

#include "solve/optimise.hpp"
#include "solve/threads.hpp"
#include "solve/watch.hpp"

namespace batchwright::replan {
namespace {

using Timer = std::chrono::steady_clock;

constexpr std::int64_t kRoundSteps = 256;
constexpr std::chrono::milliseconds kRoundTime{40};
/// A search that is behind takes the best plan once it has gained nothing for this share of the rounds so far.
constexpr double kShareBeforeAdopting = 0.3;

struct Member {
  Member(const Problem& problem, const Goal& goal, std::uint64_t seed, int role, Board::Instant deadline)
      : search(problem, goal, seed, role), board(deadline) {}

  Search search;
  Board board;
  std::optional<Search::Attempt> best;
  int gained_in_round = 0;
};

bool beats(const std::optional<Search::Attempt>& one, const std::optional<Search::Attempt>& other) {
  return one && (!other || one->rank() < other->rank());
}

}  // namespace

std::optional<Search::Attempt> best_attempt(const Problem& problem, const Goal& goal, const Running* running,
                                            const Effort& effort, Board& shown, double bound) {
  std::optional<Search::Attempt> best;
  int round = 0;
  std::int64_t steps = 0;
  std::deque<Member> members;
  std::vector<std::function<void()>> jobs;
  jobs.reserve(threads_of(effort));
  for (int role = 0; role < threads_of(effort); ++role) {
    jobs.emplace_back([&, &member = members.emplace_back(problem, goal, effort.seed, role, shown.deadline())] {
      if (round == 0 && running != nullptr) {
        member.search.stay_close_to(*running);
        member.search.adopt(running->plan);
      } else if (beats(best, member.best) && round - member.gained_in_round > kShareBeforeAdopting * round + 4) {
        member.search.adopt(best->plan);
        member.gained_in_round = round;
      }
      const Timer::time_point until = Timer::now() + kRoundTime;
      do {
        member.search.run(effort.work_limit ? steps : 4, member.board);
      } while (!effort.work_limit && Timer::now() < until && !member.board.interrupted());
      if (auto found = member.search.best_attempt(); beats(found, member.best)) {
        member.best = std::move(found);
        member.gained_in_round = round;
      }
    });
  }

  // This board is only for show, and for telling when gains have ceased.
  shown.raise_bound(bound);
  Watch watch(effort, problem, shown);
  const auto stop = [&] {
    for (Member& member : members) member.board.stop();
  };
  const auto look = [&] {
    watch.look();
    if (shown.interrupted()) stop();
  };
  for (std::int64_t left = effort.work_limit.value_or(1); left > 0; ++round) {
    steps = std::min(left, kRoundSteps);
    if (effort.work_limit) left -= steps;
    run_threads(jobs, look, stop);
    for (const Member& member : members) {
      if (beats(member.best, best)) best = member.best;
    }
    if (best && best->value < shown.value()) shown.offer(best->plan, best->value);
    look();
    if (shown.interrupted() || (best && best->keeps_rules() && best->change == 0 && shown.meets_bound(best->value)))
      break;
  }
  return best;
}

}  // namespace batchwright::replan
