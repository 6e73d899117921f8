#include "network/grid/grid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "network/grid/formulation.hpp"
#include "network/grid/slice.hpp"
#include "network/grid/windows.hpp"

namespace batchwright::network::grid {
namespace {

using linear::Outcome;

constexpr int kNodesAtFirst = 200;
constexpr double kSecondsAtFirst = 2;
/// Each round gives the whole model so many times more than the last.
constexpr int kGrowth = 4;
constexpr int kLastRound = 10;
/// A rounded grid is not worth solving more closely than it is to the plant.
constexpr double kGapWhenRounded = 2e-3;
/// Of the turn of a first look, once there is a schedule.
constexpr double kShareWithSchedule = 0.4;

/// One grid, and the best that has been found on it.
class GridSearch {
 public:
  GridSearch(
      Job& job, const Clock& clock, std::function<void()> on_schedule = [] {})
      : job_(job),
        on_schedule_(std::move(on_schedule)),
        grid_(formulate(job.network, job.goal, clock)),
        windows_(job, grid_, [this](const std::vector<double>& values) { offer(values); }) {}

  [[nodiscard]] bool is_long() const { return windows_.worthwhile(); }
  [[nodiscard]] const std::optional<Plan>& best() const { return best_; }

  /// Returns whether the grid has nothing more to give.
  bool solve_whole(Try how) {
    how.proves = grid_.clock.exact;
    if (!grid_.clock.exact) how.gap = kGapWhenRounded;
    // A rounded grid seldom beats a schedule that has been retimed, though its own may once it has been.
    how.must_improve = grid_.clock.exact;
    if (!counted_) counted_ = with_run_counts(grid_);
    Answer answer = job_.pursue(*counted_, grid_.totals, how, [&](const std::vector<double>& values) {
      if (!how.relaxed && offer(values)) found_whole_ = values;
    });
    return answer.outcome == Outcome::infeasible || (answer.outcome == Outcome::optimal && !how.relaxed);
  }

  /// The first call builds a schedule as well.
  void improve(int patience) {
    if (!rolled_ && is_long()) windows_.roll();
    rolled_ = true;
    catch_up();
    if (patience > 0 && !job_.over()) windows_.repair(patience, [this] { catch_up(); });
  }

 private:
  /// Has the windows go on from a better schedule than their own, if one has been found that fits the grid.
  void catch_up() {
    if (grid_.clock.exact && job_.board.value() < std::min(value_, adopted_)) {
      adopted_ = job_.board.value();
      windows_.adopt(to_plan(job_.network, *job_.board.best()));
    } else if (!found_whole_.empty()) {
      found_whole_.resize(grid_.columns.size());
      windows_.adopt(std::exchange(found_whole_, {}));
    }
  }
  /// Returns whether it is the best on this grid so far.
  bool offer(const std::vector<double>& values) {
    Plan plan = plan_of(grid_, values);
    std::optional<double> value = job_.offer(plan);
    if (!value) {
      plan = plan_of(grid_, polished(values));
      value = job_.offer(plan);
    }
    if (!value || *value >= value_) return false;
    value_ = *value;
    best_ = std::move(plan);
    found_whole_.clear();
    on_schedule_();
    return true;
  }

  /// A choice that is within the solver's tolerance of 0 lets a little through. With the choices fixed it cannot.
  std::vector<double> polished(std::vector<double> values) {
    linear::Model model = grid_.model;
    job_.goal.impose_limits(model, grid_.totals);
    std::vector<Fate> fates(model.columns.size(), Fate::free);
    for (std::size_t column = 0; column < grid_.columns.size(); ++column) {
      if (model.columns[column].integral) fates[column] = Fate::fixed;
    }
    const Slice slice(model, fates, values);
    const Answer answer = job_.minimise(slice.model(), slice.narrowed(job_.goal.minimised(grid_.totals).top), {});
    return answer.values.empty() ? std::move(values) : slice.widened(answer.values);
  }

