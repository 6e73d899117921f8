#include "exact/milp/milp.hpp"

#include <algorithm>
#include <cmath>

#include "backends/highs.hpp"
#include "exact/milp/program.hpp"
#include "exact/milp/scope.hpp"
#include "problem/bounds.hpp"

namespace batchwright {
namespace {

using linear::Outcome;
using linear::Sum;

/// The step that the objective's true values lie on, apart from its constant; 0 if it has none of a usable size.
double grain_of(const linear::Model& model, const Sum& objective, double tick) {
  std::vector<double> steps;
  steps.reserve(objective.terms.size());
  for (const auto& [column, factor] : objective.terms) {
    steps.push_back(std::abs(model.columns[column].integral ? factor : factor * tick));
  }
  if (steps.empty()) return 0;
  const double noise = 1e-7 * std::ranges::max(steps);
  double grain = 0;
  for (double step : steps) {
    while (step > noise) grain = std::exchange(step, std::abs(std::remainder(grain, step)));
  }
  grain = std::ranges::max(steps) / std::round(std::ranges::max(steps) / grain);
  const auto on_grid = [&](double step) { return std::abs(std::remainder(step, grain)) <= 1e-12 * step; };
  return std::ranges::all_of(steps, on_grid) ? grain : 0;
}

/// With a loss, a longer schedule has the better profitability.
void delay_to_horizon(const Problem& problem, Plan& plan) {
  Tick delay = problem.horizon - problem.clock.ticks(totals_of(problem, plan).makespan);
  for (const ProblemBatch& batch : problem.batches) {
    if (batch.order == kNone) continue;
    const std::vector<ProblemStage>& stages = problem.products[batch.product].stages;
    const Tick end = plan.tasks[batch.first_task + stages.size() - 1].unload + stages.back().unload;
    delay = std::min(delay, problem.orders[batch.order].deadline - end);
  }
  for (PlannedTask& task : plan.tasks) {
    if (task.unit == kNone) continue;
    task.load += delay;
    task.process_end += delay;
    task.unload += delay;
  }
  for (PlannedCleaning& cleaning : plan.cleanings) cleaning.start += delay;
}

/// Ends a run that has no limit, once a minute passes with no better schedule and little less of a gap.
class Patience {
 public:
  bool exhausted(const Board& board) {
    constexpr std::chrono::minutes kLongest(1);
    constexpr double kShrunk = 0.95;
    const auto now = std::chrono::steady_clock::now();
    const double gap = board.value() - board.bound();
    if (board.value() < value_ || gap < kShrunk * gap_) {
      value_ = board.value();
      gap_ = gap;
      gained_ = now;
    }
    return now - gained_ > kLongest;
  }

 private:
  double value_ = Board::kInfinity;
  double gap_ = Board::kInfinity;
  Board::Instant gained_ = std::chrono::steady_clock::now();
};

class Run {
 public:
  Run(const Problem& problem, const Goal& goal, Board& board, const Effort& effort)
      : problem_(problem), goal_(goal), board_(board), program_(problem) {
    constexpr std::int64_t kMostInt = std::numeric_limits<int>::max();
    settings_.threads = effort.work_limit ? 1 : std::max(1, effort.threads);
    settings_.seed = static_cast<int>(effort.seed % kMostInt);
    if (!effort.time_limit && !effort.work_limit) patience_.emplace();
    if (effort.work_limit) settings_.most_nodes = static_cast<int>(std::min(*effort.work_limit, kMostInt));
  }

  void solve(Formulation formulation) {
    if (!program_.build(formulation, goal_.limits, [&] { return board_.interrupted(); })) return;
    if (goal_.terms.size() == 1 && goal_.terms.front().metric.is_ratio()) {
      solve_ratio(goal_.terms.front());
      return;
    }
    const Sum objective = program_.sum(goal_.terms);
    const double grain = grain_of(model(), objective, problem_.clock.time(1));
    const auto on_grid = [&](double bound) {
      if (grain == 0) return bound;
      const double tolerance = std::max(0.01 * grain, 1e-7 * std::abs(bound));
      return std::max(bound, objective.constant + grain * std::ceil((bound - objective.constant - tolerance) / grain));
    };
    while (minimise(objective, on_grid) && exclude_last()) {
    }
  }

 private:
  linear::Model& model() { return program_.frame.model; }

