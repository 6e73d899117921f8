#include "flexible/flexible.hpp"

#include <algorithm>
#include <cmath>

#include "flexible/clocks.hpp"
#include "flexible/levels.hpp"
#include "flexible/run.hpp"
#include "flexible/walker.hpp"
#include "problem/bounds.hpp"
#include "solve/scheduler.hpp"
#include "solve/sequential.hpp"

namespace batchwright {
namespace {

using namespace flexible;
using Timer = std::chrono::steady_clock;

/// The nominal recipe gets this share of the time, and at most so many seconds, or the last if there is no limit.
constexpr double kNominalShare = 0.15;
constexpr double kMostNominalSeconds = 30;
constexpr double kUsualNominalSeconds = 2;
/// One solve of the network takes about this, times the square of the tasks.
constexpr double kSecondsPerSquaredTask = 1e-8;
constexpr double kSecondsToTidy = 0.02;

/// How many of the plant's ranges have a nominal time, and how many have none.
std::pair<int, int> count_nominals(const Plant& plant) {
  std::pair<int, int> counts;
  for (const Product& product : plant.products) {
    for (const Stage& stage : product.recipe) {
      for (const UnitTime& mode : stage.units) {
        if (mode.range) ++(mode.range->nominal ? counts.first : counts.second);
      }
    }
  }
  return counts;
}

class FlexibleScheduler final : public Scheduler {
 public:
  FlexibleScheduler(Nominal comparison, const std::optional<Schedule>& start, Board::Instant deadline)
      : compared_(comparison == Nominal::compared), start_(start), deadline_(deadline) {}

  Problem compile(const Plant& plant, const std::vector<std::string>& metrics) override {
    plant_ = &plant;
    metrics_ = metrics;
    Problem problem = compile_finely(plant, metrics);
    tariffs_.emplace(plant, metrics, problem);
    return problem;
  }

  [[nodiscard]] Totals totals(const Problem& problem, const Plan& plan) const override {
    return tariffs_->totals(problem, plan);
  }

  [[nodiscard]] double seconds_to_tidy(const Problem& problem) const override {
    return kSecondsToTidy + 2 * kSecondsPerSquaredTask * std::pow(static_cast<double>(problem.tasks.size()), 2);
  }

  std::vector<std::string> optimise(const Problem& problem, const Goal& goal, Board& board,
                                    const Attempt& given) override {
    const Job job = job_of(problem, goal);
    const Problem coarse = compile_for_levels(job);
    Attempt attempt = given;
    std::vector<std::string> notes;
    board.raise_bound(cheap_bound(coarse, goal));
    if (const Board::Entry start = board.best(); start.plan) retime_start(job, *start.plan, board);
    if (compared_ && count_nominals(*plant_).first > 0 && !board.infeasible())
      solve_nominal(job, coarse, board, attempt, notes);
    if (!board.finished()) std::ranges::move(run(job, coarse, board, attempt).notes, std::back_inserter(notes));
    limits_priced_ = std::ranges::any_of(goal.limits, [&](const Limit& limit) {
      return tariffs_->count_in(exact::at_most(limit.terms, limit.most).value().weights.burden);
    });
    return notes;
  }

  std::optional<Search::Attempt> best_attempt(const Problem& problem, const Goal& goal, const Running* running,
                                              const Effort& effort, Board& shown, double /*bound*/) override {
    Attempt attempt{.effort = effort, .engine = Engine::search};
    if (running != nullptr) attempt.starts.push_back(running->plan);
    if (start_) attempt.starts.push_back(to_plan(problem, *start_));
    Job job = job_of(problem, goal);
    job.running = running;
    return run(job, problem, shown, attempt).best;
  }

  Plan tidy(const Problem& problem, const Goal& goal, const Plan& plan) override {
    const Job job = job_of(problem, goal);
    const double value = goal.value(totals(problem, plan));
    const auto tidied = Retimer(job).retime(plan, Care::tidy, [&] { return Timer::now() >= deadline_; });
    Board judge;
    const bool as_good = tidied && tidied->valid() && tidied->value <= value + kSameValue * std::abs(value);
    return as_good && offer(job, tidied->plan, tidied->value, judge) ? tidied->plan : plan;
  }

  std::optional<Metrics> nominal;

