#include "line/descent.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "line/archive.hpp"

namespace batchwright::line {

bool may_gain_by_waiting(const Model& model, const std::vector<Limit>& limits, const Totals& totals) {
  if (!model.concerns.profitability || totals.makespan == 0) return false;
  if (totals.revenue >= totals.burden[Burden::kCost]) return false;
  return std::ranges::all_of(limits, [&](const Limit& limit) {
    return sum_at_best(limit.terms, totals) <= limit.most + 2e-9 * std::max(1.0, std::abs(limit.most));
  });
}

Descent::Descent(std::shared_ptr<const Model> model, Goal goal, Budget& budget)
    : goal_(std::move(goal)), budget_(budget), open_{{std::move(model)}} {}

void Descent::divide() {
  for (const Part& whole : std::exchange(open_, {})) {
    for (auto& model : parts_of(whole.model, kMostParts)) open_.push_back({std::move(model), whole.bound});
  }
}

double Descent::bound() const {
  double bound = std::min(value_, by_waiting_);
  for (const Part& part : open_) bound = std::min(bound, part.bound);
  return bound;
}

Region Descent::region_of(const Model& model) const {
  Region region;
  std::optional<Ceiling> better = ceiling_of({goal_.terms, just_under(value_)});
  region.first_binds = better.has_value();
  if (!better) better = ceiling_of({goal_.terms, 0});
  region.add(better.value_or(Ceiling{}));
  for (const Ceiling& ceiling : ceilings_of(model, goal_.limits)) region.add(ceiling);
  return region;
}

void Descent::raise_bound(Part& part, const Region& region, const std::vector<Screen>& screens) const {
  if (std::ranges::any_of(goal_.terms, [](const Term& term) { return term.metric.is_ratio(); })) return;
  const Model& model = *part.model;
  // The empty schedule has ratios of 0, and may keep a limit on one without keeping its ceiling.
  const double most = (model.open[0] & Model::kEnough) != 0 ? goal_.value(model.production(0)) : Board::kInfinity;
  const double rounding = 1e-12 * size_of(model, region.forms[0]);
  for (const Screen& screen : screens) {
    const Lanes bounds = screen.outlook->bounds();
    for (int lane = 0; lane < kLanes; ++lane) {
      if (screen.scale[lane] == 0) continue;
      const double bound = region.corners[0][0] + (bounds[lane] - screen.aim[lane]) * screen.scale[lane];
      part.bound = std::max(part.bound, std::min(most, bound - rounding));
    }
  }
}

bool Descent::sweep_part(Part& part, std::size_t width) {
  const Model& model = *part.model;
  const Region region = region_of(model);
  std::vector<Screen> screens{screen_for(model, region, single_forms(region), budget_)};
  // Blending takes several tables, which a narrow sweep does not repay.
  const auto sweep_work = static_cast<std::int64_t>(width * model.problem->batches.size()) * 200;
  if (sweep_work > model.arcs || !goal_.limits.empty()) part.blender.add_screen(screens, model, region, budget_);
  if (budget_.spent()) return false;
  raise_bound(part, region, screens);

  return sweep(model, screens, {width}, budget_, [&](const Totals& totals, const auto& path) {
    if (may_gain_by_waiting(model, goal_.limits, totals)) {
      by_waiting_ = std::min(by_waiting_, sum_at_best(goal_.terms, totals));
    }
    if (goal_.value(totals) >= value_ || !goal_.allows(totals)) return;
    value_ = goal_.value(totals);
    best_ = [own = part.model, moves = path()] { return plan_of(*own, moves); };
  });
}

bool Descent::step(std::size_t width) {
  for (Part& part : std::exchange(open_, {})) {
    if (budget_.spent() || !sweep_part(part, width)) open_.push_back(std::move(part));
  }
  return open_.empty();
}

}  // namespace batchwright::line
