#include <fmt/core.h>

#include <algorithm>

#include "io/tables/book.hpp"
#include "io/text.hpp"

namespace batchwright::io::tables {
namespace {

/// Of two that fit equally well, the earlier is taken: a comma is the likeliest to stand within a cell.
constexpr std::string_view kSeparators = "\t;|,";

/// RFC 4180, but for quotes within a bare field and spaces round a quoted one, which are let through.
class Fields {
 public:
  Fields(std::string_view text, char separator) : rest_(text), ends_{separator, '\n'} {}

  [[nodiscard]] bool done() const { return rest_.empty(); }
  [[nodiscard]] int line() const { return line_; }
  /// Whether the text ended within quotes.
  [[nodiscard]] bool unclosed() const { return unclosed_; }

  /// Whether the last field runs on into a quote that follows another separator, and so tears a quoted cell apart.
  [[nodiscard]] bool tears_a_cell() const {
    const std::size_t quote = bare_.find('"');
    return quote != bare_.npos && quote > 0 && kSeparators.find(bare_[quote - 1]) != kSeparators.npos;
  }

  /// Calls `visit(column, text)` for each field of the next record, and returns their number.
  template <class Visit>
  int record(Visit visit) {
    for (int column = 0;; ++column) {
      visit(column, trimmed(field()));
      const bool more = rest_.starts_with(ends_[0]);
      rest_.remove_prefix(rest_.empty() ? 0 : 1);
      if (more) continue;
      ++line_;
      return column + 1;
    }
  }

 private:
  std::string_view bare() {
    bare_ = rest_.substr(0, rest_.find_first_of(ends_));
    rest_.remove_prefix(bare_.size());
    return bare_;
  }

  std::string_view field() {
    const std::size_t first = rest_.find_first_not_of(' ');
    if (first == rest_.npos || rest_[first] != '"') return bare();
    rest_.remove_prefix(first);
    unquoted_.clear();
    while (rest_.starts_with('"')) {
      const std::string_view part = rest_.substr(1, rest_.find('"', 1) - 1);
      unclosed_ = part.size() + 1 == rest_.size();
      rest_.remove_prefix(std::min(part.size() + 2, rest_.size()));
      unquoted_.append(part).append(rest_.starts_with('"') ? "\"" : "");
    }
    line_ += static_cast<int>(std::ranges::count(unquoted_, '\n'));
    return unquoted_.append(bare());
  }

  std::string_view rest_;
  std::string_view bare_;
  std::string ends_;
  std::string unquoted_;
  int line_ = 1;
  bool unclosed_ = false;
};

/// How much of a table the separator makes of the first rows: the headings of the best row, times the rows that fit it.
int fit_of(char separator, std::string_view text) {
  constexpr std::size_t kEnoughRows = 60;
  constexpr std::size_t kEnoughText = std::size_t{1} << 20U;
  struct Shape {
    int width = 0;
    int headings = 0;
  };
  std::vector<Shape> shapes;
  for (Fields fields(text.substr(0, kEnoughText), separator); !fields.done() && shapes.size() < kEnoughRows;) {
    Shape shape;
    bool torn = false;
    shape.width = fields.record([&](int /*column*/, std::string_view field) {
      if (!field.empty() && field.find_first_of("\t;|,\"") == field.npos) ++shape.headings;
      torn = torn || fields.tears_a_cell();
    });
    if (shape.width > 1 && !torn) shapes.push_back(shape);
  }
  int best = 0;
  for (auto head = shapes.begin(); head != shapes.end(); ++head) {
    const auto fits = [&](const Shape& row) { return row.width <= head->width + 1; };
    best = std::max(best, head->headings * static_cast<int>(std::count_if(head, shapes.end(), fits)));
  }
  return best;
}

/// Excel's own first line, `sep=;`, is obeyed and left out.
char take_separator(std::string_view& text) {
  if (text.size() > 5 && text.starts_with("sep=") && text[5] == '\n') {
    const char named = text[4];
    text.remove_prefix(5);
    return named;
  }
  const char best = std::ranges::max(kSeparators, {}, [&](char separator) { return fit_of(separator, text); });
  return fit_of(best, text) > 0 ? best : ',';
}

/// Exports keep a cell from being taken for a number by writing `="007"`, and for a formula by writing `'=A1`.
std::string_view without_armour(std::string_view text) {
  if (text.size() >= 3 && text.starts_with("=\"") && text.find('"', 2) == text.size() - 1) {
    return trimmed(text.substr(2, text.size() - 3));
  }
  const std::size_t first = text.find_first_not_of('\'');
  const bool like_a_formula = first != text.npos && std::string_view("=+-@").find(text[first]) != text.npos;
  return first > 0 && like_a_formula ? text.substr(1) : text;
}

}  // namespace

void add_csv(std::string_view bytes, const std::string& file_name, Book& book) {
  std::string code_page;
  const std::string decoded = decode_text(bytes, file_name, &code_page);
  if (!code_page.empty()) {
    book.warnings.push_back({file_name, 0, "", "this is not UTF-8, and was read as " + code_page,
                             "If names look wrong, save it as CSV UTF-8."});
  }
  std::string_view text = decoded;
  Sheet& sheet = book.add_sheet(file_name, std::filesystem::path(file_name).stem().string());
  sheet.separator = take_separator(text);
  Fields fields(text, sheet.separator);
  for (int number = 1; !fields.done(); ++number) {
    Row row{number, fields.line()};
    fields.record([&](int column, std::string_view field) {
      field = without_armour(field);
      if (!field.empty()) book.count(row.cells.emplace_back(Cell{.text = book.keep(field), .column = column}));
    });
    if (fields.unclosed()) {
      throw InputError({{file_name, row.line, "", "a quote opens here and never closes",
                         "Close it, or look whether the file was cut short."}});
    }
    if (!row.cells.empty()) sheet.rows.push_back(std::move(row));
  }
}

}  // namespace batchwright::io::tables
