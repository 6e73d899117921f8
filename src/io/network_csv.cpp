#include <algorithm>
#include <map>

#include "io/csv_table.hpp"
#include "io/network_files.hpp"

namespace batchwright::io {
namespace {

struct NetworkRow {
  std::string kind;
  std::string vessel;
  std::string task;
  std::string material;
  std::string order;
  std::optional<double> amount;
  std::optional<double> rate;
  double start = 0;
  double end = 0;
  Cleaning cleaning;
};

void add_run_rows(const TaskRun& run, std::vector<NetworkRow>& rows) {
  rows.push_back(
      {.kind = "run", .vessel = run.unit, .task = run.task, .amount = run.amount, .start = run.start, .end = run.end});
  for (const auto& [from, to, rate] : run.rates) {
    rows.push_back({.kind = "rate", .vessel = run.unit, .task = run.task, .rate = rate, .start = from, .end = to});
  }
}

void add_dated_rows(const Plant& plant, const Schedule& schedule, std::vector<NetworkRow>& rows) {
  std::map<std::string_view, double> shipped;
  for (const Shipment& shipment : schedule.shipments) shipped.emplace(shipment.order, shipment.at);
  for (const Material& material : plant.materials) {
    for (const auto& [at, amount] : material.deliveries) {
      rows.push_back({.kind = "delivery", .material = material.name, .amount = amount, .start = at, .end = at});
    }
    for (const DatedDemand& order : material.orders) {
      const double at = shipped.try_emplace(order.id, order.due).first->second;
      rows.push_back({"shipment", "", "", material.name, order.id, order.amount, std::nullopt, at, at});
    }
  }
}

std::vector<NetworkRow> network_rows(const Plant& plant, const Schedule& schedule) {
  std::vector<NetworkRow> rows;
  for (const TaskRun& run : schedule.runs) add_run_rows(run, rows);
  for (const auto& [tank, material, start, end] : schedule.holds) {
    rows.push_back({.kind = "hold", .vessel = tank, .material = material, .start = start, .end = end});
  }
  for (const Cleaning& entry : schedule.cleanings) {
    rows.push_back(
        {.kind = "cleaning", .vessel = entry.unit, .start = entry.start, .end = entry.end, .cleaning = entry});
  }
  add_dated_rows(plant, schedule, rows);
  std::ranges::stable_sort(rows, {}, &NetworkRow::start);
  return rows;
}

}  // namespace

std::string network_csv(const Plant& plant, const Schedule& schedule) {
  CsvTable table;
  for (const char* name :
       {"kind", "unit", "task", "material", "order", "amount", "rate", "start", "end", "from", "to", "method"}) {
    table.text(name);
  }
  for (const char* name : {"start_date", "end_date"}) {
    if (plant.start) table.text(name);
  }
  table.end_row();
  for (const NetworkRow& row : network_rows(plant, schedule)) {
    for (const std::string* cell : {&row.kind, &row.vessel, &row.task, &row.material, &row.order}) table.text(*cell);
    for (const std::optional<double> cell : {row.amount, row.rate, {row.start}, {row.end}}) table.number(cell);
    table.text(row.cleaning.from);
    table.text(row.cleaning.to);
    table.text(row.cleaning.method.value_or(""));
    for (const double instant : {row.start, row.end}) {
      if (plant.start) table.date(instant, *plant.start, plant.time_unit);
    }
    table.end_row();
  }
  return table.finish();
}

}  // namespace batchwright::io