  /// Dinkelbach's method (thesis, algorithm 3.1). With q the best ratio so far, a schedule with top - q * bottom < 0 is
  /// better, and if that sum is at least b <= 0 for all, no ratio is under q + b / (the least bottom).
  void solve_ratio(const Term& term) {
    const bool per_time = term.metric.kind != Metric::relative_impact;
    const Metric above = per_time ? Metric{term.metric.kind == Metric::profitability ? Metric::profit : Metric::amount}
                                  : Metric{Metric::burden, Burden::kImpact};
    const Sum top = program_.metric(above) * term.weight;
    const Sum bottom = program_.metric({per_time ? Metric::makespan : Metric::amount});
    const double least = per_time ? least_makespan() : least_amount();
    set_empty_plan_aside();
    while (true) {
      const double best = board_.value();
      // A positive q would reward a makespan, which the model holds from below only.
      const double q = std::isinf(best) || (per_time && best > 0) ? 0 : best;
      bool loses = false;
      const auto ratio_bound = [&](double bound) {
        loses = per_time && q == 0 && bound > 0;
        if (loses) return problem_.horizon < kNever && least > 0 ? bound / problem_.clock.time(problem_.horizon) : 0;
        return bound >= 0 ? q : least > 0 ? q + bound / least : -Board::kInfinity;
      };
      if (!minimise(top - bottom * q, ratio_bound) || loses) return;
      if (board_.value() >= best && (least <= 0 || !exclude_last())) return;
    }
  }

  [[nodiscard]] double least_makespan() const {
    return std::max(problem_.clock.time(program_.frame.shortest_makespan()),
                    cheap_bound(problem_, Goal::best({Metric::makespan})));
  }

  [[nodiscard]] double least_amount() const {
    double required = 0;
    double smallest = Board::kInfinity;
    for (const ProblemProduct& product : problem_.products) {
      required += product.fewest * product.batch_size;
      smallest = std::min(smallest, product.batch_size);
    }
    return std::max(required, smallest);
  }

  /// Making nothing has a ratio of 0 by rule, which no linear row says.
  void set_empty_plan_aside() {
    if (std::ranges::any_of(problem_.batches, &ProblemBatch::required)) return;
    offer(Plan{std::vector<PlannedTask>(problem_.tasks.size()), {}});
    Sum count;
    for (const Sum& made : program_.frame.made) count += made;
    model().at_least("something_made", count, 1);
  }

  /// Returns whether HiGHS reached its optimum and the board has a gap all the same.
  bool minimise(const Sum& objective, const std::function<double(double)>& goal_bound) {
    linear::Listener listener;
    // With a work limit, stopping at whichever solution meets the bound when we happen to look would not repeat.
    listener.should_stop = [&] {
      return settings_.most_nodes ? board_.interrupted()
                                  : board_.finished() || (patience_ && patience_->exhausted(board_));
    };
    listener.on_solution = [&](const std::vector<double>& values) { take(values); };
    listener.on_bound = [&](double bound) { raise(goal_bound(bound)); };
    const Outcome outcome = linear::minimise(model(), objective, settings_, listener);
    if (outcome == Outcome::infeasible) raise(Board::kInfinity);
    return outcome == Outcome::optimal && !board_.finished();
  }

  /// The bound is about the schedules still in the model; those taken out of it have been offered.
  void raise(double bound) {
    if (problem_.faithful()) board_.raise_bound(std::min(bound, board_.value()));
  }

  void take(const std::vector<double>& values) {
    last_ = values;
    if (goal_.involves(Metric::earliness)) {
      if (std::optional<Plan> plan = program_.frame.plan(values, true)) offer(std::move(*plan));
    }
    std::optional<Plan> plan = program_.frame.plan(values, false);
    if (!plan) return;
    offer(*plan);
    if (goal_.involves(Metric::profitability) && problem_.horizon < kNever && board_.value() > 0) {
      delay_to_horizon(problem_, *plan);
      offer(std::move(*plan));
    }
  }

  void offer(Plan plan) {
    const Totals totals = totals_of(problem_, plan);
    if (goal_.allows(totals)) board_.offer(std::move(plan), goal_.value(totals));
  }

  /// Takes the last solution's decisions out of the model, when a tolerance made them look better than they are. Their
  /// best timing is the earliest, and has been offered, unless earliness counts.
  bool exclude_last() {
    constexpr int kMostExclusions = 20;
    if (goal_.involves(Metric::earliness) || ++exclusions_ > kMostExclusions) return false;
    if (!problem_.faithful() && board_.value() < Board::kInfinity) return false;
    Sum changes;
    for (int column = 0; column < std::ssize(last_); ++column) {
      if (!model().columns[column].integral) continue;
      changes.terms.emplace_back(column, 1 - 2 * last_[column]);
      changes.constant += last_[column];
    }
    model().at_least(milp::name({"tried", std::to_string(exclusions_)}), changes, 1);
    return true;
  }

  const Problem& problem_;
  const Goal& goal_;
  Board& board_;
  milp::Program program_;
  linear::Settings settings_;
  std::optional<Patience> patience_;
  std::vector<double> last_;
  int exclusions_ = 0;
};

}  // namespace

void require_milp_fits(const Problem& problem, const Goal& goal, Formulation formulation) {
  std::vector<Diagnostic> found = milp::misfits(problem, goal, formulation);
  if (!found.empty()) throw InputError(std::move(found));
}

void run_milp(const Problem& problem, const Goal& goal, Formulation formulation, Board& board, const Effort& effort) {
  require_milp_fits(problem, goal, formulation);
  Run(problem, goal, board, effort).solve(formulation);
}

}  // namespace batchwright
