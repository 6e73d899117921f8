#include "line/line.hpp"

#include <algorithm>

#include "line/descent.hpp"

namespace batchwright {

LineFit line_fit(const Problem& problem, const Goal& goal) {
  const auto model = line::model_of(problem, goal);
  if (!model) return LineFit::none;
  return model->arcs <= 10'000'000 ? LineFit::quick : LineFit::slow;
}

bool solve_line(const Problem& problem, const Goal& goal, Board& board, const LineLimits& limits) {
  constexpr std::size_t kFirstWidth = 16;
  const auto model = line::model_of(problem, goal);
  if (!model) return false;
  line::Budget budget(board, limits);
  line::Descent descent(model, goal, budget);
  const std::size_t widest = line::widest_beam(*model, limits.bytes);
  for (std::size_t width = std::min(kFirstWidth, widest); !budget.spent(); width = std::min(4 * width, widest)) {
    const double before = descent.value();
    const bool whole = descent.step(width);
    if (descent.value() < before) {
      Plan plan = descent.best()();
      const double value = goal.value(totals_of(problem, plan));
      board.offer(std::move(plan), value);
    }
    if (problem.faithful()) board.raise_bound(std::min(descent.bound(), board.value()));
    if (descent.bound() >= descent.value()) return true;
    if (whole || (width == widest && descent.value() == before)) break;
    if (width == kFirstWidth) descent.divide();
  }
  return descent.best() && board.meets_bound(descent.value());
}

}  // namespace batchwright
