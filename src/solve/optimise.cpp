#include "solve/optimise.hpp"

#include <fmt/core.h>
#include <sched.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "backends/library.hpp"
#include "batchwright/check.hpp"
#include "exact/milp/milp.hpp"
#include "problem/bounds.hpp"
#include "solve/team.hpp"
#include "solve/threads.hpp"
#include "solve/turns.hpp"
#include "solve/watch.hpp"

namespace batchwright {
namespace {

constexpr int kMostThreads = 1024;
/// Longer limits would overflow the clock, and are as good as none.
constexpr double kMostSeconds = 1e9;

[[noreturn]] void refuse(std::string key, std::string cause, std::string fix) {
  throw InputError({{.key = std::move(key), .cause = std::move(cause), .fix = std::move(fix)}});
}

std::vector<std::string> run_search(const Problem& problem, const Goal& goal, Board& board, const Attempt& attempt) {
  const Effort& effort = attempt.effort;
  Team team{
      .threads = threads_of(effort), .seed = effort.seed, .work_limit = effort.work_limit, .starts = attempt.starts};
  std::optional<ExactTurns> exact;
  if (attempt.engine == Engine::automatic && !problem.history) {
    exact.emplace(problem, goal, effort.seed, team.threads);
    team.sideline = [&](Board& own, std::optional<std::int64_t> steps) { return exact->take(own, steps); };
  }
  Watch watch(effort, problem, board);
  team.watch = [&] { watch.look(exact && exact->promising()); };

  board.raise_bound(cheap_bound(problem, goal));
  if (!board.finished()) run_team(problem, goal, board, team);
  if (!exact || exact->failure().empty()) return {};
  return {"The search ran without CP-SAT: " + exact->failure() + "."};
}

std::vector<std::string> run_cpsat(const Problem& problem, const Goal& goal, Board& board, const Effort& effort) {
  if (problem.history) {
    refuse("progress", "the cpsat engine cannot schedule a plant that is under way", "Leave --engine out");
  }
  Prover prover(problem, goal, effort.seed);
  Round round{.workers = effort.work_limit ? 1 : threads_of(effort)};
  if (effort.work_limit) round.work = work_for(*effort.work_limit);
  Watch watch(effort, problem, board);
  run_threads(
      {[&] { prover.run_on(board, round); }}, [&] { watch.report(); }, [&] { board.stop(); });
  if (prover.state() != Prover::State::too_large) return {};
  return {"The plant is too large for CP-SAT. Leave --engine out to use the search."};
}

void run_highs(const Problem& problem, const Goal& goal, Board& board, const Attempt& attempt) {
  const Formulation formulation = attempt.engine == Engine::immediate_precedence ? Formulation::immediate_precedence
                                                                                 : Formulation::general_precedence;
  Watch watch(attempt.effort, problem, board);
  run_threads(
      {[&] { run_milp(problem, goal, formulation, board, attempt.effort); }}, [&] { watch.report(); },
      [&] { board.stop(); });
}

}  // namespace

std::vector<std::string> optimise(const Problem& problem, const Goal& goal, Board& board, const Attempt& attempt) {
  try {
    if (attempt.engine == Engine::cpsat) return run_cpsat(problem, goal, board, attempt.effort);
    if (attempt.engine == Engine::automatic || attempt.engine == Engine::search) {
      return run_search(problem, goal, board, attempt);
    }
    run_highs(problem, goal, board, attempt);
    return {};
  } catch (const MissingLibrary& missing) {
    refuse("engine", missing.what(), "");
  }
}

Board::Instant deadline_of(const Effort& effort, Board::Instant began) {
  if (!effort.time_limit) return Board::Instant::max();
  const std::chrono::duration<double> limit(std::min(*effort.time_limit, kMostSeconds));
  return began + std::chrono::duration_cast<Board::Instant::duration>(limit);
}

int threads_of(const Effort& effort) {
  if (effort.threads > 0) return effort.threads;
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? std::max(1, CPU_COUNT(&cores)) : 1;
}

void validate(const Effort& effort) {
  if (effort.time_limit && !(*effort.time_limit > 0)) {
    refuse("time_limit", fmt::format("{} is not a positive number of seconds", *effort.time_limit), "");
  }
  if (effort.work_limit && *effort.work_limit <= 0) {
    refuse("work_limit", fmt::format("{} is not a positive number of steps", *effort.work_limit), "");
  }
  if (effort.threads < 0 || effort.threads > kMostThreads) {
    refuse("threads", fmt::format("{} is not from 1 to {}", effort.threads, kMostThreads),
           "Leave it out to use each core");
  }
}

double level_of(const MetricLimit& limit, bool maximised) {
  const std::string key = "limits." + limit.metric;
  const std::optional<double>& level = maximised ? limit.min : limit.max;
  if (maximised ? limit.max : limit.min) {
    refuse(key,
           fmt::format("{} {} is better, so a limit can only ask for {} so much", maximised ? "more" : "less",
                       limit.metric, maximised ? "at least" : "at most"),
           maximised ? "Give it a min" : "Give it a max");
  }
  if (!level || !std::isfinite(*level)) refuse(key, "the limit has no finite value", "");
  return *level;
}

std::vector<Limit> limits_of(const Problem& problem, const std::vector<MetricLimit>& limits) {
  std::vector<Limit> kept;
  for (const MetricLimit& limit : limits) {
    const Metric metric = metric_named(problem, limit.metric);
    const double sign = metric.maximised() ? -1 : 1;
    kept.push_back({{{metric, sign}}, sign * level_of(limit, metric.maximised())});
  }
  return kept;
}

std::vector<std::string> metrics_of(const std::string& objective, const std::vector<MetricLimit>& limits) {
  std::vector<std::string> metrics{objective};
  for (const MetricLimit& limit : limits) metrics.push_back(limit.metric);
  return metrics;
}

std::string broken_limit(const Metrics& metrics, const std::vector<MetricLimit>& limits) {
  for (const MetricLimit& limit : limits) {
    const auto found = metrics.find(limit.metric);
    const double value = found == metrics.end() ? 0 : found->second;
    const double slack = 1e-9 * std::abs(value) + 1e-12;
    if (value < limit.min.value_or(value) - slack || value > limit.max.value_or(value) + slack) return limit.metric;
  }
  return "";
}

std::optional<Schedule> if_valid(const Plant& plant, Schedule schedule) {
  CheckReport report = check(plant, schedule);
  if (!report.violations.empty()) return std::nullopt;
  schedule.status = Status::feasible;
  schedule.metrics = std::move(report.metrics);
  return schedule;
}

Schedule checked_schedule(const Plant& plant, const Problem& problem, const Plan& plan) {
  Schedule schedule = to_schedule(plant, problem, plan);
  CheckReport report = check(plant, schedule);
  if (!report.violations.empty()) {
    const Violation& first = report.violations.front();
    throw std::logic_error(
        fmt::format("an engine made a schedule that breaks the rule '{}': {}", first.rule, first.message));
  }
  schedule.status = Status::feasible;
  schedule.metrics = std::move(report.metrics);
  return schedule;
}

}  // namespace batchwright
