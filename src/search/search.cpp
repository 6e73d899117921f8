#include "search/search.hpp"

#include <cassert>
#include <cmath>
#include <utility>

#include "search/annealing.hpp"
#include "search/strategy.hpp"

namespace batchwright {

/// The general search and, where the plant has one, a faster strategy. They take turns.
class Search::Walk {
 public:
  Walk(const Problem& problem, Goal goal, std::uint64_t seed, int role)
      : layout(problem), annealing(layout, std::move(goal), seed, role), role_(role) {}

  void run(std::int64_t steps, Board& board) {
    if (!annealing.build([&] { return board.interrupted(); })) return;
    report(board);
    if (steps > 0 && !chosen_) choose_strategy();
    for (std::int64_t step = 0; step < steps && !board.finished(); ++step) {
      if (strategy_ != nullptr && strategy_has_turn()) {
        strategy_->step();
        if (++unheard_steps_ >= steps_between_proposals()) hear_proposal();
      } else {
        annealing.step();
      }
      // Writing a plan out costs about as much as a step, so in a run of gains only some are reported.
      if (step % 16 == 0) report(board);
    }
    if (unheard_steps_ > 0 && board.interrupted()) hear_proposal();
    report(board);
  }

  void adopt(const Plan& plan) {
    annealing.adopt(plan);
    if (strategy_ != nullptr && annealing.best_score().missing == 0)
      strategy_->adopt(search::plan_of(*annealing.best()));
  }

  void aim_at(Goal goal) {
    annealing.aim_at(std::move(goal));
    strategy_.reset();
    chosen_ = false;
  }

  [[nodiscard]] double best_value() const {
    return annealing.best() != nullptr && annealing.best_score().valid() ? annealing.best_score().value
                                                                         : Board::kInfinity;
  }

  search::Layout layout;
  search::Annealing annealing;

 private:
  void choose_strategy() {
    chosen_ = true;
    if (annealing.judge().running() != nullptr || annealing.best_score().missing > 0) return;
    const Problem& problem = layout.problem;
    const Goal& goal = annealing.judge().goal();
    strategy_ = search::line_strategy(problem, goal, annealing.dice(), role_);
    if (strategy_ != nullptr) return;
    // Where both of the others apply, the threads share them out; with changeovers the list does better.
    if (role_ % 2 == 1 && problem.tables.empty()) strategy_ = search::tabu_strategy(problem, goal, annealing.dice());
    if (strategy_ == nullptr) strategy_ = search::flow_strategy(problem, goal, annealing.dice(), role_);
    if (strategy_ == nullptr) strategy_ = search::tabu_strategy(problem, goal, annealing.dice());
    if (strategy_ != nullptr) strategy_->adopt(search::plan_of(*annealing.best()));
  }

  bool strategy_has_turn() {
    // A step of the general search grows with the plant, and one of a strategy does not.
    const double general_step = std::max(1.0, layout.batch_visits / 400.0);
    if (credit_ >= general_step) {
      credit_ -= general_step;
      return false;
    }
    credit_ += strategy_->general_share();
    return true;
  }

  [[nodiscard]] int steps_between_proposals() const { return 16 + layout.batch_visits / 50; }

  void hear_proposal() {
    unheard_steps_ = 0;
    if (const auto plan = strategy_->proposal(best_value())) annealing.adopt(*plan);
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
  bool chosen_ = false;
  std::unique_ptr<search::Strategy> strategy_;
  int unheard_steps_ = 0;
  double credit_ = 0;
};

Search::Search(const Problem& problem, Goal goal, std::uint64_t seed, int role)
    : walk_(std::make_unique<Walk>(problem, std::move(goal), seed, role)) {}
Search::Search(Search&& other) noexcept = default;
Search::~Search() = default;

void Search::run(std::int64_t steps, Board& board) { walk_->run(steps, board); }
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
