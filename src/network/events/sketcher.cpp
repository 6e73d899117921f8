#include "network/events/sketcher.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace batchwright::network::events {
namespace {

constexpr int kMostCampaigns = 90;
constexpr double kGapOfFirstSketch = 0.5;
/// Of a turn's time.
constexpr double kShareForFirstSketch = 0.2;
constexpr double kShareForAiming = 0.2;
constexpr double kShareForShortTry = 0.05;
constexpr double kShareForTheRest = 0.7;
/// Of the rest, where solving the whole model would prove something.
constexpr double kShareBeforeProof = 0.3;
constexpr double kFirstFreed = 5;
constexpr double kFreedGrowth = 1.05;
constexpr double kFreedShrinkage = 1.15;
constexpr int kNodesPerRearranging = 60;
constexpr double kShareOfLevelMoves = 0.3;
constexpr double kIdleRearrangingsPerCampaign = 0.7;
constexpr int kShakes = 2;

}  // namespace

Sketcher::Sketcher(Drafter& drafter, OnDraft on_draft)
    : drafter_(drafter), job_(drafter.job), on_draft_(std::move(on_draft)) {
  if (!job_.network.has_batch_modes()) next_model();
}

void Sketcher::next_model() {
  model_.reset();
  if (CampaignModel::size(drafter_.layout, ++rounds_) > kMostCampaigns) return;
  model_.emplace(drafter_.layout, rounds_);
  value_before_ = job_.board.value();
  sketch_.clear();
  sketch_value_ = kInfinity;
  freed_ = kFirstFreed;
  bound_in_reach_ = true;
  falls_short_ = false;
}

void Sketcher::run(double seconds) {
  const double until = drafter_.spent() + seconds;
  const auto left = [&] { return until - drafter_.spent(); };
  while (model_ && left() > 0 && !job_.over()) {
    if (!work_on_model(left())) {
      // Demands that these campaigns could not meet may well need more of them.
      if (falls_short_ && !model_->complete()) next_model();
      return;
    }
    const double value = job_.board.value();
    const bool gained = rounds_ == 1 || value == kInfinity || value < value_before_ - tolerance_at(value);
    if (model_->complete() || !gained) {
      model_.reset();
    } else {
      next_model();
    }
  }
}

/// Returns whether the model has no more to give.
bool Sketcher::work_on_model(double seconds) {
  if (sketch_.empty() && solve_whole(kShareForFirstSketch * seconds, kGapOfFirstSketch)) return true;
  if (sketch_.empty() && !model_->fault.is(0)) {
    solve_for_demands(model_->model, {.nodes = 1, .seconds = kShareForShortTry * seconds});
  }
  if (!falls_short_) aim_at_the_bound(kShareForAiming * seconds);
  if (solve_whole(kShareForShortTry * seconds, 0)) return true;
  const bool proves = model_->bounds_the_plant() && job_.lane == 0;
  const double until = drafter_.spent() + kShareForTheRest * seconds;
  rearrange(kShareForTheRest * seconds * (proves ? kShareBeforeProof : 1));
  return drafter_.spent() < until && solve_whole(until - drafter_.spent(), 0);
}

/// Each solution that promises more than the board has is retimed, and the last is kept for rearranging.
Answer Sketcher::solve(const linear::Model& model, const Try& how) {
  drafter_.reseed();
  const Fraction goal = job_.goal.minimised(model_->totals);
  Answer answer = job_.pursue(model, model_->totals, how, [&](const std::vector<double>& values) {
    const double bottom = goal.bottom.at(values);
    const double promised = bottom > 0 ? goal.top.at(values) / bottom : 0;
    if (promised >= job_.board.value() - tolerance_at(promised) / 2) return;
    const Plan plan = model_->sketch(values);
    const std::optional<Draft> draft = drafter_.settle(plan, promised);
    truthful_ = draft && draft->value <= promised + tolerance_at(promised);
    on_draft_(draft || job_.board.best() ? draft : drafter_.mend(plan));
  });
  if (!answer.values.empty() && (falls_short_ || answer.value <= sketch_value_ + tolerance_at(answer.value))) {
    sketch_ = answer.values;
    sketch_value_ = answer.value;
    falls_short_ = false;
  }
  return answer;
}

/// Comes as near to the demands as it can, and turns to the goal once they are met.
Answer Sketcher::solve_for_demands(linear::Model model, const Try& how) {
  drafter_.reseed();
  model_->let_fall_short(model);
  Answer answer = job_.minimise(model, model_->fault, how);
  if (answer.values.empty()) return answer;
  sketch_ = answer.values;
  sketch_value_ = answer.value;
  falls_short_ = true;
  if (answer.value < kTrace) {
    const std::vector<bool> none(model_->tasks().size());
    solve(model_->around(sketch_, none), {.nodes = kNodesPerRearranging, .must_improve = false});
  }
  return answer;
}

