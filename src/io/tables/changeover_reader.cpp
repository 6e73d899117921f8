// Changeovers, from lists with a row for each pair and from grids with a row for each product that was there.

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "io/keywords.hpp"
#include "io/tables/builder.hpp"
#include "plant/defaults.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io::tables {
namespace {

constexpr std::array<std::string_view, 3> kMatrices{"time", "cost", "impact"};

bool is_matrix(const Field& field) { return std::ranges::count(kMatrices, field.column->path) > 0; }

/// What people put on the diagonal of a grid.
bool is_dash(std::string_view text) { return text == "-" || text == "\u2013" || text == "\u2014"; }

/// A heading along the top of a grid.
struct Successor {
  int column;
  std::string_view heading;
  std::string_view product;
  int place;
};

struct Grid {
  Matched matched;
  Field side;
  std::optional<Field> kind;  ///< The column `table`.
  std::vector<Successor> top;
};

class ChangeoverReader {
 public:
  ChangeoverReader(const Form& form, Builder& builder) : form_(form), builder_(builder), tree_(builder.tree) {}

  void read_list(const Matched& matched) {
    if (!builder_.admit(matched, form_)) return;
    const Table& table = matched.table;
    for (const Row* row : table.rows()) {
      const auto filled = [&](const Field& field) { return row->at(field.heading.column) != nullptr; };
      if (std::ranges::none_of(matched.levels[0], filled)) continue;
      const auto from = name_in(matched, *row, "from");
      const auto to = name_in(matched, *row, "to");
      if (from.has_value() != to.has_value()) {
        builder_.error(builder_.place(table.sheet(), row), "only one of `from` and `to` is given",
                       "Give both, or neither for every change of product.");
        continue;
      }
      const Field* time = matched.field("time");
      Twig& entry = entry_for(matched, *row, time != nullptr && filled(*time), from.has_value());
      for (const Field& field : matched.levels[0]) {
        if (!is_matrix(field) || !filled(field)) continue;
        if (!from || !to) {
          builder_.put(table, *row, field, entry);
        } else if (Twig* cells = matrix_row(entry, field, *from, builder_.place(table, *row, *matched.field("from")))) {
          put_cell(table, *row, field, *cells, *to, builder_.place(table, *row, *matched.field("to")));
        }
      }
    }
  }

  /// `list` is the sheet as it matches a list's headings.
  void read_grid(const Matched& list) {
    const Sheet& sheet = list.table.sheet();
    const Vocabulary vocabulary(form_);
    const std::vector<Heading>& headings = list.table.headings();
    const auto from = std::ranges::find(headings, &column("from"),
                                        [&](const Heading& heading) { return vocabulary[heading].column; });
    const Row* header = from != headings.end() ? list.table.header() : row_of_most_products(sheet);
    const int side = from != headings.end() ? from->column : header != nullptr ? first_product_column(*header) - 1 : -1;
    if (side < 0) {
      return builder_.error(
          builder_.place(sheet), "this is neither a list nor a grid of changeovers",
          "Head a list from, to and time. In a grid, put the products down the side and along the top.");
    }
    // A product may be called as a column is. Right of the side it is the product, and left of it the column.
    const auto is_along_top = [&](const Heading& heading) {
      const bool is_known = vocabulary[heading].column != nullptr || heading.name == "table";
      return heading.column == side || (is_product(heading.text) && (heading.column > side || !is_known));
    };
    const auto recognise = [&](const Heading& heading) {
      const Column* known = is_along_top(heading) ? nullptr : vocabulary[heading].column;
      return heading.column == side ? Content::names : known != nullptr ? content_of(known->type) : Content::times;
    };
    const Cell* corner = header->at(side);
    Grid grid{match(Table(sheet, recognise, header), form_, is_along_top),
              {&column("from"), corner != nullptr ? heading_of(*corner) : Heading{side}}};
    for (Heading& heading : std::exchange(grid.matched.extra, {})) {
      if (heading.column == side) continue;
      if (!is_along_top(heading) && heading.name == "table") {
        grid.kind = Field{&column("from"), heading};
      } else if (is_along_top(heading) || (heading.column > side && holds_times(grid.matched.table, heading))) {
        grid.top.push_back({heading.column, heading.text, product_meant(heading.text).value_or(unguarded(heading.text)),
                            builder_.place(sheet, header, heading.column)});
      } else {
        grid.matched.extra.push_back(std::move(heading));
      }
    }
    if (corner != nullptr && !builder_.admit(grid.matched, form_)) return;
    for (const Row* row : grid.matched.table.rows()) read_grid_row(grid, *row);
  }

  [[nodiscard]] bool is_product(std::string_view heading) const { return product_meant(heading).has_value(); }

 private:
  [[nodiscard]] std::optional<std::string_view> product_meant(std::string_view heading) const {
    for (const char* section : {"products", "tasks", "materials"}) {
      if (const Twig* things = tree_.find(tree_.root(), section);
          things != nullptr && tree_.find(*things, unguarded(heading)) != nullptr)
        return unguarded(heading);
    }
    if (lower_case(heading) == kIdle) return kIdle;
    for (const char* section : {"products", "tasks", "materials"}) {
      if (const auto name = builder_.name_meant(unguarded(heading), section)) return name;
    }
    return std::nullopt;
  }

  [[nodiscard]] const Column& column(std::string_view heading) const {
    return *std::ranges::find(form_.levels[0].columns, heading, &Column::heading);
  }

  std::optional<std::string> name_in(const Matched& matched, const Row& row, std::string_view heading) {
    const Field* field = matched.field(heading);
    return field != nullptr ? builder_.name_in(matched.table, row, *field) : std::nullopt;
  }

