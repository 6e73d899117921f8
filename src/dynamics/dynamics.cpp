#include "dynamics/dynamics.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "batchwright/check.hpp"
#include "dynamics/search.hpp"
#include "flexible/flexible.hpp"
#include "plant/curve.hpp"
#include "plant/spelling.hpp"
#include "solve/optimise.hpp"
#include "solve/sequential.hpp"

namespace batchwright {
namespace dynamics {
namespace {

/// Shares of the budget: where the nominal recipe's search ends, and where the main one leaves the rest for polishing.
constexpr double kNominalShare = 0.2;
constexpr double kSearchShare = 0.88;
constexpr std::int64_t kStepsToProveInfeasible = 200'000;

/// With each range at its nominal time, or else at its middle. Nothing if no range has a nominal time.
std::optional<Plant> at_nominal_times(Plant plant) {
  bool stated = false;
  for (Product& product : plant.products) {
    for (Stage& stage : product.recipe) {
      for (UnitTime& mode : stage.units) {
        if (!mode.range) continue;
        stated = stated || mode.range->nominal;
        mode = {mode.unit, mode.range->nominal.value_or((mode.range->min + mode.range->max) / 2)};
      }
    }
  }
  return stated ? std::optional(std::move(plant)) : std::nullopt;
}

class Solving {
 public:
  Solving(const Plant& plant, const SolveOptions& options, Board::Instant began)
      : plant_(plant),
        options_(options),
        purpose_{options.objective.value_or(plant.objective), options.limits},
        budget_(options.effort, began) {
    if (options.engine != Engine::automatic && options.engine != Engine::search) {
      require_fixed_recipes(plant, "that engine", "Leave the engine out");
    }
    require_known(plant, purpose_);
  }

  Result finish() && {
    const bool may_start = options_.start_from && take(*options_.start_from, "starting schedule");
    budget_.open_up_to(kSearchShare);
    Works works(plant_, purpose_, budget_);
    if (works.ready) {
      Search search(works);
      if (options_.start_from) search.take_hint(*options_.start_from);
      if (may_start) search.take_sequence(*options_.start_from);
      search.begin();
      if (kept_ || search.best() || !is_proven_infeasible(works)) go_on(works, search);
    }
    result_.notes.insert(result_.notes.end(), works.notes.begin(), works.notes.end());
    if (kept_) result_.schedule = *kept_;
    result_.schedule.objective = {.name = purpose_.objective};
    if (kept_) result_.schedule.objective->value = kept_->metrics.at(purpose_.objective);
    result_.seconds = budget_.seconds();
    return std::move(result_);
  }

 private:
  [[nodiscard]] double value_of(const Metrics& metrics) const {
    return purpose_.sign() * metrics.at(purpose_.objective);
  }

  void keep(const Schedule& schedule, const Metrics& metrics) {
    if (kept_ && value_of(kept_->metrics) <= value_of(metrics)) return;
    kept_ = {
        .status = Status::feasible, .metrics = metrics, .batches = schedule.batches, .cleanings = schedule.cleanings};
    budget_.offer(purpose_.sign(), value_of(metrics), *kept_);
  }

  /// Keeps the schedule if it is valid and within the limits. True if it is valid.
  bool take(const Schedule& schedule, std::string_view called) {
    const CheckReport report = check(plant_, schedule);
    if (!report.violations.empty()) {
      result_.notes.push_back(fmt::format("The {} is not valid, so it served only as a hint. {}", called,
                                          report.violations.front().message));
      return false;
    }
    if (const std::string broken = broken_limit(report.metrics, purpose_.limits); !broken.empty()) {
      result_.notes.push_back(
          fmt::format("The {} breaks the limit on {}, so it served only as a hint.", called, broken));
    } else {
      keep(schedule, report.metrics);
    }
    return true;
  }

