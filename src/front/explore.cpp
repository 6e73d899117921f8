#include <algorithm>
#include <cmath>

#include "front/methods.hpp"

namespace batchwright::front {
namespace {

constexpr int kTripsPerRound = 4;  // On each thread.
// A front has stalled when it has not gained for this many rounds, nor in the later half of the run.
constexpr int kLeastPatience = 12;

std::int64_t steps_per_trip(const Survey& survey, int round) {
  const auto batches = static_cast<double>(survey.problem.batches.size());
  return std::llround(std::clamp(8 * batches, 30.0, 500.0) * std::sqrt(1.0 + round));
}

void improve_best(const Survey& survey, Scout& scout, const Values& weights, std::int64_t steps) {
  const auto* best = scout.best_for([&](const Values& values) { return survey.weigh(weights, values); });
  const std::optional<Plan> from = best != nullptr ? std::optional(best->plan()) : std::nullopt;
  scout.pursue(survey.weighted(weights), from ? &*from : nullptr, steps);
}

void push_outwards(const Survey& survey, Scout& scout, std::int64_t steps) {
  improve_best(survey, scout, random_weights(scout, survey.tradeoff.size()), steps);
}

/// Goes from any point to do better in one objective, at the least price in the others. That reaches the hollow parts
/// of a front, where no weighted sum has its optimum.
void step_aside(const Survey& survey, Scout& scout, std::int64_t steps) {
  const Archive::Point& point = survey.archive.points()[scout.below(survey.archive.size())];
  const std::size_t bettered = scout.below(survey.tradeoff.size());
  Values weights = random_weights(scout, survey.tradeoff.size());
  weights[bettered] = 0.001;
  Goal goal = survey.weighted(weights);
  if (point.values[bettered] > survey.extent().least[bettered]) {
    const double most = point.values[bettered] - 1e-6 * survey.extent().range(static_cast<int>(bettered));
    goal.limits.push_back({{survey.tradeoff.objectives[bettered]}, most});
  }
  const Plan from = point.plan();
  scout.pursue(goal, &from, steps);
}

}  // namespace

void find_anchors(Survey& survey) {
  const std::int64_t steps = steps_per_trip(survey, 0);
  survey.share_out(survey.tradeoff.size(), [&](int objective, Scout& scout) {
    scout.pursue({{survey.tradeoff.objectives[objective]}, survey.tradeoff.limits}, nullptr, steps);
  });
  survey.share_out(survey.tradeoff.size() + 1, [&](int objective, Scout& scout) {
    const Values weights = objective < survey.tradeoff.size() ? favouring(objective) : Values{1, 1, 1};
    improve_best(survey, scout, weights, steps);
  });
}

void explore(Survey& survey, bool until_stalled, Board::Instant until) {
  int last_gain = 0;
  for (int round = 0; !survey.over() && std::chrono::steady_clock::now() < until; ++round) {
    const std::int64_t gains = survey.gains();
    const std::int64_t steps = steps_per_trip(survey, round);
    survey.share_out(kTripsPerRound * survey.threads, [&](int, Scout& scout) {
      (survey.archive.empty() || scout.share() < 0.6 ? push_outwards : step_aside)(survey, scout, steps);
    });
    if (survey.gains() > gains) last_gain = round;
    if (until_stalled && round - last_gain > std::max(kLeastPatience, last_gain)) break;
  }
}

}  // namespace batchwright::front