  [[nodiscard]] const Row* row_of_most_products(const Sheet& sheet) const {
    const Row* best = nullptr;
    std::ptrdiff_t most = 0;
    for (const Row& row : std::span(sheet.rows).first(std::min(sheet.rows.size(), kMostRowsAboveHeader))) {
      const auto count = std::ranges::count_if(row.cells, [&](const Cell& cell) { return is_product(cell.text); });
      if (count > most) best = &row;
      most = std::max(most, count);
    }
    return best;
  }

  [[nodiscard]] int first_product_column(const Row& header) const {
    return std::ranges::find_if(header.cells, [&](const Cell& cell) { return is_product(cell.text); })->column;
  }

  /// A column of remarks is passed over, but one of times under a misspelt product must not be.
  static bool holds_times(const Table& table, const Heading& heading) {
    return std::ranges::any_of(table.rows(), [&](const Row* row) {
      const Cell* cell = row->at(heading.column);
      return cell != nullptr && (parse_number(cell->text) || ways_to_settle(cell->text) ||
                                 parse_duration(cell->text, TimeUnit::hours) || lower_case(cell->text) == kForbidden);
    });
  }

  void read_grid_row(const Grid& grid, const Row& row) {
    const Table& table = grid.matched.table;
    const auto from = builder_.name_in(table, row, grid.side);
    const std::string matrix =
        lower_case((grid.kind ? builder_.name_in(table, row, *grid.kind) : std::nullopt).value_or("time"));
    if (grid.kind && std::ranges::count(kMatrices, matrix) == 0) {
      return builder_.error(builder_.place(table, row, *grid.kind), "unknown value " + in_quotes(matrix),
                            suggestion(matrix, kMatrices));
    }
    const Column& values = column(matrix);
    Twig* cells = nullptr;
    for (const Cell& cell : row.cells) {
      const auto to = std::ranges::lower_bound(grid.top, cell.column, {}, &Successor::column);
      if (to == grid.top.end() || to->column != cell.column || is_dash(cell.text)) continue;
      if (!from) return builder_.error(builder_.place(table, row, grid.side), "this cell must be filled in");
      const Field field{&values, {cell.column, to->heading, "", grid.side.heading.note, content_of(values.type)}};
      if (cells == nullptr) {
        Twig& entry = entry_for(grid.matched, row, matrix == "time", true);
        for (const Field& for_all_pairs : grid.matched.levels[0]) {
          if (is_matrix(for_all_pairs)) builder_.put(table, row, for_all_pairs, entry);
        }
        cells = matrix_row(entry, field, *from, builder_.place(table, row, grid.side));
      }
      if (cells == nullptr) return;
      put_cell(table, row, field, *cells, to->product, to->place);
    }
  }

  Twig* matrix_row(Twig& entry, const Field& field, std::string_view from, int where) {
    return builder_.descend(entry, std::string(field.column->path) + ".*", from, where);
  }

  void put_cell(const Table& table, const Row& row, const Field& field, Twig& cells, std::string_view to,
                int place_of_to) {
    const int where = builder_.place(table, row, field);
    builder_.set_name(where, place_of_to);
    if (Twig* cell = builder_.descend(cells, "*", to, where)) builder_.put_here(table, row, field, *cell, where);
  }

  /// Rows with one group, method and list of units make one entry. A time for every change is an entry of its own, and
  /// goes ahead of the times of single pairs, which so hold over it.
  Twig& entry_for(const Matched& matched, const Row& row, bool timed, bool of_pair) {
    std::vector<std::string> key = split_names(name_in(matched, row, "units").value_or(""));
    for (const char* heading : {"group", "method"}) key.push_back(name_in(matched, row, heading).value_or(""));
    Twig*& latest = latest_[key];
    Twig* entry = latest;
    const Twig* time = entry != nullptr ? tree_.find(*entry, "time") : nullptr;
    const bool had_pairs = time != nullptr && time->kind == Node::Kind::map;
    if (entry == nullptr || (timed && time != nullptr && !(of_pair && had_pairs))) {
      const int where = builder_.place(matched.table.sheet(), &row);
      Twig& entries = tree_.entry(tree_.root(), "changeovers", where);
      entries.kind = Node::Kind::list;
      entry = &tree_.add(entries, "", where);
      entry->kind = Node::Kind::map;
      if (had_pairs)
        std::rotate(std::ranges::find(entries.children, latest), entries.children.end() - 1, entries.children.end());
      if (!had_pairs) latest = entry;
    }
    for (const Field& field : matched.levels[0]) {
      if (!field.column->path.empty() && !is_matrix(field)) builder_.put(matched.table, row, field, *entry);
    }
    return *entry;
  }

  const Form& form_;
  Builder& builder_;
  Tree& tree_;
  std::map<std::vector<std::string>, Twig*> latest_;
};

}  // namespace

void read_changeovers(const std::vector<const Sheet*>& sheets, const Form& form, Builder& builder) {
  ChangeoverReader reader(form, builder);
  std::vector<Matched> grids;
  for (const Sheet* sheet : sheets) {
    if (sheet->rows.empty()) continue;
    Matched matched = match(*sheet, form);
    const bool has_products =
        std::ranges::any_of(matched.extra, [&](const Heading& heading) { return reader.is_product(heading.text); });
    const bool is_list = matched.field("to") != nullptr || (matched.field("time") != nullptr && !has_products);
    if (is_list && matched.table.find("table") == nullptr) {
      reader.read_list(matched);
    } else {
      grids.push_back(std::move(matched));
    }
  }
  for (const Matched& grid : grids) reader.read_grid(grid);
}

}  // namespace batchwright::io::tables
