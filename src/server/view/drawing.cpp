#include "server/view/drawing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "plant/defaults.hpp"
#include "report/findings.hpp"
#include "report/network/words.hpp"
#include "report/wording.hpp"

namespace batchwright::server {
namespace {

using report::Kind;
using report::Mark;
using report::Site;

std::string cleaning_label(const Site& site, const Mark& mark) {
  const auto name = [&](int product) { return product < 0 ? std::string(kIdle) : site.plant().products[product].name; };
  const std::string method = mark.method < 0 ? "" : site.methods()[mark.method];
  return fmt::format("{}{}{} to {}", method, method.empty() ? "" : ": ", name(mark.product), name(mark.next_product));
}

void add_mark(const Site& site, Mark mark, int bar, Drawing& drawing) {
  if (mark.kind == Kind::demand || mark.kind == Kind::capacity)
    drawing.rows[mark.row].top = std::max(drawing.rows[mark.row].top, mark.level);
  if (mark.kind == Kind::cleaning) mark.level = std::max(0, mark.method);
  drawing.signs.push_back({mark, bar, mark.kind == Kind::cleaning ? cleaning_label(site, mark) : ""});
}

void add_site(const Study& study, Drawing& drawing) {
  const Site& site = study.site();
  for (int vessel = 0; vessel < site.vessel_count(); ++vessel)
    drawing.rows.push_back({site.vessel(vessel).name, site.is_tank(vessel) ? "tank" : "unit"});
  for (const Resource& resource : study.plant.resources) drawing.rows.push_back({resource.name, "resource", 0});
  for (const Mark& mark : report::backdrop_of(site, study.window)) add_mark(site, mark, -1, drawing);
}

template <class Mode>
int unit_set_of(const Site& site, const std::vector<Mode>& modes, Drawing& drawing) {
  std::vector<int> units(modes.size());
  std::ranges::transform(modes, units.begin(), [&](const Mode& mode) { return site.vessel_index(mode.unit); });
  return drawing.unit_set(units);
}

/// Returns each batch's first bar.
std::vector<int> add_batches(const report::Timeline& timeline, Drawing& drawing) {
  const Site& site = timeline.site;
  std::vector<double> late_by(timeline.plant.orders.size());
  for (const report::Delivery& delivery : timeline.deliveries) late_by[delivery.order] = delivery.late_by;
  std::vector<std::vector<int>> unit_sets(timeline.plant.products.size());
  std::vector<int> first_bars;
  for (int index = 0; const Batch& batch : timeline.schedule.batches) {
    const int product = timeline.products[index];
    const int order = batch.order ? site.order_index(*batch.order) : -1;
    drawing.batches.push_back({batch.id, product, batch.order, order < 0 ? 0 : late_by[order],
                               order < 0 ? std::nullopt : timeline.plant.orders[order].due});
    first_bars.push_back(static_cast<int>(drawing.bars.size()));
    for (int stage = 0; const Task& task : batch.tasks) {
      if (stage == std::ssize(unit_sets[product]))
        unit_sets[product].push_back(unit_set_of(site, timeline.product_of(index).recipe[stage].units, drawing));
      drawing.bars.push_back({index,
                              stage,
                              site.vessel_index(task.unit),
                              {task.start, task.end},
                              unit_sets[product][stage],
                              task.profile ? Drawing::Bar::has_profile : 0});
      ++stage;
    }
    ++index;
  }
  return first_bars;
}

void add_sequential(const report::Timeline& timeline, Drawing& drawing) {
  const std::vector<int> first_bars = add_batches(timeline, drawing);
  std::unordered_map<std::string_view, int> first_bar_of;
  for (std::size_t index = 0; const Batch& batch : timeline.schedule.batches)
    first_bar_of[batch.id] = first_bars[index++];
  const auto flag = [&](const std::string& batch, int stage, Drawing::Bar::Flag own) {
    if (const auto first = first_bar_of.find(batch); first != first_bar_of.end())
      drawing.bars[first->second + stage - 1].flags |= own;
  };
  for (const Pin& pin : timeline.plant.pins) flag(pin.batch, pin.stage, Drawing::Bar::pinned);
  if (timeline.plant.progress) {
    for (const StartedBatch& batch : timeline.plant.progress->batches) {
      for (const auto& [stage, task] : batch.tasks) flag(batch.id, stage, Drawing::Bar::started);
    }
  }
  for (const Mark& mark : report::marks_of(timeline)) {
    const int stage =
        mark.kind == Kind::late ? static_cast<int>(timeline.product_of(mark.batch).recipe.size()) - 1 : mark.stage;
    add_mark(timeline.site, mark, stage < 0 ? -1 : first_bars[mark.batch] + stage, drawing);
  }
  drawing.caption = report::caption_of(timeline);
}

void add_runs(const report::NetworkAccount& account, Drawing& drawing) {
  for (int index = 0; const TaskRun& run : account.schedule.runs) {
    const int task = account.site.product_index(run.task);
    const int row = account.site.vessel_index(run.unit);
    drawing.batches.push_back({id_of_batch(account.schedule, index), task});
    drawing.bars.push_back(
        {index, 0, row, {run.start, run.end}, unit_set_of(account.site, account.plant.tasks[task].modes, drawing)});
    drawing.signs.push_back({{.row = row, .during = {run.start, run.end}, .product = task},
                             index,
                             fmt::format("{}: {}", run.task, report::number(run.amount, 1))});
    const auto* flow = std::get_if<ContinuousMode>(&account.mode_of(run).way);
    for (const auto& [from, to, rate] : run.rates) {
      if (flow == nullptr || to <= from + report::kTolerance) continue;
      const double share = flow->max_rate > 0 ? std::clamp(rate / flow->max_rate, 0.0, 1.0) : 0;
      drawing.signs.push_back(
          {{.kind = Kind::rate, .row = row, .during = {from, to}, .product = task, .level = share},
           index,
           fmt::format("rate {} of {}", report::number(rate < 1e-6 ? 0 : rate), report::number(flow->max_rate))});
    }
    ++index;
  }
}

void add_stock(const Study& study, const report::StockRow& stock, Drawing& drawing) {
  const report::NetworkAccount& account = study.account();
  const Material& material = account.plant.materials[stock.material];
  const int row = static_cast<int>(drawing.rows.size());
  drawing.rows.push_back({material.name, "stock", stock.most});
  report::LevelCurve& curve =
      drawing.curves.emplace_back(Drawing::Curve{row, account.colour_of(material.name), account.stocks[stock.material]})
          .points;
  curve.push_back({study.window.to, curve.back().level});
  const auto add = [&](Kind kind, Interval during, double level, std::string label) {
    drawing.signs.push_back({{.kind = kind, .row = row, .during = during, .level = level}, -1, std::move(label)});
  };
  for (const report::Holding& room : account.rooms_of(stock.material, stock.most, study.window.to))
    add(Kind::capacity, room.during, room.amount, "");
  for (const auto& [at, amount] : material.deliveries)
    add(Kind::delivery, {at, at}, 0, "delivery of " + report::number(amount));
  for (const ShippedOrder& shipped : account.history.orders) {
    if (shipped.material->name != material.name) continue;
    const std::string label = fmt::format("order {}: {}", shipped.order->id, report::number(shipped.order->amount));
    if (shipped.lateness() > report::kTolerance) add(Kind::late, {shipped.order->due, shipped.at}, 0, label);
    add(Kind::shipment, {shipped.at, shipped.at}, 0, label);
  }
}

void add_network(const Study& study, Drawing& drawing) {
  const report::NetworkAccount& account = study.account();
  const report::NetworkLayout layout = study.network->chart().layout();
  add_runs(account, drawing);
  for (std::size_t tank = 0; tank < layout.tank_tops.size(); ++tank)
    drawing.rows[study.plant.units.size() + tank].top = layout.tank_tops[tank];
  for (std::size_t index = 0; const TankHold& hold : account.schedule.holds) {
    const int row = account.site.vessel_index(hold.tank);
    const int colour = account.colour_of(hold.material);
    drawing.signs.push_back(
        {{.kind = Kind::hold, .row = row, .during = {hold.start, hold.end}, .product = colour}, -1, hold.material});
    drawing.curves.push_back({row, colour, account.tank_levels[index++]});
  }
  for (const Mark& mark : report::cleanings_and_loads(account)) add_mark(account.site, mark, -1, drawing);
  for (const report::StockRow& stock : layout.stock_rows) add_stock(study, stock, drawing);
  drawing.caption = report::network_caption(account);
}

}  // namespace

int Drawing::unit_set(const std::vector<int>& units) {
  const auto place = std::ranges::find(unit_sets, units) - unit_sets.begin();
  if (place == std::ssize(unit_sets)) unit_sets.push_back(units);
  return static_cast<int>(place);
}

Drawing drawing_of(const Study& study) {
  Drawing drawing;
  add_site(study, drawing);
  study.network ? add_network(study, drawing) : add_sequential(*study.timeline, drawing);
  for (Drawing::Row& row : drawing.rows) row.top = row.top > 0 ? row.top : 1;
  return drawing;
}

}  // namespace batchwright::server
