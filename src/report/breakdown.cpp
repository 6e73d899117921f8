#include "report/breakdown.hpp"

#include <algorithm>

#include "check/ledger.hpp"
#include "report/table.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

constexpr std::string_view kNoFlow = "other";

std::string activity_name(Activity activity) {
  return activity == Activity::production ? "production" : activity == Activity::cleaning ? "cleaning" : "shortfall";
}

void book(const LedgerLine& line, Account& account) {
  account.amount += line.amount;
  if (line.activity == Activity::cleaning) account.cleaning_amount += line.amount;
  account.cost += line.cost;
  account.impact += line.impact;
  for (std::size_t i = 0; i < line.categories.size(); ++i) account.categories[i] += line.categories[i];
}

/// Cost, impact and each category, to follow a table's own columns.
void add_money_columns(const Plant& plant, Table& table) {
  table.columns.insert(table.columns.end(), {{"Cost"}, {"Impact"}});
  for (const ImpactCategory& category : plant.categories)
    table.columns.push_back({metric_heading(plant, category.name)});
}

Table::Row money_row(std::vector<std::string> cells, const Account& account, bool is_total = false) {
  cells.insert(cells.end(), {number(account.cost), number(account.impact)});
  for (const double value : account.categories) cells.push_back(number(value));
  return {std::move(cells), is_total};
}

Table by_activity(const Plant& plant, const Breakdown& breakdown) {
  Table table{"Cost and impact by activity", {{"Activity", false}}};
  add_money_columns(plant, table);
  for (const Account& activity : breakdown.activities) table.rows.push_back(money_row({activity.name}, activity));
  if (table.rows.size() > 1) table.rows.push_back(money_row({"total"}, breakdown.total, true));
  return table;
}

Table by_flow(const Plant& plant, const Breakdown& breakdown) {
  Table table{"Cost and impact by flow", {{"Flow", false}, {"Amount"}, {"In production"}, {"In cleaning"}}};
  add_money_columns(plant, table);
  for (const Account& flow : breakdown.flows) {
    const auto amount = [&](double value) {
      return flow.amount == 0 ? "" : number(value) + (flow.unit.empty() ? "" : " " + flow.unit);
    };
    table.rows.push_back(money_row(
        {flow.name, amount(flow.amount), amount(flow.amount - flow.cleaning_amount), amount(flow.cleaning_amount)},
        flow));
  }
  if (table.rows.size() > 1) table.rows.push_back(money_row({"total", "", "", ""}, breakdown.total, true));
  return table;
}

Table by_category(const Plant& plant, const Breakdown& breakdown) {
  Table table{"Impact by category", {{"Category", false}, {"Amount"}, {"Weight"}, {"Impact"}, {"Share"}}};
  if (breakdown.flows.empty()) return table;
  for (std::size_t i = 0; i < plant.categories.size(); ++i) {
    const ImpactCategory& category = plant.categories[i];
    const double amount = breakdown.total.categories[i];
    const double impact = amount * category.weight;
    table.rows.push_back(
        {{metric_heading(plant, category.name), number(amount), number(category.weight, 4), number(impact),
          breakdown.total.impact > 0 ? percent(impact / breakdown.total.impact) : ""}});
  }
  return table;
}

}  // namespace

Breakdown breakdown_of(const Plant& plant, const Schedule& schedule) {
  const auto opened = [&](std::string_view name, const std::string& unit = "") {
    return Account{.name = std::string(name), .unit = unit, .categories = std::vector<double>(plant.categories.size())};
  };
  const std::vector<LedgerLine> lines = ledger_of(plant, schedule);
  Breakdown breakdown{opened("total")};
  for (const LedgerLine& line : lines) {
    const std::string activity = activity_name(line.activity);
    if (breakdown.activities.empty() || breakdown.activities.back().name != activity) {
      breakdown.activities.push_back(opened(activity));
    }
    book(line, breakdown.activities.back());
    book(line, breakdown.total);
  }
  const auto add_flow = [&](const std::string& flow, Account account) {
    bool used = false;
    for (const LedgerLine& line : lines) {
      if (line.flow != flow) continue;
      book(line, account);
      used = true;
    }
    if (used) breakdown.flows.push_back(std::move(account));
  };
  for (const Flow& flow : plant.flows) add_flow(flow.name, opened(flow.name, flow.unit));
  if (!breakdown.flows.empty()) add_flow("", opened(kNoFlow));
  return breakdown;
}

std::vector<Table> breakdown_tables(const Plant& plant, const Breakdown& breakdown) {
  return {by_activity(plant, breakdown), by_flow(plant, breakdown), by_category(plant, breakdown)};
}

}  // namespace batchwright::report
