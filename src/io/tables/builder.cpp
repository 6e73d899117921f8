#include "io/tables/builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

#include "plant/spelling.hpp"

namespace batchwright::io::tables {
namespace {

/// No text file that is read has so many lines.
constexpr int kFirstPlace = 1 << 29;
/// With these, the largest tables are read within 1 GB. A row is a value too.
constexpr std::size_t kMostTableRows = 400'000;
constexpr std::size_t kMostTwigs = kMostCells + kMostTableRows;

bool same_value(const Twig& a, const Twig& b) {
  const auto same = [](const Twig* x, const Twig* y) { return x->key == y->key && same_value(*x, *y); };
  const auto number = a.quoted ? std::nullopt : parse_number(a.text);
  return a.kind == b.kind && (a.text == b.text || (number && number == parse_number(b.text))) &&
         std::ranges::equal(a.children, b.children, same);
}

std::vector<std::string_view> headings_of(const Form& form) {
  std::vector<std::string_view> headings;
  for (const Level& level : form.levels) {
    for (const Column& column : level.columns) {
      if (!column.is_family()) headings.push_back(column.heading);
    }
  }
  return headings;
}

}  // namespace

int Builder::place(const Sheet& sheet, const Row* row, int column, std::string_view heading) {
  if (std::max(places_.size(), tree.size()) > kMostTwigs) {
    throw InputError({{sheet.file, 0, "", fmt::format("the tables hold more than {} values", kMostTwigs)}});
  }
  places_.push_back({&sheet, row, column, heading});
  return kFirstPlace + static_cast<int>(places_.size()) - 1;
}

void Builder::set_name(int place_of_value, int place_of_name) {
  places_[place_of_value - kFirstPlace].name = place_of_name;
}

void Builder::error(int place, std::string cause, std::string fix) {
  errors_.add({file_name_, place, "", std::move(cause), std::move(fix)});
}

void Builder::warn(int place, std::string cause, std::string fix) {
  warnings_.add({file_name_, place, "", std::move(cause), std::move(fix)});
}

bool Builder::admit(const Matched& matched, const Form& form) {
  const Sheet& sheet = matched.table.sheet();
  const Row* header = matched.table.header();
  if (matched.table.rows().size() > kMostTableRows) {
    throw InputError(
        {{sheet.file, 0, sheet.address(0, -1), fmt::format("a table may have at most {} rows", kMostTableRows)}});
  }
  bool sound = true;
  const auto refuse = [&](int where, std::string cause, std::string fix) {
    error(where, std::move(cause), std::move(fix));
    sound = false;
  };
  if (header == nullptr) {
    refuse(place(sheet), fmt::format("no row has the headings of a table of {}", lower_case(form.name)),
           choices(headings_of(form)));
    return false;
  }
  std::set<std::pair<const Column*, std::string_view>> seen;
  for (std::size_t i = 0; i < form.levels.size(); ++i) {
    for (const Field& field : matched.levels[i]) {
      if (!seen.emplace(field.column, field.member).second)
        refuse(place(matched.table, *header, field), "this heading is there twice", "Keep one.");
      if (field.column->type == Type::instant) check_serials(matched.table, field);
    }
    for (const Column& column : form.levels[i].columns) {
      if (!column.is_needed() || seen.contains({&column, ""})) continue;
      const auto near = std::ranges::find_if(matched.extra, [&](const Heading& heading) {
        return nearest_word(heading.text, {&column.heading, 1}).has_value();
      });
      refuse(place(sheet, header), fmt::format("there is no column `{}`", column.heading),
             near != matched.extra.end() ? "Is it " + in_quotes(near->text) + "?"
                                         : "Add it, or give that heading to the column that holds it.");
    }
  }
  mention_extras(matched, form);
  return sound;
}

void Builder::mention_extras(const Matched& matched, const Form& form) {
  const Table& table = matched.table;
  const Row& header = *table.header();
  const std::vector<std::string_view> known = headings_of(form);
  for (const Heading& heading : mentions_extras ? matched.extra : std::vector<Heading>{}) {
    const auto meant = nearest_word(heading.text, known);
    (meant && refuses_slips ? errors_ : warnings_)
        .add({file_name_, place(table.sheet(), &header, heading.column), "",
              "the column " + in_quotes(heading.text) + " is not used",
              meant ? "Did you mean " + in_quotes(*meant) + "?" : ""});
  }
  std::set<int> mentioned;
  for (const Row* row : table.rows()) {
    for (const Cell& cell : row->cells) {
      if (header.at(cell.column) != nullptr) continue;
      // There an unquoted decimal comma has moved every later cell of the row to the right.
      if (table.sheet().separator == ',' && cell.column > header.cells.back().column) {
        error(place(table.sheet(), row, cell.column), "this row has more cells than there are headings",
              "Put double quotes round a cell that holds a comma, or give the column a heading.");
        break;
      }
      if (mentions_extras && mentioned.insert(cell.column).second) {
        warn(place(table.sheet(), row, cell.column), "this column has no heading, and is not used");
      }
    }
  }
}

/// A date that has lost its format is a number near 46,000, and would pass for so many hours.
void Builder::check_serials(const Table& table, const Field& field) {
  constexpr double kDaysNear = 1100;
  if (!start) return;
  const double serial = static_cast<double>(start->time_since_epoch().count()) / 86400 + kSerialOf1970;
  const Row* first = nullptr;
  for (const Row* row : table.rows()) {
    const Cell* cell = row->at(field.heading.column);
    const auto number = cell != nullptr ? parse_number(table.settled(*cell, field.heading).text) : std::nullopt;
    if (number && !(std::abs(*number - serial) < kDaysNear)) return;
    if (number && first == nullptr) first = row;
  }
  if (first == nullptr) return;
  error(place(table, *first, field),
        in_quotes(first->at(field.heading.column)->text) +
            " may be a time after the plant's start, or a spreadsheet's number for a date",
        "Format the column as dates, or end its heading with the unit, such as (h).");
}

std::string Builder::instant_text(const Cell& cell, std::string text) const {
  constexpr std::chrono::years kYearsNear{10};
  if (!start) return text;
  if (cell.kind == Cell::Kind::date && keeps_fractions) {
    // Fifteen digits of a serial number are good for a hundredth of a millisecond.
    const double seconds =
        std::round((cell.seconds - static_cast<double>(start->time_since_epoch().count())) * 1e4) / 1e4;
    text.clear();
    append_exact(text, seconds / seconds_per(time_unit));
  } else if (text.size() == 8 && text.find_first_not_of("0123456789") == text.npos) {
    std::string dashed = fmt::format("{}-{}-{}", text.substr(0, 4), text.substr(4, 2), text.substr(6));
    if (const auto date = parse_date(dashed); date && std::chrono::abs(*date - *start) < kYearsNear) return dashed;
  }
  return text;
}

std::optional<std::string_view> Builder::name_meant(std::string_view typed, std::string_view section) {
  constexpr std::size_t kMostCompared = 2000;
  const Twig* things = tree.find(tree.root(), section);
  if (things == nullptr) return std::nullopt;
  if (const Twig* exact = tree.find(*things, typed)) return exact->key;
  if (things->children.size() > kMostCompared) return std::nullopt;
  const std::string plain = lower_case(typed);
  const auto is_alike = [&](const Twig* thing) {
    return thing->key.size() == plain.size() && lower_case(thing->key) == plain;
  };
  if (std::ranges::count_if(things->children, is_alike) != 1) return std::nullopt;
  return (*std::ranges::find_if(things->children, is_alike))->key;
}

std::optional<std::string> Builder::name_in(const Table& table, const Row& row, const Field& field) {
  const Cell* cell = row.at(field.heading.column);
  if (cell == nullptr) return std::nullopt;
  if (cell->kind == Cell::Kind::fault) {
    Settled settled = table.settled(*cell, field.heading);
    error(place(table, row, field), std::move(settled.cause), std::move(settled.fix));
  }
  return std::string(field.column->type == Type::names ? cell->text : unguarded(cell->text));
}

Twig* Builder::descend(Twig& from, std::string_view path, std::string_view member, int place) {
  Twig* twig = &from;
  while (!path.empty()) {
    const std::string_view step = path.substr(0, path.find('.'));
    path.remove_prefix(std::min(step.size() + 1, path.size()));
    if (step.starts_with('[')) {
      twig->kind = Node::Kind::list;
      return &tree.add(*twig, "", place);
    }
    if (twig->kind != Node::Kind::null && twig->kind != Node::Kind::map) {
      error(place, fmt::format("this cannot be given as well as {}", placed({.line = twig->line}).key),
            "Leave one of the two blank.");
      return nullptr;
    }
    twig = &tree.entry(*twig, step == "*" ? member : step, place);
  }
  return twig;
}

void Builder::put(const Table& table, const Row& row, const Field& field, Twig& item, Twig* above) {
  const Column& column = *field.column;
  const bool blank = row.at(field.heading.column) == nullptr;
  if (blank && !column.is_needed()) return;
  const int where = place(table, row, field);
  std::string_view member = field.member;
  if (column.path.starts_with("needs.")) member = name_meant(member, "resources").value_or(member);
  if (column.path.starts_with("uses.")) member = name_meant(member, "flows").value_or(member);
  Twig* twig = column.path.starts_with('^')
                   ? &tree.entry(tree.entry(*above, column.path.substr(1), where), item.key, where)
                   : descend(item, column.path, member, where);
  if (twig == nullptr) return;
  if (twig == &item) set_name(where, item.line);
  if ((column.flags & kAppended) != 0) twig = descend(*twig, "[]", "", where);
  if (!blank) return put_here(table, row, field, *twig, where);
  if (twig->kind != Node::Kind::null) return;
  twig->line = where;
  // So that the stretch is not reported as ending before it begins, too.
  if (column.path.starts_with('[')) tree.set(*twig, column.path == "[1]" ? "0" : "1e9", /*quoted=*/false, where);
  error(where, "this cell must be filled in");
}

void Builder::put_here(const Table& table, const Row& row, const Field& field, Twig& twig, int place) {
  if (twig.kind != Node::Kind::null) {
    Twig other;
    put_here(table, row, field, other, place);
    if (!same_value(twig, other)) {
      error(place, fmt::format("this differs from {}, which is about the same thing", placed({.line = twig.line}).key),
            "Make the two agree, or leave one blank.");
    }
    return;
  }
  const Cell& cell = *row.at(field.heading.column);
  const Type type = field.column->type;
  Settled settled = table.settled(cell, field.heading);
  if (!settled.cause.empty()) error(place, std::move(settled.cause), std::move(settled.fix));
  const std::string_view text = settled.text;
  if (type == Type::name) {
    tree.set(twig, unguarded(text), /*quoted=*/true, place);
  } else if (text.starts_with('[') || text.starts_with('{') || (text.starts_with('"') && type != Type::names)) {
    put_yaml(text, twig, place);
  } else if (type == Type::names) {
    twig = {.kind = Node::Kind::list, .line = place, .key = twig.key};
    for (const std::string& name : split_names(text)) tree.set(tree.add(twig, "", place), name, /*quoted=*/true, place);
  } else {
    tree.set(twig, type == Type::instant ? instant_text(cell, settled.text) : settled.text, /*quoted=*/false, place);
  }
}

void Builder::put_yaml(std::string_view text, Twig& twig, int place) {
  Findings doubled;
  Document document(file_name_, doubled);
  twig.line = place;
  try {
    parse_yaml(text, document);
    tree.copy(document.root(), twig, place);
  } catch (const InputError& fault) {
    error(place, fault.diagnostics().front().cause, fault.diagnostics().front().fix);
  }
  for (const Diagnostic& fault : doubled.kept()) error(place, fault.cause, fault.fix);
}

Diagnostic Builder::placed(Diagnostic diagnostic) const {
  if (diagnostic.line < kFirstPlace) return diagnostic;
  const int other = places_[diagnostic.line - kFirstPlace].name;
  const bool of_name =
      other >= kFirstPlace && diagnostic.cause.starts_with("unknown ") && !diagnostic.cause.starts_with("unknown name");
  const auto& [sheet, row, column, heading, name] = places_[(of_name ? other : diagnostic.line) - kFirstPlace];
  diagnostic.file = sheet->file;
  diagnostic.line = row != nullptr ? row->line : 0;
  diagnostic.key = sheet->address(row != nullptr ? row->number : 0, column);
  if (!heading.empty()) diagnostic.key += " (" + in_quotes(heading).substr(1, in_quotes(heading).size() - 2) + ")";
  // Advice on how to write YAML is no help here.
  if (diagnostic.fix.find('{') != std::string::npos || diagnostic.fix.find("under `") != std::string::npos)
    diagnostic.fix.clear();
  return diagnostic;
}

std::vector<Diagnostic> Builder::in_order(std::vector<Diagnostic> diagnostics) const {
  const auto position = [&](const Diagnostic& diagnostic) -> std::tuple<bool, std::uintptr_t, int, int> {
    if (diagnostic.line < kFirstPlace) return {diagnostic.line == 0, 0, diagnostic.line, 0};
    const Place& at = places_[diagnostic.line - kFirstPlace];
    // The sheets of a book lie in one vector.
    return {false, reinterpret_cast<std::uintptr_t>(at.sheet), at.row != nullptr ? at.row->number : 0, at.column};
  };
  std::ranges::stable_sort(diagnostics, {}, position);
  std::vector<Diagnostic> list;
  for (Diagnostic& diagnostic : diagnostics) {
    diagnostic = placed(std::move(diagnostic));
    // A cell that serves several units would say the same for each.
    if (list.empty() || to_string(list.back()) != to_string(diagnostic)) list.push_back(std::move(diagnostic));
  }
  return list;
}

void Builder::finish(Reading& reading, const std::function<void(std::vector<Diagnostic>*)>& read,
                     std::vector<Diagnostic>* warnings) {
  std::vector<Diagnostic> errors = errors_.listed();
  std::vector<Diagnostic> remarks = warnings_.listed();
  try {
    tree.pour(reading.fresh_document());
    if (!broken) read(&remarks);
  } catch (const InputError& fault) {
    std::set<std::string> reported;
    const auto cell_of = [&](const Diagnostic& diagnostic) { return to_string(placed({.line = diagnostic.line})); };
    for (const Diagnostic& own : errors_.kept()) reported.insert(cell_of(own));
    for (const Diagnostic& diagnostic : fault.diagnostics()) {
      if (!reported.contains(cell_of(diagnostic))) errors.push_back(diagnostic);
    }
  }
  if (!errors.empty()) throw InputError(in_order(std::move(errors)));
  if (warnings != nullptr) std::ranges::move(in_order(std::move(remarks)), std::back_inserter(*warnings));
}

}  // namespace batchwright::io::tables
