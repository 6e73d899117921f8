#include "search/search.hpp"

#include <cassert>
#include <cmath>
#include <utility>

#include "search/annealing.hpp"
#include "search/strategy.hpp"
#include "search/window_sweep.hpp"

namespace batchwright {
namespace {

/// In steps.
constexpr double kFirstRound = 200;
constexpr double kFirstRoundForEachBatch = 2;

}  // namespace

/// The general search, alone or in rounds with a faster strategy: the strategy has its turn, and the general search
/// goes on from what it found.
class Search::Walk {
 public:
  Walk(const Problem& problem, Goal goal, std::uint64_t seed, int role)
      : layout(problem),
        annealing(layout, std::move(goal), seed, role),
        role_(role),
        rounds_(kFirstRound + kFirstRoundForEachBatch * layout.batches(), Board::kInfinity) {}

  void run(std::int64_t steps, Board& board) {
    if (!annealing.build([&] { return board.interrupted(); })) return;
    report(board);
    if (steps > 0 && !chosen_) choose_strategies();
    for (std::int64_t step = 0; step < steps && !board.finished(); ++step) {
      progress += progress_of_step;
      take_step();
      // Writing a plan out costs about as much as a step, so in a run of gains only some are reported.
      if (step % 16 == 0) report(board);
    }
    if (unheard_steps_ > 0 && (board.interrupted() || progress + progress_of_step / 2 >= 1))
      hear_proposal(best_value());
    report(board);
  }

  void adopt(const Plan& plan) {
    annealing.adopt(plan);
    if (windows_ != nullptr) windows_->drop_window();
    if (strategy_ != nullptr && annealing.best_score().missing == 0)
      strategy_->adopt(search::plan_of(*annealing.best()));
  }

  void aim_at(Goal goal) {
    annealing.aim_at(std::move(goal));
    strategy_.reset();
    windows_.reset();
    rounds_.restart();
    chosen_ = false;
  }

  [[nodiscard]] double best_value() const {
    return annealing.best() != nullptr && annealing.best_score().valid() ? annealing.best_score().value
                                                                         : Board::kInfinity;
  }

  search::Layout layout;
  search::Annealing annealing;
  double progress = 0;
  double progress_of_step = 0;

 private:
  void choose_strategies() {
    chosen_ = true;
    approximate_ = search::has_floor_rules_beyond_hours(layout.problem);
    strategy_gained_ = true;
    trust_ = 1;
    if (annealing.judge().running() != nullptr || annealing.best_score().missing > 0) return;
    windows_ = search::WindowSweep::of(annealing);

    strategy_ = search::strategy_for(layout.problem, annealing.judge().goal(), annealing.dice(), role_);
    if (strategy_ != nullptr) strategy_->adopt(search::plan_of(*annealing.best()));
  }

  void take_step() {
    if (strategy_ == nullptr) return step_generally(progress);
    // A step over the whole plant grows with it, and the others do not.
    const double size = strategy_runs_ || windows_ != nullptr ? 1 : std::max(1.0, layout.batch_visits / 400.0);
    if (rounds_.advance(progress, size)) {
      if (approximate_ && !std::exchange(strategy_gained_, false)) trust_ /= 2;
      strategy_runs_ = true;
      strategy_->begin_turn();
    }
    const double share = trust_ * strategy_->share();
    if (strategy_runs_ && rounds_.phase() > share) hand_over();
    if (!strategy_runs_) return step_generally((rounds_.phase() - share) / (1 - share));
    strategy_->step(rounds_.phase() / share);
    if (++unheard_steps_ >= 16 + layout.batch_visits / 50) hear_proposal(best_value());
  }

  void step_generally(double phase) {
    if (windows_ != nullptr && annealing.current_score().valid()) return windows_->step();
    annealing.step(phase);
  }

  /// The strategy's new best is taken up even if the general search has done better from an earlier one.
  void hand_over() {
    strategy_runs_ = false;
    annealing.begin_turn();
    hear_proposal(approximate_ ? best_value() : Board::kInfinity);
    if (approximate_ || !annealing.current_score().valid()) annealing.begin_turn();
    if (windows_ != nullptr) windows_->drop_window();
  }

  void hear_proposal(double to_beat) {
    unheard_steps_ = 0;
    const std::optional<Plan> plan = strategy_->proposal(to_beat);
    if (!plan) return;
    const double before = best_value();
    annealing.adopt(*plan);
    if (windows_ != nullptr) windows_->drop_window();
    strategy_gained_ = strategy_gained_ || best_value() < before;
  }

  void report(Board& board) {
    const double value = best_value();
    if (value == Board::kInfinity || value >= board.value() - 1e-10 * (1 + std::abs(value))) return;
    Plan plan = search::plan_of(*annealing.best());
    assert(annealing.judge().running() != nullptr ||
           std::abs(annealing.judge().goal().value(totals_of(layout.problem, plan)) - value) <=
               1e-7 * (1 + std::abs(value)));
    board.offer(std::move(plan), value);
  }

  int role_;
  search::Cycles rounds_;
  bool chosen_ = false;
  std::unique_ptr<search::WindowSweep> windows_;
  std::unique_ptr<search::Strategy> strategy_;
  int unheard_steps_ = 0;
  bool strategy_runs_ = false;
  bool approximate_ = false;  // The strategy leaves out some of the plant's rules.
  bool strategy_gained_ = false;
  double trust_ = 1;  // The part of its share that it gets. An approximate one loses half in a round with no gain.
};

Search::Search(const Problem& problem, Goal goal, std::uint64_t seed, int role)
    : walk_(std::make_unique<Walk>(problem, std::move(goal), seed, role)) {}
Search::Search(Search&& other) noexcept = default;
Search::~Search() = default;

void Search::run(std::int64_t steps, Board& board) { walk_->run(steps, board); }
void Search::pace(double progress, double for_each_step) {
  walk_->progress = progress;
  walk_->progress_of_step = for_each_step;
}

void Search::adopt(const Plan& plan) { walk_->adopt(plan); }
void Search::aim_at(Goal goal) { walk_->aim_at(std::move(goal)); }
void Search::stay_close_to(const Running& running) { walk_->annealing.judge().stay_close_to(running); }
double Search::best_value() const { return walk_->best_value(); }

void Search::observe(Observer seen) {
  walk_->annealing.observer = std::move(seen);
  walk_->annealing.judge().count_everything();
}

std::optional<Search::Attempt> Search::best_attempt() const {
  const search::Score& score = walk_->annealing.best_score();
  if (walk_->annealing.best() == nullptr || score.missing > 0) return std::nullopt;
  return Attempt{search::plan_of(*walk_->annealing.best()),
                 score.clashes,
                 score.strain,
                 score.excess + score.over,
                 score.value,
                 score.change};
}

}  // namespace batchwright
