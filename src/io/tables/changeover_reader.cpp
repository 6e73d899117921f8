// Changeovers, from lists with a row for each pair and from grids with a row for each product that was there.

#include <algorithm>
#include <array>
#include <map>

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
    const std::vector<Heading>& headings = list.table.headings();
    const auto from = std::ranges::find(headings, &column("from"),
                                        [&](const Heading& heading) { return column_meant(form_, heading); });
    const Row* header = from != headings.end() ? list.table.header() : row_of_most_products(sheet);
    const int side = from != headings.end() ? from->column : header != nullptr ? first_product_column(*header) - 1 : -1;
    if (side < 0) {
      return builder_.error(
          builder_.place(sheet), "this is neither a list nor a grid of changeovers",
          "Head a list from, to and time. In a grid, put the products down the side and along the top.");
    }
    const auto recognise = [&](const Heading& heading) {
      return heading.column > side ? Content::times : Content::names;
    };
    Matched grid = match(Table(sheet, recognise, header), form_, side);
    const Cell* corner = header->at(side);
    const Field side_field{&column("from"), corner != nullptr ? heading_of(*corner) : Heading{side}};
    std::optional<Field> kind;
    std::vector<Heading> products;
    std::erase_if(grid.extra, [&](const Heading& heading) {
      if (heading.column < side && heading.name == "table") kind = Field{&column("from"), heading};
      if (heading.column > side && (is_product(heading.text) || holds_times(grid.table, heading)))
        products.push_back(heading);
      return heading.column == side || (kind && kind->heading.column == heading.column) ||
             (!products.empty() && products.back().column == heading.column);
    });
    if (corner != nullptr && !builder_.admit(grid, form_)) return;
    for (const Row* row : grid.table.rows()) read_grid_row(grid, *row, side_field, kind, products);
  }

  [[nodiscard]] bool is_product(std::string_view name) const {
    const auto lists = [&](std::string_view section) {
      const Twig* things = tree_.find(tree_.root(), section);
      return things != nullptr && tree_.find(*things, unguarded(name)) != nullptr;
    };
    return name == kIdle || lists("products") || lists("tasks") || lists("materials");
  }

 private:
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
    for (const Row& row : sheet.rows) {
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

  void read_grid_row(const Matched& grid, const Row& row, const Field& side, const std::optional<Field>& kind,
                     const std::vector<Heading>& products) {
    const Table& table = grid.table;
    const auto from = builder_.name_in(table, row, side);
    const std::string matrix = lower_case((kind ? builder_.name_in(table, row, *kind) : std::nullopt).value_or("time"));
    if (kind && std::ranges::count(kMatrices, matrix) == 0) {
      return builder_.error(builder_.place(table, row, *kind), "unknown value " + in_quotes(matrix),
                            suggestion(matrix, kMatrices));
    }
    Twig* cells = nullptr;
    for (const Cell& cell : row.cells) {
      const auto product = std::ranges::lower_bound(products, cell.column, {}, &Heading::column);
      if (product == products.end() || product->column != cell.column || is_dash(cell.text)) continue;
      if (!from) return builder_.error(builder_.place(table, row, side), "this cell must be filled in");
      const Field field{&column(matrix),
                        {cell.column, product->text, "", side.heading.note, content_of(column(matrix).type)}};
      if (cells == nullptr)
        cells =
            matrix_row(entry_for(grid, row, matrix == "time", true), field, *from, builder_.place(table, row, side));
      if (cells == nullptr) return;
      put_cell(table, row, field, *cells, unguarded(product->text),
               builder_.place(table.sheet(), table.header(), cell.column));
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
