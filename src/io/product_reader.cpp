#include <algorithm>
#include <tuple>

#include "io/notation.hpp"
#include "io/process_files.hpp"
#include "io/sections.hpp"
#include "plant/network.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io {
namespace {

FlowUse read_use(const Value& value) {
  if (!value.is_map()) return {value.number()};
  const Record record(value, {"amount", "per_hour"});
  FlowUse use;
  record.read("amount", use.amount, &Value::number);
  record.read("per_hour", use.per_hour, &Value::number);
  return use;
}

std::pair<double, double> read_table_row(const Value& value) {
  if (!value.is_list() || value.node().children.size() != 2) {
    value.expected("a pair [t, value]");
    return {};
  }
  const std::vector<Value> cells = value.items();
  return {cells[0].duration(), cells[1].number()};
}

Curve read_curve(const Value& value) {
  if (value.is_list()) return read_each(value.items(), read_table_row);
  if (value.is_map()) {
    value.expected("a number, an expression in t, or a table [[t, value], ...]");
    return 0.0;
  }
  if (!value.node().quoted && parse_number(value.node().text)) return value.number();
  return value.text();
}

/// It has no unit yet.
UnitTime read_processing_time(const Value& value) {
  if (value.is_list()) {
    value.expected("a duration, or {min: ..., max: ...}");
    return {};
  }
  if (!value.is_map()) return {.time = value.duration()};
  const Record record(value, {"min", "max", "nominal"});
  TimeRange range;
  record.require("min", range.min, &Value::duration, "A range of times needs both ends.");
  range.max = range.min;
  record.require("max", range.max, &Value::duration, "A range of times needs both ends.");
  record.read("nominal", range.nominal, &Value::duration);
  return {.range = range};
}

/// `units` is a list that shares `time`, or a map in which `time` serves those that have none.
std::vector<UnitTime> read_unit_times(const Record& stage, const Value& units) {
  const auto shared = stage.find("time");
  const UnitTime shared_time = shared ? read_processing_time(*shared) : UnitTime{};
  std::vector<UnitTime> times;
  if (!units.is_map()) {
    for (std::string& name : units.names()) times.emplace_back(shared_time).unit = std::move(name);
    std::ignore = stage.need("time", "Add it, or write `units` as {R1: 2.5, R2: 3}.");
    return times;
  }
  bool shares = false;
  for (const Value& entry : units.entries()) {
    times.emplace_back(entry.is_null() ? shared_time : read_processing_time(entry)).unit = entry.key();
    shares = shares || entry.is_null();
    if (entry.is_null() && !shared) {
      entry.error(in_quotes(entry.node().key) + " has no time",
                  "Write {R1: 2.5}, with a space after the colon and a point in the decimal.");
    }
  }
  if (shared && !shares) shared->warn("has no effect, as each unit has a time of its own");
  return times;
}

Stage read_stage(const Value& value) {
  const Record record(value, {"name", "units", "time", "prepare", "load", "unload", "sync", "storage", "max_wait",
                              "cost", "impact", "uses", "needs", "pausable", "start_in", "conditions", "dynamics"});
  Stage stage;
  record.read("name", stage.name, &Value::text);
  if (const auto units = record.need("units", "Write, for example, `units: {R1: 2.5}`.")) {
    stage.units = read_unit_times(record, *units);
  }
  record.read("prepare", stage.prepare, &Value::duration);
  record.read("load", stage.load, &Value::duration);
  record.read("unload", stage.unload, &Value::duration);
  record.read("sync", stage.sync, keyword(kSyncs));
  record.read("storage", stage.storage, keyword(kPolicies));
  record.read("max_wait", stage.max_wait, &Value::duration);
  record.read("cost", stage.cost, read_curve);
  record.read("impact", stage.impact, read_curve);
  record.read("uses", stage.uses, map_of(read_use));
  record.read("needs", stage.needs, map_of(&Value::number));
  record.read("pausable", stage.pausable, keyword(kTruths));
  record.read("start_in", stage.start_in, &Value::text);
  record.read("conditions", stage.conditions, map_of(read_curve));
  record.read("dynamics", stage.dynamics, read_dynamics);
  return stage;
}

template <class Range, class Read>
Range read_range(const Value& value, Read read_end) {
  const Record record(value, {"min", "max"});
  Range range;
  record.read("min", range.min, read_end);
  if (const auto max = record.find("max"); max && !is_unlimited(*max)) range.max = std::invoke(read_end, *max);
  return range;
}

BatchRange read_batches(const Value& value) {
  if (value.is_map()) return read_range<BatchRange>(value, &Value::count);
  const int count = value.count();
  return {count, count};
}

Demand read_demand(const Value& value) {
  return value.is_map() ? read_range<Demand>(value, &Value::number) : Demand{.min = value.number(), .cover = true};
}

bool is_forbidden(const Value& value) {
  return value.node().text.size() == kForbidden.size() && lower_case(value.node().text) == kForbidden;
}

/// Calls `visit(from, cell)` for each cell that is not blank.
template <class Visit>
void for_each_cell(const Value& matrix, Visit visit) {
  for (const Value& row : matrix.entries()) {
    const std::string from = row.key();
    for (const Value& cell : row.entries()) {
      if (!cell.is_null()) {
        visit(from, cell);
      } else if (cell.node().key.find(':') != std::string_view::npos || parse_number(cell.node().key)) {
        // Such a key comes from `{A:1}` or from `{A: 1,5}`, unless a product has that name.
        if (matrix.node().child(cell.node().key) != nullptr) continue;
        cell.error(in_quotes(cell.node().key) + " has no value",
                   "Put a space after each colon, and write decimals with a point.");
      }
    }
  }
}

/// Cells come row by row, so the row is looked up once.
class MatrixFiller {
 public:
  void set(const std::string& from, const Value& cell, double number) {
    if (row_ == nullptr || row_->first != from) row_ = &*matrix.try_emplace(from).first;
    row_->second.emplace_hint(row_->second.end(), cell.node().key, number);
  }