bool Sketcher::solve_whole(double seconds, double gap) {
  Try how = drafter_.for_seconds(seconds);
  how.gap = gap;
  how.brief = gap == 0;
  how.must_improve = gap == 0;
  how.proves = model_->bounds_the_plant();
  const linear::Outcome outcome = solve(model_->model, how).outcome;
  return outcome == linear::Outcome::infeasible || (outcome == linear::Outcome::optimal && gap == 0);
}

/// Where the bottleneck alone decides the optimum, asking for exactly that rules out most choices at once.
void Sketcher::aim_at_the_bound(double seconds) {
  const double bound = job_.board.bound();
  if (!bound_in_reach_ || !std::isfinite(bound) || job_.goal.is_ratio()) return;
  Try how = drafter_.for_seconds(seconds);
  how.brief = true;
  how.beat = bound + tolerance_at(bound);
  bound_in_reach_ = solve(model_->model, how).outcome == linear::Outcome::unfinished;
}

/// Those that touch one material after another, or that can run on one unit after another.
std::vector<bool> Sketcher::some_campaigns(double count) {
  const Network& network = job_.network;
  const std::vector<int> tasks = model_->tasks();
  std::vector<bool> freed(tasks.size());
  const double by_material = 0.5;
  while (static_cast<double>(std::ranges::count(freed, true)) < std::min(count, static_cast<double>(tasks.size()))) {
    const int first = drafter_.dice.below(std::ssize(tasks));
    const Task& picked = network.tasks[tasks[first]];
    const int unit = network.modes[drafter_.dice.pick(picked.modes)].unit;
    std::vector<int> materials;
    for (const std::vector<Share>* shares : {&picked.uses, &picked.makes}) {
      for (const Share& share : *shares) {
        if (drafter_.layout.stock_clock[share.material] != kNone) materials.push_back(share.material);
      }
    }
    const int material =
        !materials.empty() && drafter_.dice.chance(by_material) ? drafter_.dice.pick(materials) : kNone;
    for (std::size_t id = 0; id < tasks.size(); ++id) {
      const Task& task = network.tasks[tasks[id]];
      const bool touches = std::ranges::count(task.uses, material, &Share::material) > 0 ||
                           std::ranges::count(task.makes, material, &Share::material) > 0;
      const bool shares_unit =
          std::ranges::any_of(task.modes, [&](int mode) { return network.modes[mode].unit == unit; });
      freed[id] = freed[id] || (material == kNone ? shares_unit : touches);
    }
  }
  // A taker can seldom move unless its givers do.
  std::vector<bool> taken(network.materials.size());
  for (std::size_t id = 0; id < tasks.size(); ++id) {
    for (const Share& share : network.tasks[tasks[id]].uses) taken[share.material] = taken[share.material] || freed[id];
  }
  for (std::size_t id = 0; id < tasks.size(); ++id) {
    for (const Share& share : network.tasks[tasks[id]].makes) freed[id] = freed[id] || taken[share.material];
  }
  return freed;
}

/// Takes the first sketch that the solver finds for a few campaigns, however poor.
void Sketcher::shake(double seconds) {
  for (int time = 0; time < kShakes; ++time) {
    const linear::Model model = model_->around(sketch_, some_campaigns(freed_));
    const double before = std::exchange(sketch_value_, kInfinity);
    const Try how{.nodes = kNodesPerRearranging,
                  .seconds = seconds,
                  .gap = kGapOfFirstSketch,
                  .brief = true,
                  .must_improve = false};
    if ((falls_short_ ? solve_for_demands(model, how) : solve(model, how)).values.empty()) sketch_value_ = before;
  }
}

/// Solves for a few campaigns at a time. An equally good sketch is taken too, since many share one value.
void Sketcher::rearrange(double seconds) {
  const double until = drafter_.spent() + seconds;
  const auto campaigns = static_cast<double>(model_->tasks().size());
  int idle = 0;
  while (!sketch_.empty() && freed_ < campaigns && drafter_.spent() < until && !job_.over()) {
    if (idle > kIdleRearrangingsPerCampaign * campaigns) {
      shake(seconds);
      idle = 0;
    }
    const double before = sketch_value_;
    Try how{.nodes = kNodesPerRearranging, .seconds = seconds, .brief = true};
    // Asking for more prunes sooner.
    how.beat = before + (drafter_.dice.chance(kShareOfLevelMoves) ? 1 : -1) * tolerance_at(before);
    const linear::Model model = model_->around(sketch_, some_campaigns(freed_));
    const Answer answer = falls_short_ ? solve_for_demands(model, how) : solve(model, how);
    const bool gained = sketch_value_ < before - tolerance_at(before);
    idle = gained ? 0 : idle + 1;
    if (answer.outcome == linear::Outcome::unfinished) {
      freed_ = std::max(1.0, freed_ / kFreedShrinkage);
    } else if (!gained) {
      freed_ *= kFreedGrowth;
    }
  }
}

}  // namespace batchwright::network::events