  void go_on(const Works& works, Search& search) {
    if (const std::optional<Schedule> nominal = solve_nominal()) search.take_sequence(*nominal);
    budget_.open_up_to(kSearchShare);
    search.go_on();
    search.polish();
    const std::optional<Operation>& best = search.best();
    if (best && best->miss == 0) keep(best->schedule, best->schedule.metrics);
    if (best && !kept_) note_misses(works, *best);
  }

  std::optional<Schedule> solve_nominal() {
    const std::optional<Plant> plant = at_nominal_times(plant_);
    if (!plant || budget_.is_spent()) return std::nullopt;
    budget_.open_up_to(budget_.share_used() + kNominalShare);
    try {
      Works works(*plant, purpose_, budget_);
      if (!works.ready) return std::nullopt;
      Search search(works);
      search.begin();
      search.go_on();
      search.polish();
      if (!search.best() || search.best()->miss > 0) return std::nullopt;
      result_.nominal = search.best()->schedule.metrics;
      return take(search.best()->schedule, "nominal schedule") ? std::optional(search.best()->schedule) : std::nullopt;
    } catch (const InputError& error) {
      result_.notes.push_back(fmt::format("There is no nominal recipe to compare with: at the nominal times, {}.",
                                          error.diagnostics().front().cause));
      return std::nullopt;
    }
  }

  /// Only the plant's times can prove it: with the dynamics left out, any amount and any cost might be possible.
  bool is_proven_infeasible(const Works& works) {
    Plant plant = without_dynamics(plant_);
    for (std::size_t index = 0; index < plant.products.size(); ++index) {
      Product& product = plant.products[index];
      if (!works.is_sized(index) || !product.demand) continue;
      const Quota& quota = works.quotas[index];
      if (!product.batches) product.batches.emplace();
      if (quota.amount.from > 0 && !quota.penalty) product.batches->min = std::max(1, product.batches->min);
      product.demand.reset();
      product.shortfall_penalty.reset();
    }
    SolveOptions options{
        .effort = budget_.effort_for(kStepsToProveInfeasible), .objective = "makespan", .engine = options_.engine};
    for (const MetricLimit& limit : purpose_.limits) {
      if (limit.metric == "makespan" || limit.metric == "tardiness") options.limits.push_back(limit);
    }
    options.effort.on_update = [&](const Update& update) { return !update.best && !budget_.is_over(); };
    const auto now = std::chrono::steady_clock::now();
    Result relaxed = has_time_ranges(plant) ? solve_flexible(plant, options, now, Nominal::ignored)
                                            : solve_sequential(plant, options, now);
    if (relaxed.schedule.status != Status::infeasible) return false;
    result_.schedule = std::move(relaxed.schedule);
    return true;
  }

  void note_misses(const Works& works, const Operation& nearest) {
    for (std::size_t product = 0; const Output& made : outputs_of(works, nearest.schedule)) {
      const Quota& quota = works.quotas[product];
      const std::string& name = plant_.products[product++].name;
      if ((quota.penalty || made.amount >= quota.amount.from - 1e-5) && made.amount <= quota.amount.to + 1e-5) continue;
      result_.notes.push_back(
          fmt::format("No way was found to meet the demand for {}: the nearest schedule makes {:.6g}.", in_quotes(name),
                      made.amount));
    }
    if (const std::string broken = broken_limit(nearest.schedule.metrics, purpose_.limits); !broken.empty()) {
      result_.notes.push_back(fmt::format("No way was found to keep the limit on {}: the nearest schedule has {:.6g}.",
                                          broken, nearest.schedule.metrics.at(broken)));
    }
  }

  const Plant& plant_;
  const SolveOptions& options_;
  const Purpose purpose_;
  Budget budget_;
  std::optional<Schedule> kept_;
  Result result_;
};

}  // namespace
}  // namespace dynamics

Result solve_dynamic(const Plant& plant, const SolveOptions& options, Board::Instant began) {
  return dynamics::Solving(plant, options, began).finish();
}

}  // namespace batchwright
