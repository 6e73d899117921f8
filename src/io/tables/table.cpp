#include "io/tables/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "plant/spelling.hpp"

namespace batchwright::io::tables {
namespace {

/// Rows times columns: each column is looked for in each row, though few cells may be filled.
constexpr std::size_t kLargestTable = 100'000'000;

/// `1,5 h` as `1,5` and `h`. The first is empty unless the text is a number, with at most a word or a sign after it.
std::pair<std::string_view, std::string_view> digits_and_suffix(std::string_view text) {
  const auto begins_suffix = [](char c) { return c == '%' || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z'); };
  const std::size_t end = std::ranges::find_if(text, begins_suffix) - text.begin();
  const std::string_view digits = trimmed(text.substr(0, end));
  if (!parse_number_with('.', digits) && !parse_number_with(',', digits)) return {};
  return {digits, text.substr(end)};
}

bool is_exponent(std::string_view suffix) { return suffix.starts_with('e') || suffix.starts_with('E'); }

Settled ambiguous(std::string_view text, std::string fix) {
  return {std::string(text), in_quotes(text) + " can be read in more than one way", std::move(fix)};
}

/// A note such as `dd/mm/yyyy`, in English or in German.
DayOrder order_noted(const Heading& heading) {
  const std::string letters = plain_heading(heading.note);
  if (letters.starts_with("ddmm") || letters.starts_with("dmy") || letters.starts_with("ttmm"))
    return DayOrder::day_first;
  return letters.starts_with("mmdd") || letters.starts_with("mdy") ? DayOrder::month_first : DayOrder::unknown;
}

Content any_word(const Heading& heading) {
  const bool is_value = !digits_and_suffix(heading.text).first.empty() || parse_date(heading.text);
  return is_value ? Content::unknown : Content::numbers;
}

}  // namespace

std::string plain_heading(std::string_view text) {
  std::string plain;
  for (; !text.empty(); text.remove_prefix(1)) {
    if (text.starts_with("\u00A0")) {
      text.remove_prefix(1);
    } else if (const char c = text[0]; (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') ||
                                       static_cast<unsigned char>(c) >= 0x80) {
      plain += c;
    }
  }
  return lower_case(plain);
}

Heading heading_of(const Cell& cell) {
  const std::string_view text = cell.text;
  const std::size_t opening = text.ends_with(')') ? text.rfind('(') : text.ends_with(']') ? text.rfind('[') : text.npos;
  if (opening == text.npos || opening == 0) return {cell.column, text, plain_heading(text)};
  return {cell.column, text, plain_heading(text.substr(0, opening)),
          lower_case(trimmed(text.substr(opening + 1, text.size() - opening - 2)))};
}

Table::Table(const Sheet& sheet, const Recognise& recognise, const Row* header) : sheet_(&sheet) {
  const auto top = std::span(sheet.rows).first(std::min(sheet.rows.size(), kMostRowsAboveHeader));
  find_header(recognise ? recognise : any_word, header != nullptr ? std::span(header, 1) : top);
  if (header_ == nullptr) return;
  if (headings_.size() * sheet.rows.size() > kLargestTable) {
    throw InputError({{sheet.file, 0, sheet.address(0, -1),
                       fmt::format("its rows times its columns are more than {}", kLargestTable)}});
  }
  for (const Row* row = header_ + 1; row != sheet.rows.data() + sheet.rows.size(); ++row) {
    const bool repeats =
        headings_.size() > 1 && std::ranges::equal(row->cells, header_->cells, {}, &Cell::text, &Cell::text);
    if (repeats) continue;
    rows_.push_back(row);
    for (const Cell& cell : row->cells) {
      const auto heading = std::ranges::lower_bound(headings_, cell.column, {}, &Heading::column);
      if (heading != headings_.end() && heading->column == cell.column) learn_habits(cell, *heading);
    }
  }
}

void Table::find_header(const Recognise& recognise, std::span<const Row> candidates) {
  std::size_t most = 0;
  for (const Row& row : candidates) {
    std::vector<Heading> headings;
    std::set<std::string> names;
    for (const Cell& cell : row.cells) {
      Heading& heading = headings.emplace_back(heading_of(cell));
      heading.content = recognise(heading);
      if (heading.content != Content::unknown) names.insert(heading.name + heading.note);
    }
    const std::size_t known = names.size();
    // A title such as `Units` may pass for the heading of a single column.
    const bool was_title =
        known == most && headings_.size() == 1 && plain_heading(sheet_->name).ends_with(headings_[0].name);
    if (known <= most && !was_title) continue;
    most = known;
    header_ = &row;
    headings_ = std::move(headings);
  }
}

void Table::learn_habits(const Cell& cell, const Heading& heading) {
  const bool holds_values = heading.content == Content::numbers || heading.content == Content::times;
  if (!holds_values || cell.kind != Cell::Kind::text || cell.text.find_first_of(".,/-") == cell.text.npos) return;
  if (const std::string_view digits = digits_and_suffix(cell.text).first; !digits.empty()) {
    decimal_points_ = decimal_points_ || !parse_number_with(',', digits);
    decimal_commas_ = decimal_commas_ || !parse_number_with('.', digits);
  } else if (cell.text.substr(0, 3).find('.') == cell.text.npos && parse_date(cell.text)) {
    days_first_ = days_first_ || !parse_date(cell.text, DayOrder::month_first);
    months_first_ = months_first_ || !parse_date(cell.text, DayOrder::day_first);
  }
}

const Heading* Table::find(std::string_view name) const {
  const auto found = std::ranges::find(headings_, plain_heading(name), &Heading::name);
  return found == headings_.end() ? nullptr : &*found;
}

Settled Table::settled_number(std::string_view digits, std::string_view suffix) const {
  const auto with_point = parse_number_with('.', digits);
  const auto with_comma = parse_number_with(',', digits);
  const bool has_comma = digits.find(',') != digits.npos;
  bool by_point = with_point.has_value();
  if (with_point && with_comma && with_point != with_comma) {
    // Semicolons go with decimal commas, and there a point may well stand between thousands.
    const bool plainly_decimal = !has_comma && !decimal_commas_ && sheet_->separator != ';';
    if (is_exponent(suffix)) {
      by_point = !has_comma;
    } else if (decimal_points_ != decimal_commas_) {
      by_point = decimal_points_;
    } else if (!plainly_decimal) {
      return ambiguous(digits, ways_to_settle(digits).value_or(""));
    }
  }
  const double number = by_point ? with_point.value_or(0) : with_comma.value_or(0);
  std::string text;
  if (suffix == "%") {
    append_exact(text, tidied(number / 100));
  } else if (by_point && digits.find_first_not_of("-.0123456789") == digits.npos) {
    text.append(digits.data(), suffix.data() + suffix.size());
  } else {
    append_exact(text, number);
    text += suffix;
  }
  return {text};
}

Settled Table::settled_date(std::string_view text, const Heading& heading) const {
  DayOrder order = order_noted(heading);
  if (order == DayOrder::unknown && parse_date(text)) return {std::string(text)};
  if (order == DayOrder::unknown && days_first_ != months_first_)
    order = days_first_ ? DayOrder::day_first : DayOrder::month_first;
  if (const auto date = parse_date(text, order)) return {date_text(*date)};
  if (parse_date(text)) return {std::string(text), in_quotes(text) + " is not in the order that the heading gives"};
  const auto ways = ways_to_settle(text);
  if (!ways) return {std::string(text)};
  return ambiguous(text, *ways + " Or settle the whole column: end its heading with (dd/mm/yyyy) or (mm/dd/yyyy).");
}

Settled Table::settled(const Cell& cell, const Heading& heading) const {
  if (cell.kind == Cell::Kind::fault) {
    return {"1", fmt::format("the cell holds {}", cell.text),
            "Open the workbook in a spreadsheet program, see that the cell shows a value, and save it."};
  }
  Settled result{std::string(cell.text)};
  if (heading.content != Content::numbers && heading.content != Content::times) return result;
  if (cell.kind == Cell::Kind::text) {
    const auto [digits, suffix] = digits_and_suffix(cell.text);
    const bool is_number = !digits.empty() && (suffix.empty() || !parse_date(cell.text));
    if (is_number) result = settled_number(digits, suffix);
    if (!is_number && heading.content == Content::times) result = settled_date(cell.text, heading);
  }
  const bool has_unit = heading.content == Content::times && !heading.note.empty() &&
                        parse_duration("1 " + heading.note, TimeUnit::hours);
  if (has_unit && parse_number(result.text)) result.text += " " + heading.note;
  return result;
}

std::optional<double> Table::value(const Row& row, const Heading& heading, std::optional<TimeUnit> unit,
                                   std::vector<Diagnostic>& errors) const {
  const Cell* cell = row.at(heading.column);
  if (cell == nullptr) return std::nullopt;
  Heading typed = heading;
  typed.content = unit ? Content::times : Content::numbers;
  Settled result = settled(*cell, typed);
  auto number = parse_number(result.text);
  if (!number && unit) number = parse_duration(result.text, *unit);
  if (result.cause.empty() && number && std::isfinite(*number)) return number;
  if (result.cause.empty())
    result.cause = fmt::format("expected a {}, but found {}", unit ? "duration" : "number", in_quotes(cell->text));
  errors.push_back(about(row, heading, std::move(result.cause), std::move(result.fix)));
  return std::nullopt;
}

std::optional<double> Table::number(const Row& row, const Heading& heading, std::vector<Diagnostic>& errors) const {
  return value(row, heading, std::nullopt, errors);
}

std::optional<double> Table::duration(const Row& row, const Heading& heading, TimeUnit unit,
                                      std::vector<Diagnostic>& errors) const {
  return value(row, heading, unit, errors);
}

Diagnostic Table::about(const Row& row, const Heading& heading, std::string cause, std::string fix) const {
  return {sheet_->file, row.line, fmt::format("{} ({})", sheet_->address(row.number, heading.column), heading.text),
          std::move(cause), std::move(fix)};
}

}  // namespace batchwright::io::tables
