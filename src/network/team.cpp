#include "network/team.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "network/events/events.hpp"
#include "network/grid/grid.hpp"
#include "solve/threads.hpp"

namespace batchwright::network {
namespace {

/// Each thread holds models of its own, and more of them add little.
constexpr int kMostLanes = 8;
/// Of a thread's time, for a rounded grid ahead of continuous time. It needs it all only if schedules are hard to find.
constexpr double kShareForFirstLook = 0.6;
/// An exact grid with more coefficients gets its first schedule from a coarser one.
constexpr double kEntriesOfSlowGrid = 4e5;
constexpr double kSecondsWithoutLimit = 8;

void look_at_rounded_grids(Job& job, const grid::Retime& retime) {
  const double seconds = std::isfinite(job.seconds_left()) ? job.seconds_left() : kSecondsWithoutLimit;
  take_turn(job, seconds * kShareForFirstLook, kShareForFirstLook,
            [&](Job& turn) { grid::solve_rounded(turn, grid::Depth::first_look, retime); });
}

void run_lane(Job& job, Engine engine, const std::optional<grid::Clock>& exact) {
  const bool last = job.lane == job.lanes - 1;
  if (engine == Engine::events) return solve_by_events(job);
  if (exact) {
    if (last && entries_of(job.network, *exact) > kEntriesOfSlowGrid && !job.board.best())
      look_at_rounded_grids(job, retime);
    grid::solve_exactly(job, *exact);
    if (engine == Engine::automatic && !job.over()) solve_by_events(job);
    return;
  }
  if (engine == Engine::automatic) {
    if (last) look_at_rounded_grids(job, retime);
    if (!job.over()) solve_by_events(job);
  }
  if (!job.over()) grid::solve_rounded(job, grid::Depth::thorough, retime);
}

void copy_findings(const Board& from, Board& to) {
  if (const auto best = from.best()) to.offer(*best);
  to.raise_bound(from.bound());
}

}  // namespace

void run_team(Job& job, Engine engine, int threads) {
  const std::optional<grid::Clock> exact = grid::exact_clock(job.network);
  const int lanes = std::min(threads, kMostLanes);
  std::deque<Board> boards;
  std::deque<Job> jobs;
  std::vector<std::function<void()>> work;
  for (int lane = 0; lane < lanes; ++lane) {
    const bool apart = job.work && lane > 0;
    Board& board =
        apart ? boards.emplace_back(*job.network.plant, job.goal, job.board.deadline(), &job.board) : job.board;
    if (apart) copy_findings(job.board, board);
    Job& own = jobs.emplace_back(Job{job.network, job.goal, board, job.seed, lane, lanes, job.until, job.work});
    work.emplace_back([&, lane] {
      run_lane(own, engine, exact);
      if (lane > 0 || !(job.board.optimal() || job.board.infeasible())) return;
      for (Board& other : boards) other.stop();
    });
  }
  run_threads(
      work, [] {}, [&] { job.board.stop(); });
  for (const Board& board : boards) {
    if (!job.board.optimal() && !job.board.infeasible()) copy_findings(board, job.board);
  }
  job.work = jobs.front().work;
}

}  // namespace batchwright::network
