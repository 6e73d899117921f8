#include "report/details.hpp"

#include <algorithm>

#include "report/breakdown.hpp"
#include "report/operations.hpp"
#include "report/reasons.hpp"
#include "report/table.hpp"
#include "report/usage.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

std::string instant_cell(const Plant& plant, const std::optional<double>& instant) {
  return instant ? instant_text(plant, *instant) : "";
}

std::string duration_cell(const Plant& plant, double length) {
  return length > kTolerance ? duration_text(plant, length) : "";
}

Table late_orders(const Timeline& timeline) {
  const Plant& plant = timeline.plant;
  Table table{"Late orders",
              {{"Order", false}, {"Product", false}, {"Due"}, {"Complete"}, {"Late by"}, {"Why", false}}};
  const std::vector<Delivery> late = timeline.late_deliveries();
  // Only the rows that are shown need their reasons.
  const auto shown = static_cast<std::ptrdiff_t>(std::min(late.size(), kMostRows));
  std::vector<std::string> reasons = reasons_for(timeline, {late.begin(), late.begin() + shown});
  reasons.resize(late.size());
  for (std::size_t i = 0; i < late.size(); ++i) {
    const Order& order = plant.orders[late[i].order];
    table.rows.push_back({{order.id, order.product, instant_cell(plant, order.due),
                           instant_text(plant, late[i].complete), duration_text(plant, late[i].late_by), reasons[i]},
                          false,
                          order.id});
  }
  return table;
}

Table all_orders(const Timeline& timeline) {
  const Plant& plant = timeline.plant;
  Table table{"All orders",
              {{"Order", false},
               {"Product", false},
               {"Batches"},
               {"Weight"},
               {"Release"},
               {"Due"},
               {"Deadline"},
               {"Complete"},
               {"Early by"},
               {"Late by"}}};
  for (const Delivery& delivery : timeline.deliveries) {
    const Order& order = plant.orders[delivery.order];
    table.rows.push_back(
        {{order.id, order.product, std::to_string(delivery.batches), number(order.weight),
          order.release > 0 ? instant_text(plant, order.release) : "", instant_cell(plant, order.due),
          instant_cell(plant, order.deadline), instant_text(plant, delivery.complete),
          duration_cell(plant, order.due.value_or(0) - delivery.complete), duration_cell(plant, delivery.late_by)},
         delivery.late_by > 0,
         order.id});
  }
  return table;
}

bool is_bottleneck(const Usage& usage, const std::string& name, bool is_resource) {
  return usage.bottleneck && usage.bottleneck->name == name && usage.bottleneck->is_resource == is_resource;
}

Table vessels(const Timeline& timeline, const Usage& usage) {
  const Plant& plant = timeline.plant;
  Table table{plant.tanks.empty() ? "Units" : "Units and tanks",
              {{"Name", false}, {"Batches"}, {"Open"}, {"Working"}, {"Cleaning"}, {"Waiting"}, {"Paused"}, {"Busy"}}};
  for (int vessel = 0; vessel < timeline.site.vessel_count(); ++vessel) {
    const VesselUse& use = usage.vessels[vessel];
    const std::string& name = timeline.site.vessel(vessel).name;
    table.rows.push_back({{name, std::to_string(use.stays), duration_cell(plant, use.open),
                           duration_cell(plant, use.working), duration_cell(plant, use.cleaning),
                           duration_cell(plant, use.waiting), duration_cell(plant, use.paused), percent(use.busy)},
                          is_bottleneck(usage, name, false)});
  }
  return table;
}

Table resources(const Plant& plant, const Usage& usage) {
  const std::string unit = " (amount \u00d7 " + std::string(unit_symbol(plant.time_unit)) + ")";
  Table table{"Resources", {{"Name", false}, {"Peak"}, {"Used" + unit}, {"On offer" + unit}, {"Busy"}}};
  for (std::size_t resource = 0; resource < usage.resources.size(); ++resource) {
    const ResourceUse& use = usage.resources[resource];
    const std::string& name = plant.resources[resource].name;
    table.rows.push_back({{name, number(use.peak), number(use.used), number(use.offered), percent(use.busy)},
                          is_bottleneck(usage, name, true)});
  }
  return table;
}

std::vector<Table> tables_with(const Timeline& timeline, const Operations& operations) {
  const Usage usage = usage_of(timeline);
  std::vector<Table> tables{late_orders(timeline), operations.table(), vessels(timeline, usage),
                            resources(timeline.plant, usage)};
  std::ranges::move(breakdown_tables(timeline.plant, timeline.breakdown), std::back_inserter(tables));
  tables.push_back(all_orders(timeline));
  return tables;
}

}  // namespace

std::vector<Table> detail_tables(const Timeline& timeline) { return tables_with(timeline, Operations(timeline)); }

std::string details_html(const Timeline& timeline) {
  const Operations operations(timeline);
  const std::vector<Table> tables = tables_with(timeline, operations);
  return table_html(tables.front()) + operations.picture().html("Recipes and profiles") +
         tables_html({tables.begin() + 1, tables.end()});
}

}  // namespace batchwright::report
