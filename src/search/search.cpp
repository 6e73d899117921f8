#include "search/search.hpp"

#include <cassert>
#include <cmath>
#include <utility>

#include "search/rounds.hpp"

namespace batchwright {

class Search::Walk {
 public:
  Walk(const Problem& problem, Goal goal, std::uint64_t seed, int role)
      : layout(problem), annealing(layout, std::move(goal), seed, role), role_(role) {}

  void run(std::int64_t steps, Board& board) {
    const auto stop = [&] { return board.interrupted(); };
    if (!annealing.build(stop)) return;
    report(board);
    if (steps > 0 && !rounds) {
      rounds.emplace(annealing, role_, left_out);
      report(board);
      if (!rounds->has_full_strategy()) annealing.build_with_care(stop);
    }
    for (std::int64_t step = 0; step < steps && !board.finished(); ++step) {
      progress += progress_of_step;
      rounds->step(progress);
      // Writing a plan out costs about as much as a step, so in a run of gains only some are reported.
      if (step % 16 == 0) report(board);
    }
    if (rounds && (board.interrupted() || progress + progress_of_step / 2 >= 1)) rounds->catch_up();
    report(board);
  }

  search::Layout layout;
  search::Annealing annealing;
  std::optional<search::Rounds> rounds;
  std::string left_out;
  double progress = 0;
  double progress_of_step = 0;

 private:
  void report(Board& board) {
    const double value = annealing.best_value();
    if (value == Board::kInfinity || value >= board.value() - 1e-10 * (1 + std::abs(value))) return;
    Plan plan = search::plan_of(*annealing.best());
    assert(annealing.judge().running() != nullptr ||
           std::abs(annealing.judge().goal().value(totals_of(layout.problem, plan)) - value) <=
               1e-7 * (1 + std::abs(value)));
    board.offer(std::move(plan), value);
  }

  int role_;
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

void Search::adopt(const Plan& plan) {
  walk_->annealing.adopt(plan);
  if (walk_->rounds) walk_->rounds->follow_general();
}

void Search::aim_at(Goal goal) {
  walk_->annealing.aim_at(std::move(goal));
  walk_->rounds.reset();
}

void Search::leave_out(std::string kernel) { walk_->left_out = std::move(kernel); }
void Search::stay_close_to(const Running& running) { walk_->annealing.judge().stay_close_to(running); }
double Search::best_value() const { return walk_->annealing.best_value(); }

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
