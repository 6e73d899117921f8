#include <algorithm>
#include <cmath>

#include "front/gaps.hpp"
#include "front/methods.hpp"
#include "line/parallel.hpp"
#include "solve/optimise.hpp"

// Each gap that the archive leaves is one epsilon-constraint problem. It is either proven empty, or yields a point that
// splits it. No step size is involved: "below" is by the margin of a tie.

namespace batchwright::front {
namespace {

// Under a work limit, each box counts for so many steps.
constexpr std::int64_t kStepsPerBox = 200;

/// Limits and bounds have a small absolute tolerance. An objective with tiny values, as some impact categories have, is
/// multiplied by this power of ten to be well clear of it.
double magnifier_of(const Extent& extent, int objective) {
  const double size = std::max(std::abs(extent.least[objective]), std::abs(extent.most[objective]));
  return size > 0 && size < 1 ? std::pow(10, -std::floor(std::log10(size))) : 1;
}

/// By a few ties, since a limit is lenient by one.
double strictly_under(double value) { return value - 3 * kTie * std::abs(value) - 1e-10; }

struct Outcome {
  std::optional<Archive::Point> point;
  double bound = -Board::kInfinity;
};

Attempt attempt_within(const Survey& survey, Engine engine, int threads) {
  Attempt attempt{survey.effort, engine};
  attempt.effort.threads = threads;
  attempt.effort.on_update = [&survey](const Update&) { return !survey.board.interrupted(); };
  return attempt;
}

/// The plan with no needless waiting, and no worse in any objective.
Archive::Point tidied_point(const Survey& survey, const Plan& plan) {
  const Values values = survey.tradeoff.values_of(totals_of(survey.problem, plan));
  Goal goal = survey.weighted({1, 1, 1});
  for (int index = 0; index < survey.tradeoff.size(); ++index) {
    goal.limits.push_back({{survey.tradeoff.objectives[index]}, values[index]});
  }
  Plan tidied = tidy(survey.problem, goal, plan);
  const Values after = survey.tradeoff.values_of(totals_of(survey.problem, tidied));
  return point_of(after, std::move(tidied));
}

Outcome search_box(const Survey& survey, const Values& corner, int minimised, Board::Instant until) {
  const Extent extent = survey.archive.extent();
  Goal goal{{}, survey.tradeoff.limits};
  for (int index = 0; index < survey.tradeoff.size(); ++index) {
    const double magnifier = magnifier_of(extent, index);
    Term term = survey.tradeoff.objectives[index];
    term.weight *= magnifier;
    if (index == minimised) goal.terms.push_back(term);
    if (!std::isinf(corner[index])) goal.limits.push_back({{term}, strictly_under(corner[index] * magnifier)});
  }
  Board board(std::min(until, survey.board.deadline()));
  optimise(survey.problem, goal, board, attempt_within(survey, Engine::cpsat, 1));
  Outcome outcome{.bound = board.bound() / magnifier_of(extent, minimised)};
  if (const auto plan = board.best().plan) outcome.point = tidied_point(survey, *plan);
  return outcome;
}

}  // namespace

bool close_gaps(Survey& survey, Board::Instant until) {
  if (survey.problem.history) return false;
  const auto& objectives = survey.tradeoff.objectives;
  const auto is_ratio = [](const Term& term) { return term.metric.is_ratio(); };
  const auto minimised = static_cast<int>(std::ranges::min_element(objectives, {}, is_ratio) - objectives.begin());
  std::int64_t steps = 0;
  const auto must_stop = [&] {
    return steps > survey.effort.work_limit.value_or(steps) || survey.board.interrupted() ||
           std::chrono::steady_clock::now() >= until;
  };

  Gaps gaps(survey.tradeoff.size());
  for (const Archive::Point& point : survey.archive.points()) {
    if (must_stop()) return false;
    gaps.split_at(point.values);
  }
  bool proven = true;
  while (!gaps.corners().empty() && !must_stop()) {
    // The oldest boxes, from all over the list: they tend to be the largest, and far from each other.
    std::vector<Values> boxes(std::min<std::size_t>(survey.threads, gaps.corners().size()));
    for (std::size_t index = 0; index < boxes.size(); ++index) {
      boxes[index] = gaps.corners()[index * gaps.corners().size() / boxes.size()];
    }
    steps += kStepsPerBox;
    std::vector<Outcome> outcomes(boxes.size());
    in_parallel(static_cast<int>(boxes.size()),
                [&](int index) { outcomes[index] = search_box(survey, boxes[index], minimised, until); });

    for (std::size_t index = 0; index < boxes.size(); ++index) {
      Outcome& outcome = outcomes[index];
      Values empty = boxes[index];
      empty[minimised] = std::min(empty[minimised], outcome.bound);
      gaps.close(empty);
      if (!outcome.point) continue;
      gaps.split_at(outcome.point->values);
      if (!survey.archive.covers(outcome.point->values)) survey.archive.insert(std::move(*outcome.point));
    }
    survey.publish();
    for (const Values& box : boxes) {
      if (std::ranges::find(gaps.corners(), box) == gaps.corners().end()) continue;
      if (survey.effort.work_limit) return false;
      proven = false;
      gaps.close(box);
    }
  }
  return proven && gaps.corners().empty();
}

bool proves_infeasible(Survey& survey) {
  Board board(survey.board.deadline());
  Attempt attempt = attempt_within(survey, Engine::automatic, survey.threads);
  attempt.effort.on_update = [&](const Update& update) {
    return !survey.board.interrupted() && (!update.best || survey.effort.work_limit);
  };
  optimise(survey.problem, {{survey.tradeoff.objectives.front()}, survey.tradeoff.limits}, board, attempt);
  if (const auto plan = board.best().plan) survey.archive.insert(tidied_point(survey, *plan));
  survey.publish();
  return board.infeasible();
}

}  // namespace batchwright::front
