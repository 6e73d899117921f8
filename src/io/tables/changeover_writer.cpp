// Changeovers as a list with a row for each entry, and as grids for the entries' matrices.

#include <algorithm>
#include <map>
#include <set>

#include "io/tables/form_writer.hpp"
#include "plant/defaults.hpp"

namespace batchwright::io::tables {
namespace {

using Cells = RowWriter::Cells;

struct Matrix {
  Cells keys;  ///< The group, the method and the units.
  const Column* column;
  Node* rows;
};

const Column& column_headed(const Form& form, std::string_view heading) {
  return *std::ranges::find(form.levels[0].columns, heading, &Column::heading);
}

bool is_key(const RowWriter::Filled& cell) {
  return cell.column->heading == "group" || cell.column->heading == "method" || cell.column->heading == "units";
}

/// Rows are joined by their method and units, so entries that share both, or have an empty row, must be numbered.
bool needs_groups(const Plant& plant) {
  std::set<std::pair<std::string, std::vector<std::string>>> seen;
  return plant.changeovers.size() > 1 && std::ranges::any_of(plant.changeovers, [&](const Changeover& entry) {
           const bool is_bare = !entry.method && !entry.units;
           const bool has_bans_apart = !entry.forbidden.empty() && entry.time.index() == 0;
           return (is_bare && entry.time.index() != 0) || has_bans_apart ||
                  !seen.emplace(entry.method.value_or(""), entry.units.value_or(std::vector<std::string>{})).second;
         });
}

/// The position of each name along a grid's sides: in the plant's order, with idle first.
std::map<std::string_view, std::size_t> positions_in(const std::vector<Matrix>& matrices, const Plant& plant) {
  std::set<std::string_view> used;
  for (const Matrix& matrix : matrices) {
    for (const Node& row : matrix.rows->children) {
      used.insert(row.key);
      for (const Node& cell : row.children) used.insert(cell.key);
    }
  }
  std::map<std::string_view, std::size_t> positions;
  const auto add = [&](std::string_view name) {
    if (used.contains(name)) positions.emplace(name, positions.size());
  };
  add(kIdle);
  for (const Product& product : plant.products) add(product.name);
  for (const NetworkTask& task : plant.tasks) add(task.name);
  for (const std::string_view name : used) add(name);
  return positions;
}

/// A grid that is both wide and nearly empty is easier to read as a list.
bool suits_grids(const std::vector<Matrix>& matrices, std::size_t names) {
  constexpr std::size_t kNarrow = 30;
  constexpr std::size_t kWidest = 2000;
  std::size_t rows = 0;
  std::size_t cells = 0;
  for (const Matrix& matrix : matrices) {
    rows += matrix.rows->children.size();
    for (const Node& row : matrix.rows->children) cells += row.children.size();
  }
  return names <= kNarrow || (names <= kWidest && 5 * cells >= rows * names);
}

void list_pairs(const Matrix& matrix, const Form& form, const Plant& plant, RowWriter& list) {
  for (const Node& row : matrix.rows->children) {
    for (Node& cell : row.children) {
      Cells cells = matrix.keys;
      cells.push_back({&column_headed(form, "from"), {}, text_entry(guarded(row.key))});
      cells.push_back({&column_headed(form, "to"), {}, text_entry(guarded(cell.key))});
      cells.push_back({matrix.column, {}, entry_of(cell, matrix.column->type, plant)});
      list.add(std::move(cells));
    }
  }
}

Listing grids_of(const std::vector<Matrix>& matrices, const std::map<std::string_view, std::size_t>& positions,
                 const Form& form, const Plant& plant, bool grouped) {
  Listing grids{std::string(kGrids)};
  for (const char* heading : {"group", "method", "units"}) {
    if (grouped || heading != std::string_view("group"))
      grids.labels.push_back(label_of(column_headed(form, heading), plant));
  }
  grids.labels.push_back({"table", Label::Holds::names, "What the row gives. Blank: time.", "time|cost|impact"});
  grids.labels.push_back({"from \\ to", Label::Holds::names,
                          "The product that was there. The columns to the right are the one that follows.",
                          "=Products"});
  const std::size_t side = grids.labels.size();
  grids.key_columns = static_cast<int>(side);
  grids.labels.resize(side + positions.size());
  for (const auto& [name, position] : positions) grids.labels[side + position].heading = guarded(name);
  for (const Matrix& matrix : matrices) {
    std::map<std::size_t, const Node*> in_order;
    for (const Node& row : matrix.rows->children) in_order[positions.at(row.key)] = &row;
    for (const auto& [position, row] : in_order) {
      std::vector<Entry>& entries = grids.rows.emplace_back(grids.labels.size());
      for (const RowWriter::Filled& key : matrix.keys) {
        entries[std::ranges::find(grids.labels, key.column->heading, &Label::heading) - grids.labels.begin()] =
            key.entry;
      }
      entries[side - 2] = text_entry(std::string(matrix.column->heading));
      entries[side - 1] = text_entry(guarded(row->key));
      for (Node& cell : row->children)
        entries[side + positions.at(cell.key)] = entry_of(cell, matrix.column->type, plant);
    }
  }
  return grids;
}

}  // namespace

std::vector<Listing> changeover_listings(Node& root, const Form& form, const Plant& plant, bool every_column) {
  RowWriter list(form, plant);
  std::vector<Matrix> matrices;
  const bool grouped = needs_groups(plant);
  const Node* entries = root.child("changeovers");
  for (std::size_t i = 0; entries != nullptr && i < entries->children.size(); ++i) {
    Node& entry = entries->children[i];
    Cells cells;
    if (grouped) cells.push_back({&column_headed(form, "group"), {}, text_entry(std::to_string(i + 1))});
    for (const Column& column : form.levels[0].columns) {
      if (!column.path.empty()) list.gather(column, entry, &root, cells);
    }
    for (const char* heading : {"time", "cost", "impact"}) {
      Node* rows = child_of(entry, heading);
      if (rows == nullptr || rows->kind != Node::Kind::map) continue;
      if (rows->children.empty()) {
        mark_written(*rows);
        cells.push_back({&column_headed(form, heading), {}, text_entry("{}")});
      } else {
        std::ranges::copy_if(
            cells, std::back_inserter(matrices.emplace_back(Matrix{{}, &column_headed(form, heading), rows}).keys),
            is_key);
      }
    }
    if (!cells.empty()) list.add(std::move(cells));
  }
  const auto positions = positions_in(matrices, plant);
  if (!suits_grids(matrices, positions.size())) {
    for (const Matrix& matrix : matrices) list_pairs(matrix, form, plant, list);
    return {list.listing(every_column)};
  }
  return {list.listing(every_column), grids_of(matrices, positions, form, plant, grouped)};
}

}  // namespace batchwright::io::tables
