#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/network/words.hpp"
#include "report/table.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

/// Nothing for 0, so that a column of zeros is left out.
std::string amount_cell(double value) { return std::abs(value) < 1e-6 ? "" : number(value); }

std::string time_cell(const Plant& plant, double length) {
  return length > kTolerance ? duration_text(plant, length) : "";
}

std::string demand_cell(const MinMax& demand) {
  if (demand.min && demand.max)
    return demand.min == demand.max ? number(*demand.min) : number(*demand.min) + " to " + number(*demand.max);
  if (demand.min) return "at least " + number(*demand.min);
  return demand.max ? "at most " + number(*demand.max) : "";
}

Table shipments_table(const NetworkAccount& account) {
  Table table{"Orders",
              {{"order", false}, {"material", false}, {"amount"}, {"due"}, {"leaves"}, {"late by"}, {"cost"}}};
  for (const ShippedOrder& shipped : account.history.orders) {
    const DatedDemand& order = *shipped.order;
    table.rows.push_back({{order.id, shipped.material->name, number(order.amount),
                           instant_text(account.plant, order.due), instant_text(account.plant, shipped.at),
                           time_cell(account.plant, shipped.lateness()), amount_cell(shipped.cost())},
                          shipped.lateness() > kTolerance,
                          shipped.material->name});
  }
  return table;
}

Table materials_table(const NetworkAccount& account) {
  Table table{"Materials",
              {{"material", false},
               {"at first"},
               {"delivered"},
               {"made"},
               {"used"},
               {"shipped"},
               {"at the end"},
               {"demand"},
               {"most in stock"},
               {"revenue"}}};
  for (std::size_t index = 0; index < account.stocks.size(); ++index) {
    const Material& material = account.plant.materials[index];
    const StockHistory& stock = account.history.stocks[index];
    double delivered = 0;
    double shipped = 0;
    for (const MaterialDelivery& delivery : material.deliveries) delivered += delivery.amount;
    for (const DatedDemand& order : material.orders) shipped += order.amount;
    const bool counts = !material.unlimited;
    table.rows.push_back({{material.name, counts ? amount_cell(material.initial) : "unlimited", amount_cell(delivered),
                           amount_cell(stock.made), amount_cell(stock.used), amount_cell(shipped),
                           counts ? number(account.stocks[index].back().level) : "", demand_cell(material.demand),
                           counts ? number(peak_of(account.stocks[index])) : "",
                           amount_cell(material.price * (stock.made - stock.used))},
                          false,
                          material.name});
  }
  return table;
}

Table tasks_table(const NetworkAccount& account) {
  const NetworkHistory& history = account.history;
  Table table{"Tasks, cost and impact", {{"activity", false}, {"times"}, {"amount"}, {"cost"}, {"impact"}}};
  const auto add = [&](const std::string& name, const ActivityTotals& totals, const std::string& follows) {
    table.rows.push_back({{name, std::to_string(totals.count), amount_cell(totals.amount), amount_cell(totals.cost),
                           amount_cell(totals.impact)},
                          false,
                          follows});
  };
  for (std::size_t task = 0; task < history.tasks.size(); ++task) {
    add(account.plant.tasks[task].name, history.tasks[task], account.plant.tasks[task].name);
  }
  ActivityTotals lateness;
  for (const ShippedOrder& order : history.orders) {
    lateness.count += order.lateness() > kTolerance ? 1 : 0;
    lateness.cost += order.cost();
  }
  if (history.cleanings.count > 0) add("cleaning", history.cleanings, "");
  if (lateness.count > 0) add("lateness", lateness, "");
  const std::string cost = amount_cell(history.metrics.at("cost"));
  const std::string impact = amount_cell(history.metrics.at("impact"));
  if (!cost.empty() || !impact.empty()) table.rows.push_back({{"total", "", "", cost, impact}, true});
  return table;
}

Table network_vessels_table(const NetworkAccount& account) {
  Table table{account.plant.tanks.empty() ? "Units" : "Units and tanks",
              {{"name", false}, {"runs"}, {"holds"}, {"taken"}, {"at full rate"}, {"cleaning"}, {"busy"}}};
  for (int vessel = 0; vessel < account.site.vessel_count(); ++vessel) {
    const VesselTotals& totals = account.vessels[vessel];
    const bool is_tank = account.site.is_tank(vessel);
    const bool slowed = !is_tank && totals.working < totals.taken - kTolerance;
    const std::string stays = std::to_string(totals.stays);
    table.rows.push_back(
        {{account.site.vessel(vessel).name, is_tank ? "" : stays, is_tank ? stays : "",
          time_cell(account.plant, totals.taken), slowed ? time_cell(account.plant, totals.working) : "",
          time_cell(account.plant, totals.cleaning), percent(totals.busy)}});
  }
  return table;
}

Table loads_table(const NetworkAccount& account) {
  Table table{"Resources", {{"resource", false}, {"most in use"}, {"share of capacity used"}}};
  for (std::size_t resource = 0; resource < account.resources.size(); ++resource) {
    const auto& [peak, busy] = account.resources[resource];
    table.rows.push_back({{account.plant.resources[resource].name, number(peak), percent(busy)}});
  }
  return table;
}

}  // namespace

std::vector<Table> network_tables(const NetworkAccount& account) {
  return {shipments_table(account), materials_table(account), tasks_table(account), network_vessels_table(account),
          loads_table(account)};
}

std::string runs_table_html(const NetworkAccount& account) {
  std::vector<TaskRun> runs = account.schedule.runs;
  std::ranges::stable_sort(runs, {}, &TaskRun::start);
  Table table{"Runs", {{"task", false}, {"unit", false}, {"start"}, {"end"}, {"amount"}, {"rate"}}};
  for (const TaskRun& run : runs) {
    std::string rates;
    if (!run.rates.empty()) {
      const auto [slowest, fastest] = std::ranges::minmax(run.rates, {}, &RateStep::rate);
      rates = number(slowest.rate < 1e-6 ? 0 : slowest.rate);
      if (rates != number(fastest.rate)) rates += " to " + number(fastest.rate);
    }
    table.rows.push_back({{run.task, run.unit, instant_text(account.plant, run.start),
                           instant_text(account.plant, run.end), number(run.amount), rates}});
  }
  return table_html(table);
}

}  // namespace batchwright::report
