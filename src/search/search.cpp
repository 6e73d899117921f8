#include "search/search.hpp"

#include <cassert>
#include <cmath>
#include <utility>

#include "search/annealing.hpp"

namespace batchwright {

class Search::Walk {
 public:
  Walk(const Problem& problem, Goal goal, std::uint64_t seed, int role)
      : layout(problem), annealing(layout, std::move(goal), seed, role) {}

  void run(std::int64_t steps, Board& board) {
    if (!annealing.build([&] { return board.interrupted(); })) return;
    for (std::int64_t step = 0; step < steps && !board.interrupted(); ++step) {
      // Writing a plan out costs about as much as a step, so in a run of gains only some are reported.
      if (step % 16 == 0) report(board);
      if (board.optimal() || board.infeasible()) break;
      annealing.step();
    }
    report(board);
  }

  [[nodiscard]] double best_value() const {
    return annealing.best() != nullptr && annealing.best_score().valid() ? annealing.best_score().value
                                                                         : Board::kInfinity;
  }

  search::Layout layout;
  search::Annealing annealing;

 private:
  void report(Board& board) {
    const double value = best_value();
    if (value >= board.value() - 1e-10 * (1 + std::abs(value)) || value == Board::kInfinity) return;
    Plan plan = plan_of(*annealing.best());
    assert(annealing.judge().running() != nullptr ||
           std::abs(annealing.judge().goal().value(totals_of(layout.problem, plan)) - value) <=
               1e-7 * (1 + std::abs(value)));
    board.offer(std::move(plan), value);
  }
};

Search::Search(const Problem& problem, Goal goal, std::uint64_t seed, int role)
    : walk_(std::make_unique<Walk>(problem, std::move(goal), seed, role)) {}
Search::Search(Search&& other) noexcept = default;
Search::~Search() = default;

void Search::run(std::int64_t steps, Board& board) { walk_->run(steps, board); }
void Search::adopt(const Plan& plan) { walk_->annealing.adopt(plan); }
void Search::aim_at(Goal goal) { walk_->annealing.aim_at(std::move(goal)); }
void Search::stay_close_to(const Running& running) { walk_->annealing.judge().stay_close_to(running); }
double Search::best_value() const { return walk_->best_value(); }

void Search::observe(Observer seen) {
  walk_->annealing.observer = std::move(seen);
  walk_->annealing.judge().count_everything();
}

std::optional<Search::Attempt> Search::best_attempt() const {
  const search::Score& score = walk_->annealing.best_score();
  if (walk_->annealing.best() == nullptr || score.missing > 0) return std::nullopt;
  // Values are cut to the precision at which they count as equal.
  return Attempt{plan_of(*walk_->annealing.best()),
                 {static_cast<double>(score.clashes), score.strain, score.excess, score.over,
                  std::round(score.value * 1e7), score.change, score.guide}};
}

}  // namespace batchwright
