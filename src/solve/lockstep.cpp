#include "solve/lockstep.hpp"

#include <algorithm>
#include <deque>
#include <vector>

#include "solve/threads.hpp"

namespace batchwright {
namespace {

constexpr std::int64_t kFewestRounds = 16;

void copy_best(const Board& from, Board& to) {
  if (from.value() < to.value()) {
    const Board::Entry best = from.best();
    to.offer(*best.plan, best.value);
  }
  to.raise_bound(from.bound());
}

}  // namespace

void run_in_lockstep(Board& board, const Lockstep& lockstep) {
  std::deque<Board> boards;
  std::vector<std::function<void()>> jobs;
  jobs.reserve(lockstep.threads);
  std::int64_t done = 0;
  std::int64_t steps = 0;
  for (int role = 0; role < lockstep.threads; ++role) {
    jobs.emplace_back(
        [&, role, &own = boards.emplace_back(board.deadline())] { lockstep.work(role, own, done, steps); });
  }
  const auto stop = [&] { std::ranges::for_each(boards, &Board::stop); };
  const auto watch = [&] {
    lockstep.watch();
    if (board.interrupted()) stop();
  };
  const std::int64_t longest = std::max(lockstep.first, lockstep.limit / kFewestRounds);
  for (; done < lockstep.limit && lockstep.worth_going_on() && !board.finished(); done += steps) {
    steps = std::min(std::clamp(done, lockstep.first, longest), lockstep.limit - done);
    for (Board& own : boards) copy_best(board, own);
    run_threads(jobs, watch, stop);
    for (const Board& own : boards) copy_best(own, board);
    watch();
  }
}

}  // namespace batchwright
