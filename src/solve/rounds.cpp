#include "solve/rounds.hpp"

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

void run_rounds(Board& board, const Rounds& rounds) {
  std::deque<Board> boards;
  std::vector<std::function<void()>> jobs;
  jobs.reserve(rounds.threads);
  std::int64_t done = 0;
  std::int64_t steps = 0;
  for (int role = 0; role < rounds.threads; ++role) {
    jobs.emplace_back([&, role, &own = boards.emplace_back(board.deadline())] { rounds.work(role, own, done, steps); });
  }
  const auto stop = [&] { std::ranges::for_each(boards, &Board::stop); };
  const auto watch = [&] {
    rounds.watch();
    if (board.interrupted()) stop();
  };
  const std::int64_t longest = std::max(rounds.first, rounds.limit / kFewestRounds);
  for (; done < rounds.limit && rounds.worth_going_on() && !board.finished(); done += steps) {
    steps = std::min(std::clamp(done, rounds.first, longest), rounds.limit - done);
    for (Board& own : boards) copy_best(board, own);
    run_threads(jobs, watch, stop);
    for (const Board& own : boards) copy_best(own, board);
    watch();
  }
}

}  // namespace batchwright
