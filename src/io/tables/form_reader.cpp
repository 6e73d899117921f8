// The rows of a table, into the maps and lists that its form names.

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/tables/builder.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io::tables {
namespace {

class RowReader {
 public:
  RowReader(const Matched& matched, const Form& form, Builder& builder)
      : table_(matched.table),
        matched_(matched),
        form_(form),
        builder_(builder),
        tree_(builder.tree),
        last_keys_(form.levels.size()) {
    for (std::size_t depth = 0; depth < form.levels.size(); ++depth) keys_.push_back(key_field(depth));
    const Twig* listed = tree_.find(tree_.root(), split_first(form.levels[0].path));
    declared_ = listed != nullptr || form.levels[0].path.find('|') != std::string_view::npos;
  }

  void read(const Row& row) {
    if (is_total(row))
      return builder_.warn(builder_.place(table_.sheet(), &row), "this row is taken for a total, and is not used");
    if (std::ranges::any_of(matched_.levels, [&](const auto& fields) { return any_filled(row, fields); })) {
      read_level(row, 0, tree_.root(), /*continues=*/true);
    }
  }

  /// Stages that are numbered go by their numbers, and those that are named by the order of their rows.
  void finish() {
    for (Twig* list : numbered_) {
      const auto number = [](const Twig* item) { return parse_number_with('.', item->key); };
      bool all_numbered = true;
      for (Twig* item : list->children) {
        if (number(item)) continue;
        all_numbered = false;
        if (tree_.find(*item, "name") == nullptr)
          tree_.set(tree_.entry(*item, "name", item->line), item->key, /*quoted=*/true, item->line);
      }
      if (all_numbered) std::ranges::stable_sort(list->children, {}, number);
    }
  }

 private:
  static std::string_view split_first(std::string_view path) { return path.substr(0, path.find_first_of(".|")); }

  static bool any_filled(const Row& row, const std::vector<Field>& fields) {
    return std::ranges::any_of(fields, [&](const Field& field) { return row.at(field.heading.column) != nullptr; });
  }

  /// Null where each row is an item of its own, as it is if stages are not numbered at all.
  [[nodiscard]] const Field* key_field(std::size_t depth) const {
    const Level& level = form_.levels[depth];
    const std::vector<Field>& fields = matched_.levels[depth];
    if (!level.has_key() || fields.empty() || fields[0].column != level.columns.data()) return nullptr;
    const auto filled = [&](const Row* row) { return row->at(fields[0].heading.column) != nullptr; };
    return fields[0].column->is_needed() || std::ranges::any_of(table_.rows(), filled) ? fields.data() : nullptr;
  }

  [[nodiscard]] bool is_total(const Row& row) const {
    const std::string word = plain_heading(row.cells[0].text.substr(0, 20));
    if (word != "total" && word != "totals" && word != "sum" && word != "grandtotal") return false;
    return std::ranges::any_of(matched_.levels.back(), [&](const Field& field) {
      return field.column->is_needed() && row.at(field.heading.column) == nullptr;
    });
  }

  /// While `continues`, the keys so far were blank, and a blank key is that of the row above.
  void read_level(const Row& row, std::size_t depth, Twig& above, bool continues) {
    const bool innermost = depth + 1 == form_.levels.size();
    const Field* key = keys_[depth];
    if (innermost && depth > 0 && form_.levels[depth - 1].declared_in.empty() &&
        form_.levels[depth].kind == Level::Kind::listed && !any_filled(row, matched_.levels[depth]) && !continues) {
      return;  // The row only declares its outer item, as that of a calendar with no shifts does.
    }
    if (key == nullptr) {
      const int where = builder_.place(table_.sheet(), &row);
      if (!form_.levels[depth].declared_in.empty())
        return builder_.error(where, fmt::format("`{}` is missing", form_.levels[depth].columns[0].heading));
      Twig* list = container(depth, above, "", where);
      if (list != nullptr) fill(row, depth, tree_.add(*list, "", where), above, false);
      return;
    }
    const auto text = builder_.name_in(table_, row, *key);
    const int where = builder_.place(table_, row, *key);
    if (!text && (!continues || innermost || !last_keys_[depth]))
      return builder_.error(where, "this cell must be filled in");
    if (text) last_keys_[depth] = text;
    const std::string& written = last_keys_[depth].value_or("");
    for (const std::string& name : key->column->type == Type::names ? split_names(written) : std::vector{written}) {
      if (Twig* item = item_named(depth, above, name, where)) fill(row, depth, *item, above, continues && !text);
    }
  }

  void fill(const Row& row, std::size_t depth, Twig& item, Twig& above, bool continues) {
    const Level& level = form_.levels[depth];
    for (const Field& field : matched_.levels[depth]) {
      if (!level.has_key() || field.column != level.columns.data()) builder_.put(table_, row, field, item, &above);
    }
    if (depth + 1 < form_.levels.size()) read_level(row, depth + 1, item, continues);
  }

  /// Of several, the one that has the name.
  Twig* container(std::size_t depth, Twig& above, std::string_view name, int where) {
    const Level& level = form_.levels[depth];
    std::string_view path = level.path.substr(0, level.path.find('|'));
    if (path.size() < level.path.size()) {
      const Twig* other = tree_.find(above, level.path.substr(path.size() + 1));
      if (other != nullptr && tree_.find(*other, name) != nullptr) path = other->key;
    }
    Twig* twig = builder_.descend(above, path, "", where);
    if (twig == nullptr || twig->kind == Node::Kind::scalar) return nullptr;
    twig->kind = level.kind == Level::Kind::named ? Node::Kind::map : Node::Kind::list;
    return twig;
  }

  Twig* item_named(std::size_t depth, Twig& above, std::string name, int where) {
    const Level& level = form_.levels[depth];
    Twig* items = container(depth, above, name, where);
    if (items == nullptr) return nullptr;
    const auto number = level.kind == Level::Kind::numbered ? parse_number(name) : std::nullopt;
    if (number) append_exact(name.erase(), *number);
    if (Twig* item = tree_.find(*items, name)) {
      if (depth + 1 < form_.levels.size() || !level.declared_in.empty()) return item;
      builder_.error(
          where,
          fmt::format("{} is there twice, first in {}", in_quotes(name), builder_.placed({.line = item->line}).key),
          "Keep one row.");
      return nullptr;
    }
    if (!level.declared_in.empty() && declared_) return refuse_unknown(level, *items, name, where);
    Twig& item = tree_.add(*items, name, where);
    if (level.kind == Level::Kind::numbered) numbered_.insert(items);
    const std::string_view own_key = level.columns[0].path;
    if (!own_key.empty()) tree_.set(tree_.entry(item, own_key, where), name, /*quoted=*/true, where);
    return &item;
  }

  Twig* refuse_unknown(const Level& level, const Twig& items, const std::string& name, int where) {
    constexpr int kMostSuggestions = 100;
    std::vector<std::string_view> known;
    for (std::size_t i = 0; unknown_ < kMostSuggestions && i < items.children.size(); ++i)
      known.push_back(items.children[i]->key);
    ++unknown_;
    const auto meant = nearest_word(name, known);
    builder_.error(
        where, fmt::format("unknown {} {}", level.columns[0].heading, in_quotes(name)),
        meant ? "Did you mean " + in_quotes(*meant) + "?" : fmt::format("Give it a row in {}.", level.declared_in));
    return nullptr;
  }

  const Table& table_;
  const Matched& matched_;
  const Form& form_;
  Builder& builder_;
  Tree& tree_;
  std::vector<const Field*> keys_;
  std::vector<std::optional<std::string>> last_keys_;
  std::set<Twig*> numbered_;
  bool declared_ = false;  ///< The sheet that lists the outermost items is there, so no other may add one.
  int unknown_ = 0;
};

/// A row for each setting, with its value beside it.
void read_settings_down(const Sheet& sheet, const Form& form, Builder& builder, const Table& table) {
  const Heading* names = table.find("setting") != nullptr ? table.find("setting") : table.find("key");
  const Heading* values = table.find("value");
  std::vector<std::string_view> known;
  for (const Column& column : form.levels[0].columns) known.push_back(column.heading);
  const Vocabulary vocabulary(form);
  for (const Row& row : sheet.rows) {
    const Cell* label = names != nullptr ? row.at(names->column) : row.cells.data();
    if (label == nullptr || (table.header() != nullptr && &row <= table.header())) continue;
    Field field{nullptr, heading_of(*label)};
    field.column = vocabulary[field.heading].column;
    field.heading.column = values != nullptr ? values->column : label->column + 1;
    if (row.at(field.heading.column) == nullptr) continue;
    if (field.column != nullptr) {
      field.heading.content = content_of(field.column->type);
      builder.put(table, row, field, builder.tree.root());
    } else if (const int where = builder.place(sheet, &row, label->column); nearest_word(label->text, known)) {
      builder.error(where, "unknown setting " + in_quotes(label->text), suggestion(label->text, known));
    } else {
      builder.warn(where, "the setting " + in_quotes(label->text) + " is not used", choices(known));
    }
    if (sheet.separator == ',' && table.header() != nullptr &&
        row.cells.back().column > table.header()->cells.back().column) {
      builder.error(builder.place(sheet, &row), "this row has more cells than there are headings",
                    "Put double quotes round a cell that holds a comma.");
    }
  }
}

void read_settings(const Sheet& sheet, const Form& form, Builder& builder) {
  const Table down(sheet, [](const Heading& heading) {
    return heading.name == "value"                              ? Content::times
           : heading.name == "setting" || heading.name == "key" ? Content::names
                                                                : Content::unknown;
  });
  const Matched across = match(sheet, form);
  if (down.header() != nullptr || across.levels[0].size() + across.extra.size() == 0 ||
      (across.levels[0].size() == 1 && !across.extra.empty()) || across.table.rows().size() != 1) {
    return read_settings_down(sheet, form, builder, down);
  }
  if (!builder.admit(across, form)) return;
  for (const Field& field : across.levels[0])
    builder.put(across.table, *across.table.rows()[0], field, builder.tree.root());
}

void read_more(const Matched& matched, Builder& builder) {
  for (const Row* row : matched.table.rows()) {
    const auto keys = builder.name_in(matched.table, *row, *matched.field("key"));
    const auto value = builder.name_in(matched.table, *row, *matched.field("value"));
    const int where = builder.place(matched.table, *row, *matched.field("value"));
    Twig* twig = keys && value ? &builder.tree.root() : nullptr;
    for (const std::string& key : split_names(keys.value_or(""))) {
      if (twig == nullptr || twig->kind != Node::Kind::list) {
        twig = twig != nullptr && twig->kind != Node::Kind::scalar ? &builder.tree.entry(*twig, key, where) : nullptr;
        continue;
      }
      const double item = parse_number(key).value_or(0);
      twig = item >= 1 && item <= static_cast<double>(twig->children.size())
                 ? twig->children[static_cast<std::size_t>(item) - 1]
                 : nullptr;
    }
    if (twig != nullptr && twig->kind == Node::Kind::null) {
      builder.put_yaml(value.value_or(""), *twig, where);
    } else {
      builder.error(where, "this row needs a value, and a key that leads to a place which the other sheets leave free");
    }
  }
}

}  // namespace

void read_form(const Matched& matched, const Form& form, Builder& builder,
               const std::function<bool(const Row&)>& wanted) {
  RowReader reader(matched, form, builder);
  for (const Row* row : matched.table.rows()) {
    if (!wanted || wanted(*row)) reader.read(*row);
  }
  reader.finish();
}

void read_sheet(const Sheet& sheet, const Form& form, Builder& builder) {
  if (sheet.rows.empty()) return;
  if (form.levels[0].kind == Level::Kind::settings) return read_settings(sheet, form, builder);
  const Matched matched = match(sheet, form);
  if (!builder.admit(matched, form)) {
    builder.broken = builder.broken || form.levels[0].kind != Level::Kind::listed;
  } else if (form.name == kMore) {
    read_more(matched, builder);
  } else {
    read_form(matched, form, builder);
  }
}

}  // namespace batchwright::io::tables
