#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include "batchwright/files.hpp"
#include "batchwright/pareto.hpp"
#include "io/csv_table.hpp"
#include "io/network_files.hpp"
#include "io/set_points.hpp"
#include "plant/network.hpp"

namespace batchwright {
namespace {

using namespace io;

constexpr std::array<std::string_view, 6> kInstants{"start", "load", "process", "process_end", "unload", "end"};

struct Row {
  std::string_view kind;
  std::string_view vessel;
  std::array<std::optional<double>, kInstants.size()> instants;
  const Batch* batch = nullptr;
  const Product* product = nullptr;
  std::size_t stage = 0;  ///< From 0. For a tank stay, the stage that it follows.
  const Cleaning* cleaning = nullptr;
};

Row stretch(std::string_view kind, std::string_view vessel, double start, double end) {
  Row row{kind, vessel};
  row.instants.front() = start;
  row.instants.back() = end;
  return row;
}

std::vector<Row> rows_by_start(const Plant& plant, const Schedule& schedule) {
  std::unordered_map<std::string_view, const Product*> products;
  for (const Product& product : plant.products) products[product.name] = &product;
  std::vector<Row> rows;
  for (const Batch& batch : schedule.batches) {
    const Product* product = products[batch.product];
    for (std::size_t i = 0; i < batch.tasks.size(); ++i) {
      const Task& task = batch.tasks[i];
      rows.push_back({"task",
                      task.unit,
                      {task.start, task.load, task.process, task.process_end, task.unload, task.end},
                      &batch,
                      product,
                      i});
      if (!task.tank || i + 1 == batch.tasks.size()) continue;
      const Row stay = stretch("tank", *task.tank, task.unload, std::max(task.end, batch.tasks[i + 1].process));
      rows.push_back({stay.kind, stay.vessel, stay.instants, &batch, product, i});
    }
  }
  for (const Cleaning& cleaning : schedule.cleanings) {
    rows.push_back(stretch("cleaning", cleaning.unit, cleaning.start, cleaning.end));
    rows.back().cleaning = &cleaning;
  }
  std::ranges::stable_sort(rows, {}, [](const Row& row) { return row.instants.front(); });
  return rows;
}

void write_batch_cells(CsvTable& table, const Row& row) {
  const Batch nobody;
  const Batch& batch = row.batch != nullptr ? *row.batch : nobody;
  const bool in_recipe = row.product != nullptr && row.stage < row.product->recipe.size();
  table.text(batch.id);
  table.text(batch.product);
  table.text(batch.order.value_or(""));
  table.number(batch.amount || !in_recipe ? batch.amount : row.product->batch_size);
  table.number(row.batch != nullptr ? std::optional(static_cast<double>(row.stage + 1)) : std::nullopt);
  table.text(in_recipe ? row.product->recipe[row.stage].name : "");
}

}  // namespace

std::string to_csv(const Plant& plant, const Schedule& schedule) {
  if (is_network(plant)) return network_csv(plant, schedule);
  CsvTable table;
  for (const char* name : {"kind", "unit", "batch", "product", "order", "amount", "stage", "stage_name"})
    table.text(name);
  for (const std::string_view name : kInstants) table.text(name);
  for (const char* name : {"from", "to", "method"}) table.text(name);
  for (const std::string_view name : kInstants) {
    if (plant.start) table.text(std::string(name) + "_date");
  }
  const SettingColumns settings(schedule, false);
  settings.write_headings(table);
  table.end_row();

  const Cleaning none;
  for (const Row& row : rows_by_start(plant, schedule)) {
    table.text(row.kind);
    table.text(row.vessel);
    write_batch_cells(table, row);
    for (const auto instant : row.instants) table.number(instant);
    const Cleaning& cleaning = row.cleaning != nullptr ? *row.cleaning : none;
    table.text(cleaning.from);
    table.text(cleaning.to);
    table.text(cleaning.method.value_or(""));
    for (const auto instant : row.instants) {
      if (plant.start) table.date(instant, *plant.start, plant.time_unit);
    }
    settings.write_cells(table, row.kind == "task" ? &row.batch->tasks[row.stage] : nullptr);
    table.end_row();
  }
  return table.finish();
}

std::string to_csv(const Front& front) {
  std::vector<std::string> others;
  for (const auto& metric : front.points.empty() ? Metrics{} : front.points.front().schedule.metrics) {
    if (std::ranges::find(front.objectives, metric.first) == front.objectives.end()) others.push_back(metric.first);
  }
  CsvTable table;
  for (const std::string& name : front.objectives) table.text(name);
  for (const char* name : {"point", "nearest_utopia", "farthest_from_nadir", "batches"}) table.text(name);
  for (const std::string& name : others) table.text(name);
  table.end_row();

  for (std::size_t i = 0; i < front.points.size(); ++i) {
    const auto& [values, schedule] = front.points[i];
    for (const double value : values) table.number(value);
    table.number(i);
    table.number(i == front.nearest_utopia ? 1 : 0);
    table.number(i == front.farthest_from_nadir ? 1 : 0);
    table.number(schedule.batches.size() + schedule.runs.size());
    for (const std::string& name : others) {
      const auto metric = schedule.metrics.find(name);
      table.number(metric == schedule.metrics.end() ? std::nullopt : std::optional(metric->second));
    }
    table.end_row();
  }
  return table.finish();
}

}  // namespace batchwright
