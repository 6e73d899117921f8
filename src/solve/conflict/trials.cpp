#include "solve/conflict/trials.hpp"

#include <algorithm>
#include <limits>

#include "backends/library.hpp"
#include "exact/prover.hpp"
#include "plant/dropping.hpp"
#include "problem/bounds.hpp"
#include "problem/bounds/times.hpp"
#include "solve/optimise.hpp"
#include "solve/turns.hpp"

namespace batchwright::conflict {
namespace {

using Timer = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kBetweenUpdates{45};
/// As a bound, it makes a board finish at its first plan.
constexpr double kAnyValueWillDo = std::numeric_limits<double>::max();

Goal goal_for(const Problem& problem, const std::string& objective, const std::vector<MetricLimit>& limits) {
  Goal goal = Goal::best(metric_named(problem, objective));
  goal.limits = limits_of(problem, limits);
  return goal;
}

/// Nothing if dropping a rule has left no limit on how much is made.
std::optional<Problem> try_compile(const Terms& terms, const std::string& objective) {
  try {
    return compile(terms.plant, metrics_of(objective, terms.limits));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

Verdict verdict_of(const Board& board) {
  if (board.best().plan) return Verdict::possible;
  return board.infeasible() ? Verdict::impossible : Verdict::unsure;
}

/// Whether an order that is not wanted might help the others: by what it earns, or by bridging a changeover.
bool needs_unwanted(const Relaxed& relaxed) {
  return std::ranges::count(relaxed.wanted, false) > 0 &&
         (!dropping_keeps_cleaning_rules(relaxed.terms.plant) || !relaxed.terms.limits.empty());
}

/// Whether the workloads that avoid the roomy vessels are already too much for the horizon or a deadline.
bool overloaded(const Problem& problem, const std::vector<bool>& roomy) {
  const bounds::Paths paths(problem);
  std::vector<bounds::Pool> pools = bounds::pools_of(paths);
  std::erase_if(pools, [&](const bounds::Pool& pool) {
    return std::ranges::any_of(pool.shares, [&](const bounds::Share& share) {
      return std::ranges::any_of(share.step->stage->modes, [&](const Mode& mode) { return roomy[mode.unit]; });
    });
  });
  if (paths.makespan >= kNever) return true;
  const Tick makespan = bounds::least_makespan(paths, pools);
  return makespan >= kNever || makespan > paths.horizon || bounds::deadline_out_of_reach(paths, pools);
}

}  // namespace

Problem compile_relaxed(const Relaxed& relaxed) {
  const std::vector<std::string> metrics = metrics_of("makespan", relaxed.terms.limits);
  if (!needs_unwanted(relaxed)) return compile(relaxed.without_unwanted().plant, metrics);
  Problem problem = compile(relaxed.terms.plant, metrics);
  for (ProblemBatch& batch : problem.batches) {
    if (batch.order != kNone && !relaxed.wanted[batch.order]) batch.required = false;
  }
  return problem;
}

bool Trials::over() {
  const Board::Instant now = Timer::now();
  if (effort_.on_update && !stopped_ && now - reported_at_ >= kBetweenUpdates) {
    reported_at_ = now;
    stopped_ = !effort_.on_update({});
  }
  return stopped_ || now >= deadline_;
}

void Trials::run(const Problem& problem, const Goal& goal, Board& board, std::int64_t steps) {
  if (steps == 0) return board.raise_bound(cheap_bound(problem, goal));
  const auto go_on = [this](const Update&) { return !over(); };
  optimise(problem, goal, board,
           {.effort = {.work_limit = steps, .threads = 1, .seed = effort_.seed, .on_update = go_on}});
}

Verdict Trials::judge(const Relaxed& relaxed, std::int64_t steps) {
  const Terms terms = relaxed.without_unwanted();
  const std::optional<Problem> problem = try_compile(terms, "makespan");
  if (!problem) return Verdict::possible;
  Board board(halfway());
  board.raise_bound(kAnyValueWillDo);
  run(*problem, goal_for(*problem, "makespan", terms.limits), board, steps);
  if (!board.infeasible() || !needs_unwanted(relaxed)) return verdict_of(board);
  // Only the exact model can leave an order's batches free.
  return steps == 0 ? Verdict::unsure : judge_with_room(compile_relaxed(relaxed), terms.limits, {}, steps);
}

Verdict Trials::judge_with_room(const Problem& problem, const std::vector<MetricLimit>& limits,
                                const std::vector<bool>& roomy, std::int64_t steps) {
  if (steps == 0) return overloaded(problem, roomy) ? Verdict::impossible : Verdict::unsure;
  Board board(halfway());
  board.raise_bound(kAnyValueWillDo);
  Prover prover(problem, {.limits = limits_of(problem, limits)}, effort_.seed, roomy);
  try {
    prover.run_on(board, {.work = work_for(steps), .should_stop = [this] { return over(); }});
  } catch (const MissingLibrary&) {
    return Verdict::unsure;
  }
  return verdict_of(board);
}

std::optional<Schedule> Trials::find(const Terms& terms, const std::string& objective, Board& board,
                                     std::int64_t steps) {
  if (over()) return std::nullopt;
  const std::optional<Problem> problem = try_compile(terms, objective);
  if (!problem) return std::nullopt;
  run(*problem, goal_for(*problem, objective, terms.limits), board, steps);
  const Board::Entry found = board.best();
  if (!found.plan) return std::nullopt;
  return checked_schedule(terms.plant, *problem, *found.plan);
}

std::optional<Schedule> Trials::any(const Terms& terms, std::int64_t steps) {
  Board board(halfway());
  board.raise_bound(kAnyValueWillDo);
  return find(terms, "makespan", board, steps);
}

std::optional<Schedule> Trials::best(const Terms& terms, const std::string& objective, std::int64_t steps) {
  Board board(halfway());
  return find(terms, objective, board, steps);
}

Board::Instant Trials::halfway() const {
  const Board::Instant now = Timer::now();
  return now + (deadline_ - now) / 2;
}

std::vector<int> shrink(Chosen& chosen, std::span<const int> candidates, Verdict sought, Trials& trials,
                        const std::function<Verdict(const Chosen&)>& judge) {
  std::vector<int> unsure;
  for (std::vector<std::span<const int>> blocks{candidates}; !blocks.empty();) {
    const std::span<const int> block = blocks.back();
    blocks.pop_back();
    if (block.empty() || trials.over()) {
      unsure.insert(unsure.end(), block.begin(), block.end());
      continue;
    }
    for (const int index : block) chosen[index] = false;
    const Verdict verdict = judge(chosen);
    if (verdict == sought) continue;
    for (const int index : block) chosen[index] = true;
    if (block.size() > 1) {
      blocks.push_back(block.subspan(block.size() / 2));
      blocks.push_back(block.first(block.size() / 2));
    } else if (verdict == Verdict::unsure) {
      unsure.push_back(block.front());
    }
  }
  return unsure;
}

std::vector<int> members(const Chosen& chosen) {
  std::vector<int> indices;
  for (int index = 0; index < std::ssize(chosen); ++index) {
    if (chosen[index]) indices.push_back(index);
  }
  return indices;
}

}  // namespace batchwright::conflict