  PairMatrix matrix;

 private:
  PairMatrix::value_type* row_ = nullptr;
};

PairValues read_pair_numbers(const Value& value) {
  if (!value.is_map()) return value.number();
  MatrixFiller filler;
  for_each_cell(value, [&](const std::string& from, const Value& cell) { filler.set(from, cell, cell.number()); });
  return std::move(filler.matrix);
}

void forbid_every_change(const Value& value, const Plant& plant, Changeover& entry) {
  constexpr std::size_t kMostProducts = 500;
  const std::vector<std::string> products = changeover_names(plant, entry);
  if (products.size() > kMostProducts) return value.error("too many products to forbid every change between them");
  for (const std::string& from : products) {
    for (const std::string& to : products) {
      if (from != to) entry.forbidden.emplace_back(from, to);
    }
  }
}

void read_changeover_time(const Value& value, const Plant& plant, Changeover& entry) {
  if (!value.is_map() && !is_forbidden(value)) {
    entry.time = value.duration();
    return;
  }
  MatrixFiller filler;
  if (value.is_map()) {
    for_each_cell(value, [&](const std::string& from, const Value& cell) {
      if (is_forbidden(cell)) {
        entry.forbidden.emplace_back(from, cell.key());
      } else if (cell.node().text.size() > 6 && nearest_word(cell.node().text, {&kForbidden, 1})) {
        cell.expected("a duration", "Did you mean 'forbidden'?");
      } else {
        filler.set(from, cell, cell.duration());
      }
    });
  } else {
    forbid_every_change(value, plant, entry);
  }
  std::ranges::sort(entry.forbidden);
  entry.time = std::move(filler.matrix);
}

}  // namespace

Product read_product(const Value& value) {
  const Record record(
      value, {"recipe", "batch_size", "batches", "demand", "shortfall_penalty", "price", "cost", "impact", "uses"});
  Product product{value.key()};
  record.read("recipe", product.recipe, list_of(read_stage));
  record.read("batch_size", product.batch_size, &Value::number);
  record.read("batches", product.batches, read_batches);
  record.read("demand", product.demand, read_demand);
  record.read("shortfall_penalty", product.shortfall_penalty, &Value::number);
  record.read("price", product.price, &Value::number);
  record.read("cost", product.cost, &Value::number);
  record.read("impact", product.impact, &Value::number);
  record.read("uses", product.uses, map_of(read_use));
  return product;
}

Changeover read_changeover(const Value& value, const Plant& plant) {
  const Record record(value, {"units", "method", "time", "cost", "impact", "uses", "needs", "every"});
  Changeover entry;
  record.read("units", entry.units, &Value::names);
  record.read("method", entry.method, &Value::text);
  if (const auto time = record.need("time", "Write `time: 0` for a cleaning that takes none.")) {
    read_changeover_time(*time, plant, entry);
  }
  record.read("cost", entry.cost, read_pair_numbers);
  record.read("impact", entry.impact, read_pair_numbers);
  record.read("uses", entry.uses, map_of(read_use));
  record.read("needs", entry.needs, map_of(&Value::number));
  record.read("every", entry.every, &Value::count);
  return entry;
}

Order read_order(const Value& value) {
  const Record record(value, {"id", "product", "batches", "amount", "release", "due", "deadline", "weight"});
  Order order;
  record.require("id", order.id, &Value::text, "Each order needs its own, to name its batches.");
  record.require("product", order.product, &Value::text);
  record.read("batches", order.batches, &Value::count);
  record.read("amount", order.amount, &Value::number);
  record.read("release", order.release, &Value::instant_from_zero);
  record.read("due", order.due, &Value::instant);
  record.read("deadline", order.deadline, &Value::future_instant);
  record.read("weight", order.weight, &Value::number);
  return order;
}

}  // namespace batchwright::io
