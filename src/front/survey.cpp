#include "front/survey.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "line/parallel.hpp"
#include "solve/optimise.hpp"

namespace batchwright::front {
namespace {

// Of each objective's range: less than shows in a plot.
constexpr double kVisible = 0.003;

}  // namespace

Archive::Point point_of(const Values& values, Plan plan) {
  return {values, [kept = std::make_shared<const Plan>(std::move(plan))] { return *kept; }};
}

Values favouring(int objective) {
  Values weights{0.002, 0.002, 0.002};
  weights[objective] = 1;
  return weights;
}

Values random_weights(Scout& scout, int objectives) {
  if (scout.share() < 0.25) return favouring(static_cast<int>(scout.below(objectives)));
  Values weights{};
  for (int index = 0; index < objectives; ++index) weights[index] = 0.002 - std::log(1 - scout.share());
  return weights;
}

Scout::Scout(const Survey& survey, int number)
    : survey_(survey),
      search_(survey.problem, survey.weighted({1, 1, 1}), survey.effort.seed, number),
      random_(survey.effort.seed * 1'000'003 + number),
      steps_left_(survey.effort.work_limit.value_or(std::numeric_limits<std::int64_t>::max())) {
  search_.observe([this](const Totals& totals, const std::function<Plan()>& plan) { see(totals, plan); });
}

void Scout::see(const Totals& totals, const std::function<Plan()>& plan) {
  if (!survey_.tradeoff.allows(totals)) return;
  const Values values = survey_.tradeoff.values_of(totals);
  if (is_new(values)) keep(point_of(values, plan()));
  last_seen_ = values;
}

void Scout::pursue(const Goal& goal, const Plan* from, std::int64_t steps) {
  steps = std::min(steps, steps_left_);
  steps_left_ -= steps;
  search_.aim_at(goal);
  if (from != nullptr) search_.adopt(*from);
  search_.run(steps, survey_.board);
}

std::optional<Values> Scout::evaluate(const Plan& plan) {
  --steps_left_;
  last_seen_.reset();
  search_.adopt(plan);
  return last_seen_;
}

const Archive::Point* Scout::best_for(const std::function<double(const Values&)>& rank) const {
  const Archive::Point* best = nullptr;
  double least = Board::kInfinity;
  for (const Archive* archive : {&survey_.archive, &found_}) {
    for (const Archive::Point& point : archive->points()) {
      if (const double own = rank(point.values); own < least) best = &point, least = own;
    }
  }
  return best;
}

bool Scout::is_new(const Values& values) const { return !found_.covers(values) && !survey_.archive.covers(values); }

bool Scout::take_step() {
  if (exhausted()) return false;
  --steps_left_;
  return true;
}

bool Scout::exhausted() const { return steps_left_ <= 0 || survey_.board.interrupted(); }

Survey::Survey(const Problem& compiled, Tradeoff objectives, const Effort& allowed, Board& stop)
    : problem(compiled), tradeoff(std::move(objectives)), effort(allowed), threads(threads_of(allowed)), board(stop) {
  scouts_.resize(threads);
}

void Survey::share_out(int jobs, const std::function<void(int, Scout&)>& job) {
  if (!archive.empty()) extent_ = archive.extent();
  std::atomic<int> untaken = threads;
  in_parallel(std::min(jobs, threads), [&](int thread) {
    if (!scouts_[thread]) scouts_[thread] = std::make_unique<Scout>(*this, thread);
    for (int index = thread; index < jobs && !scouts_[thread]->exhausted();) {
      job(index, *scouts_[thread]);
      index = effort.work_limit ? index + threads : untaken++;
    }
  });
  for (const std::unique_ptr<Scout>& scout : scouts_) {
    if (scout) take_finds(*scout);
  }
  if (!archive.empty()) extent_ = archive.extent();
  publish();
}

void Survey::take_finds(Scout& scout) {
  for (const Archive::Point& point : scout.found_.points()) {
    Values worse = point.values;
    for (int index = 0; index < tradeoff.size(); ++index) worse[index] += kVisible * extent_.range(index);
    gains_ += archive.covers(worse) ? 0 : 1;
  }
  finds_ += static_cast<std::int64_t>(archive.merge(std::exchange(scout.found_, {})));
}

bool Survey::over() const {
  return board.interrupted() ||
         std::ranges::any_of(scouts_, [](const auto& scout) { return scout && scout->exhausted(); });
}

Goal Survey::weighted(const Values& weights) const {
  Goal goal = tradeoff.together();
  for (int index = 0; index < tradeoff.size(); ++index)
    goal.terms[index].weight *= weights[index] / extent_.range(index);
  return goal;
}

double Survey::weigh(const Values& weights, const Values& values) const {
  double sum = 0;
  for (int index = 0; index < tradeoff.size(); ++index) sum += weights[index] * values[index] / extent_.range(index);
  return sum;
}

}  // namespace batchwright::front
