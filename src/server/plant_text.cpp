#include "server/plant_text.hpp"

#include <algorithm>
#include <cctype>

#include "batchwright/files.hpp"
#include "io/emitter.hpp"
#include "io/reading.hpp"
#include "plant/network.hpp"

namespace batchwright::server {
namespace {

using io::Emitter;

/// `anew` has no errors.
void take_either(State& state, PlantFile kept, PlantFile anew) {
  if (kept.plant == anew.plant) return set_plant(state, std::move(kept));
  state.remarks.rewritten = true;
  state.remarks.findings.push_back(
      {"Text", "written anew",
       "the change could not be made in place, so its comments and layout are gone; undo brings them back"});
  set_plant(state, std::move(anew));
}

PlantFile without_errors(std::string text) {
  PlantFile file(std::move(text));
  if (file.plant) return file;
  // They are lines of a text that the user never sees.
  for (Diagnostic& diagnostic : file.diagnostics) diagnostic.line = 0;
  throw InputError(std::move(file.diagnostics));
}

/// A number, a duration or a date, which a person would not put in quotes.
bool needs_no_quotes(std::string_view cell) {
  const auto is_safe = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '.' || c == '-' || c == ':' || c == ' ';
  };
  return std::isdigit(static_cast<unsigned char>(cell.front())) != 0 && std::ranges::all_of(cell, is_safe) &&
         cell.find(": ") == std::string_view::npos && cell.back() != ':' && cell.back() != ' ';
}

std::string orders_yaml(const std::vector<OrderRow>& rows) {
  if (rows.empty()) return "";
  Emitter out(Emitter::Syntax::yaml);
  out.map(Emitter::Shape::lines, [&] {
    out.key("orders").list(Emitter::Shape::lines, rows, [&](const OrderRow& row) {
      out.map(Emitter::Shape::one_line, [&] {
        for (const std::string& column : order_columns()) {
          const auto cell = row.find(column);
          if (cell == row.end() || cell->second.empty()) continue;
          out.key(std::string_view(column));
          const bool is_name = column == "id" || column == "product";
          !is_name&& needs_no_quotes(cell->second) ? out.literal(cell->second) : out.value(cell->second);
        }
      });
    });
  });
  return out.finish();
}

}  // namespace

void rewrite(State& state, const Plant& plant) {
  const std::string yaml = to_yaml(plant);
  PlantFile kept(patched(state.file->text, to_yaml(require_plant(state)), yaml));
  if (kept.plant == plant) return set_plant(state, std::move(kept));
  take_either(state, std::move(kept), without_errors(yaml));
}

const std::vector<std::string>& order_columns() {
  static const std::vector<std::string> columns{"id",      "product", "batches",  "amount",
                                                "release", "due",     "deadline", "weight"};
  return columns;
}

std::optional<std::vector<OrderRow>> order_rows(const PlantFile& file) {
  if (!file.plant || is_network(*file.plant)) return std::nullopt;
  io::Reading reading(file.text, "", "a plant");
  const auto orders = io::Record(reading.top()).find("orders");
  if (!orders) return std::vector<OrderRow>();
  return io::read_each(orders->items(), [](const io::Value& order) {
    const io::Record record(order);
    OrderRow row;
    for (const std::string& column : order_columns()) {
      if (const auto cell = record.find(column)) row[column] = cell->node().text;
    }
    return row;
  });
}

void rewrite_orders(State& state, const std::vector<OrderRow>& rows) {
  Plant others = require_plant(state);
  refuse_network(others, "The table of orders", "Edit the orders of its materials in the text.");
  others.orders.clear();
  const std::string yaml = orders_yaml(rows);
  PlantFile anew = without_errors(to_yaml(others) + yaml);
  take_either(state, PlantFile(patched(state.file->text, orders_yaml(order_rows(*state.file).value()), yaml)),
              std::move(anew));
}

}  // namespace batchwright::server