  /// Conflicts are sought with every task at its least burden, which is true but may miss what matters.
  void qualify_conflict(Schedule& schedule) const {
    if (!limits_priced_ || schedule.status != Status::infeasible) return;
    schedule.cures.clear();
    if (schedule.conflict.empty() || !schedule.conflict.back().starts_with("This set may not be minimal")) {
      schedule.conflict.emplace_back("This set may not be minimal: a limit depends on the times chosen.");
    }
  }

 private:
  static constexpr double kSameValue = 1e-10;

  [[nodiscard]] Job job_of(const Problem& problem, const Goal& goal) const {
    return {*plant_, metrics_, problem, *tariffs_, goal};
  }

  /// The walkers keep only a start's sequence. This keeps its shifts and crews as well.
  static void retime_start(const Job& job, const Plan& start, Board& board) {
    const auto retimed = Retimer(job).retime(
        start, Care::precise, [&] { return board.interrupted(); }, job.problem.clock.ticks(kSameInstant));
    if (retimed && retimed->valid()) offer(job, retimed->plan, retimed->value, board);
  }

  void solve_nominal(const Job& job, const Problem& coarse, Board& board, Attempt& attempt,
                     std::vector<std::string>& notes) {
    std::vector<Tick> times;
    for (const Tariff& tariff : tariffs_->all()) times.push_back(tariff.nominal);
    const Problem fixed = tariffs_->fixed_at(coarse, times);
    const Effort& effort = attempt.effort;
    Attempt own{.effort = effort, .engine = attempt.engine == Engine::search ? Engine::search : Engine::automatic};
    if (!effort.work_limit) {
      own.effort.time_limit =
          effort.time_limit ? std::min(kMostNominalSeconds, kNominalShare * *effort.time_limit) : kUsualNominalSeconds;
    }
    Board shared(effort.work_limit ? board.deadline()
                                   : std::min(board.deadline(), deadline_of(own.effort, Timer::now())));
    if (effort.on_update) {
      own.effort.on_update = [&](Update update) {
        update.bound.reset();
        update.schedule = [&] {
          const Board::Entry best = shared.best();
          return best.plan ? if_valid(*plant_, to_schedule(*plant_, fixed, *best.plan)) : std::nullopt;
        };
        if (!effort.on_update(update)) board.stop();
        return !board.interrupted();
      };
    }
    batchwright::optimise(fixed, job.goal, shared, own);
    const Board::Entry best = shared.best();
    if (!best.plan) {
      if (board.infeasible()) return;
      notes.emplace_back(shared.infeasible() ? "With its nominal times, the plant has no schedule."
                                             : "No schedule was found with the nominal times.");
      return;
    }
    const Plan plan = batchwright::tidy(fixed, job.goal, *best.plan);
    nominal = checked_schedule(*plant_, fixed, plan).metrics;
    attempt.starts.push_back(rescaled(plan, coarse.clock, job.problem.clock));
    board.offer(attempt.starts.back(), job.goal.value(totals(job.problem, attempt.starts.back())));
    if (count_nominals(*plant_).second > 0)
      notes.emplace_back("In the nominal recipe, a range with no nominal time is taken at its middle.");
  }

  const bool compared_;
  const std::optional<Schedule>& start_;
  const Board::Instant deadline_;
  const Plant* plant_ = nullptr;
  std::vector<std::string> metrics_;
  std::optional<Tariffs> tariffs_;
  bool limits_priced_ = false;
};

}  // namespace

Result solve_flexible(const Plant& plant, const SolveOptions& options, Board::Instant began, Nominal nominal) {
  const Engine engine = options.engine;
  if (engine != Engine::automatic && engine != Engine::search && (engine != Engine::cpsat || plant.progress)) {
    require_fixed_recipes(plant, "this engine", "Leave --engine out.");
  }
  FlexibleScheduler scheduler(nominal, options.start_from, deadline_of(options.effort, began));
  Result result = solve_sequential(plant, options, began, scheduler);
  scheduler.qualify_conflict(result.schedule);
  result.nominal = std::move(scheduler.nominal);
  return result;
}

Replan reschedule_flexible(const Plant& plant, const Schedule& running, const Events& events,
                           const RescheduleOptions& options) {
  const std::optional<Schedule> no_start;
  FlexibleScheduler scheduler(Nominal::ignored, no_start, deadline_of(options.effort, Timer::now()));
  return reschedule_sequential(plant, running, events, options, scheduler);
}

}  // namespace batchwright
