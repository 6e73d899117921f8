#include "dynamics/stand_in.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "plant/curve.hpp"
#include "plant/defaults.hpp"

namespace batchwright::dynamics {
namespace {

using Corners = std::vector<std::pair<double, double>>;

/// Whether a pin or a task under way names the unit, which must then stay on offer.
bool is_spoken_for(const Plant& plant, const std::string& unit) {
  const auto uses_it = [&](const StartedBatch& batch) {
    return std::ranges::any_of(batch.tasks, [&](const auto& task) { return task.second.unit == unit; });
  };
  return std::ranges::any_of(plant.pins, [&](const Pin& pin) { return pin.unit == unit; }) ||
         (plant.progress && std::ranges::any_of(plant.progress->batches, uses_it));
}

void keep_within(const Plant& plant, Stage& stage, Interval reach) {
  const auto is_beyond = [&](const UnitTime& mode) {
    return (times_of(mode).to < reach.from || times_of(mode).from > reach.to) && !is_spoken_for(plant, mode.unit);
  };
  if (!std::ranges::all_of(stage.units, is_beyond)) std::erase_if(stage.units, is_beyond);
  for (UnitTime& mode : stage.units) {
    const auto [least, most] = times_of(mode);
    const Interval kept{std::clamp(reach.from, least, most), std::clamp(reach.to, least, most)};
    mode = kept.from < kept.to ? UnitTime{.unit = mode.unit, .range = TimeRange{kept.from, kept.to}}
                               : UnitTime{mode.unit, kept.from};
  }
}

/// The times at which the stage's own curves must be read, for a table to follow them.
std::vector<double> own_corners(const Stage& stage, const StageModel& model) {
  constexpr int kPiecesOfExpression = 24;
  std::vector<double> times;
  const double step = time_step(model);
  for (const Curve* curve : {&stage.cost, &stage.impact}) {
    if (const auto* table = std::get_if<Corners>(curve)) {
      for (const auto& corner : *table) times.push_back(corner.first);
    }
    for (int piece = 1; std::holds_alternative<std::string>(*curve) && piece < kPiecesOfExpression; ++piece) {
      times.push_back(on_step(std::lerp(model.times.from, model.times.to, 1.0 * piece / kPiecesOfExpression), step));
    }
  }
  return times;
}

/// What the scheduler is to charge for a point of a curve, where the batch is reckoned to make `size`.
Figures charge_for(const Works& works, const Product& product, const TimeCurve& curve, const CurvePoint& point,
                   double size) {
  const Purpose& purpose = works.purpose;
  const Prices& prices = curve.aim.prices;
  const double surplus = point.figures.amount - size;
  Figures charge = point.figures;
  const double sales = purpose.counts_revenue() && purpose.objective != "cost" ? product.price * surplus : 0;
  charge.cost -= sales;
  double Prices::*currency = purpose.currency();
  double rest = point.sag;
  if (currency != nullptr) rest -= prices.amount * surplus - prices.cost * sales;
  if (currency == nullptr) currency = prices.impact > 0 ? &Prices::impact : &Prices::cost;
  if (prices.*currency > 0) (currency == &Prices::cost ? charge.cost : charge.impact) += rest / (prices.*currency);
  return charge;
}

/// The first dynamic stage carries the whole batch's figures, and each later one what its own time changes in them.
void add_tables(const Works& works, const RecipeModel& model, const Stance& stance, const TimeCurve& curve,
                Stage& stage) {
  const StageModel& own = model.stages[curve.stage];
  const Figures usual = curve.stage == 0 ? Figures{.amount = stance.size}
                                         : figures_of(model, curve.nearest(curve.aim.times[curve.stage].from));
  const ParsedCurve own_cost(stage.cost);
  const ParsedCurve own_impact(stage.impact);
  Corners cost;
  Corners impact;
  for (const CurvePoint& point : points_of(model, curve, own_corners(stage, own))) {
    const Figures charge =
        charge_for(works, model.product, curve, point, model.sizing ? usual.amount : point.figures.amount);
    cost.emplace_back(point.time, own_cost(point.time) + charge.cost - usual.cost);
    impact.emplace_back(point.time, own_impact(point.time) + charge.impact - usual.impact);
  }
  const auto simplest = [](const Corners& table) {
    const bool level =
        std::ranges::all_of(table, [&](const auto& corner) { return corner.second == table.front().second; });
    return level ? Curve(table.front().second) : Curve(table);
  };
  stage.cost = simplest(cost);
  stage.impact = simplest(impact);
}

void take_size(const Quota& quota, const Stance& stance, Plant& plant, Product& product) {
  // Orders and tanks go by the batch size that the plant states.
  for (Order& order : plant.orders) {
    if (order.product != product.name) continue;
    order.batches = batches_of(order, product);
    order.amount.reset();
  }
  for (Tank& tank : plant.tanks) {
    if (tank.capacity.value_or(HUGE_VAL) >= product.batch_size) continue;
    if (!tank.holds) {
      tank.holds.emplace();
      for (const Product& any : plant.products) tank.holds->push_back(any.name);
    }
    std::erase(*tank.holds, product.name);
  }
  product.batch_size = stance.size;
  if (!product.batches && !product.demand) return;
  if (stance.count) product.batches = {*stance.count, stance.count};
  if (!product.demand) return;
  // The bounds give way by round-off, so that amounts which just meet one are seen to.
  product.demand = {.min = !stance.count || quota.penalty ? quota.amount.from * (1 - 1e-8) : 0};
  if (!stance.count && quota.amount.to < HUGE_VAL) product.demand->max = quota.amount.to * (1 + 1e-7);
}

}  // namespace

Plant stand_in(const Works& works, const std::vector<Stance>& stances) {
  Plant plant = without_dynamics(works.plant);
  for (std::size_t index = 0; index < stances.size(); ++index) {
    if (!works.makers[index]) continue;
    const RecipeModel& model = works.makers[index]->model();
    Product& product = plant.products[index];
    for (const TimeCurve* curve : stances[index].curves) {
      Stage& stage = product.recipe[model.stages[curve->stage].stage];
      keep_within(plant, stage, curve->times());
      add_tables(works, model, stances[index], *curve, stage);
    }
    if (model.sizing) take_size(works.quotas[index], stances[index], plant, product);
  }
  return plant;
}

Runs runs_near(const Works& works, const std::vector<Stance>& stances, const Schedule& schedule) {
  std::map<const Run*, std::shared_ptr<const Run>> copies;
  Runs runs;
  for (const Batch& batch : schedule.batches) {
    const std::size_t product = works.product_named(batch.product);
    std::shared_ptr<const Run>& run = runs.emplace_back();
    if (!works.makers[product]) continue;
    const Task& task = batch.tasks[works.makers[product]->model().stages.front().stage];
    const Run& nearest = stances[product].curves.front()->nearest(task.process_end - task.process);
    std::shared_ptr<const Run>& copy = copies[&nearest];
    if (!copy) copy = std::make_shared<const Run>(nearest);
    run = copy;
  }
  return runs;
}

Runs first_runs(const Works& works, const Schedule& schedule) {
  Runs by_product;
  for (const std::unique_ptr<Maker>& maker : works.makers) {
    by_product.push_back(maker ? std::make_shared<const Run>(maker->first) : nullptr);
  }
  Runs runs;
  for (const Batch& batch : schedule.batches) runs.push_back(by_product[works.product_named(batch.product)]);
  return runs;
}

}  // namespace batchwright::dynamics