  Job& job_;
  const std::function<void()> on_schedule_;
  const Formulation grid_;
  Windows windows_;
  std::optional<linear::Model> counted_;
  std::optional<Plan> best_;
  double value_ = kInfinity;
  double adopted_ = kInfinity;       // The board's value when its schedule was last taken over.
  std::vector<double> found_whole_;  // The best solution, if the windows have not seen it.
  bool rolled_ = false;
};

Try effort_in(int round) {
  if (round >= kLastRound) return {};
  int times = 1;
  for (int count = 0; count < round; ++count) times *= kGrowth;
  return {.nodes = kNodesAtFirst * times, .seconds = kSecondsAtFirst * times};
}

/// Grids that round times up, from coarse to fine.
class RoundedGrids {
 public:
  RoundedGrids(Job& job, Depth depth, const Retime& retime)
      : job_(job), turn_(job), depth_(depth), retime_(retime), first_work_(job.work.value_or(0)) {
    if (std::isfinite(job.seconds_left())) soon_ = from_now(job.seconds_left() * kShareWithSchedule);
  }

  void run() {
    const std::vector<Clock> clocks = rounded_clocks(job_.network);
    const bool thorough = depth_ == Depth::thorough;
    bool gained = true;
    for (int round = 0; gained && round < (thorough ? kLastRound : 1); ++round) {
      gained = false;
      for (std::size_t index = 0; index < clocks.size() && !turn_.over(); ++index) {
        if (try_clock(clocks[index], round)) {
          gained = true;
        } else if (index > (thorough ? 1 : 0) && job_.board.best()) {
          break;
        }
      }
    }
    job_.spend(first_work_ - work_given_up_ - turn_.work.value_or(0));
  }

 private:
  /// A first look has its whole turn only for as long as there is no schedule.
  void shorten_turn() {
    if (depth_ != Depth::first_look || !job_.board.best() || std::exchange(shortened_, true)) return;
    turn_.until = std::min(turn_.until, soon_);
    work_given_up_ = static_cast<std::int64_t>(static_cast<double>(first_work_) * (1 - kShareWithSchedule));
    turn_.spend(work_given_up_);
  }

  /// Returns whether it gained.
  bool try_clock(const Clock& clock, int round) {
    shorten_turn();
    const double before = job_.board.value();
    GridSearch search(turn_, clock, [this] { shorten_turn(); });
    const auto retime_best = [&] {
      if (search.best()) retime_(job_, *search.best());
    };
    if (search.is_long()) {
      search.improve(0);
      retime_best();
    }
    if (search.is_long() || !search.solve_whole(effort_in(round))) search.improve(1 + round);
    retime_best();
    return job_.board.value() < before - (std::isfinite(before) ? 100 * tolerance_at(before) : 0);
  }

  Job& job_;
  Job turn_;  // For the grids. Retiming goes on the job itself, so that it is done even when the turn is over.
  const Depth depth_;
  const Retime& retime_;
  const std::int64_t first_work_;
  std::int64_t work_given_up_ = 0;
  Instant soon_ = Instant::max();
  bool shortened_ = false;
};

}  // namespace

void solve_exactly(Job& job, const Clock& clock) {
  GridSearch search(job, clock);
  // Under a work limit the lanes share nothing, and a bound is of little use without a schedule.
  const bool alone = job.lanes == 1 || (job.lane == 0 && job.work && search.is_long());
  if (job.lane == 0 && !alone) {
    if (search.is_long() && search.solve_whole({.relaxed = true})) return;
    // A second solve starts with the others' best as its cutoff.
    if (search.is_long() || !search.solve_whole(effort_in(1))) search.solve_whole({});
    return;
  }
  Try quick = effort_in(0);
  quick.brief = true;
  if (!search.is_long() && search.solve_whole(quick)) return;
  search.improve(0);
  if (alone && search.is_long() && search.solve_whole({.seconds = job.seconds_left() / 4, .relaxed = true})) return;
  for (int round = 0; !job.over(); ++round) {
    if (search.is_long() || round > 0) search.improve(1 + round);
    if (search.solve_whole(effort_in(alone ? round + 1 : round))) return;
  }
}

void solve_rounded(Job& job, Depth depth, const Retime& retime) { RoundedGrids(job, depth, retime).run(); }

}  // namespace batchwright::network::grid
