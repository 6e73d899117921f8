#include "flexible/levels.hpp"

#include <algorithm>

#include "flexible/chosen_times.hpp"
#include "flexible/clocks.hpp"
#include "problem/compile_steps.hpp"

namespace batchwright::flexible {
namespace {

constexpr Tick kFewestTicksInRange = 16;
constexpr std::int64_t kStepsBetweenLooks = 128;

}  // namespace

Problem compile_for_levels(const Job& job) {
  if (job.problem.history) return job.problem;
  const Clock plain = find_clock(job.plant);
  const std::int64_t most = parts_in(plain, job.problem.clock);
  Tick narrowest = kNever;
  for (const Tariff& tariff : job.tariffs.all()) narrowest = std::min(narrowest, tariff.longest - tariff.shortest);
  std::int64_t parts = 1;
  while (parts < most && narrowest / (most / parts) < kFewestTicksInRange) parts *= 10;
  return compile(job.plant, job.metrics, divided(plain, parts));
}

Goal with_price_of_time(Goal goal, double price) {
  if (price > 0) goal.terms.push_back({{Metric::makespan}, price});
  return goal;
}

std::vector<Tick> mean_times(const Job& job, const Plan& plan, std::vector<Tick> otherwise) {
  std::vector<Tick> sums(otherwise.size());
  std::vector<Tick> counts(otherwise.size());
  for_each_chosen_time(job.tariffs, job.problem, plan, [&](int /*task*/, const Tariff& tariff, Tick time) {
    sums[tariff.index] += time;
    ++counts[tariff.index];
  });
  for (std::size_t index = 0; index < sums.size(); ++index) {
    if (counts[index] > 0) otherwise[index] = sums[index] / counts[index];
  }
  return otherwise;
}

Levels::Levels(const Job& job, const Problem& coarse, std::uint64_t seed, int role)
    : job_(job), coarse_(coarse), seed_(seed), role_(role) {}

void Levels::restart(const std::vector<Tick>& times, double price_of_time, const Plan* from) {
  search_.reset();
  fixed_ = std::make_unique<Problem>(job_.tariffs.fixed_at(coarse_, times));
  const bool counts_fixed = std::ranges::all_of(fixed_->batches, &ProblemBatch::required);
  Goal goal = with_price_of_time(job_.goal, counts_fixed ? price_of_time : price_of_time / 2);
  // Retiming will meet the horizon, and a shorter sequence leaves it more to spend. The fast strategies need no more.
  if (counts_fixed && price_of_time > 0) fixed_->horizon = kNever;
  const bool length_pays =
      price_of_time > 0 || goal.involves(Metric::profitability) || goal.involves(Metric::productivity);
  if (counts_fixed && length_pays && goal.limits.empty() && job_.running == nullptr && (restarts_ + role_) % 2 == 0) {
    goal = Goal::best({Metric::makespan});
  }
  start(std::move(goal), from);
}

void Levels::restart_hopefully(const Plan* from) {
  search_.reset();
  fixed_ = std::make_unique<Problem>(coarse_);
  start(job_.goal, from);
}

void Levels::start(Goal goal, const Plan* from) {
  reported_.reset();
  search_.emplace(*fixed_, std::move(goal), seed_ + restarts_++, role_);
  if (job_.running != nullptr) search_->stay_close_to(*job_.running);
  if (from != nullptr) search_->adopt(rescaled(*from, job_.problem.clock, coarse_.clock));
}

std::optional<Plan> Levels::run(std::int64_t steps, const Board& board) {
  Board own(board.deadline());
  for (std::int64_t left = steps; left > 0 && !board.interrupted(); left -= kStepsBetweenLooks)
    search_->run(std::min(left, kStepsBetweenLooks), own);
  std::optional<Search::Attempt> best = search_->best_attempt();
  if (!best || (reported_ && best->rank() >= reported_->rank())) return std::nullopt;
  Plan plan = rescaled(std::move(best->plan), coarse_.clock, job_.problem.clock);
  reported_ = std::move(best);
  return plan;
}

}  // namespace batchwright::flexible
