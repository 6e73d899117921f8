#include "io/tables/workbook.hpp"

#include <fmt/core.h>
#include <unistd.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <new>
#include <system_error>
#include <utility>

#include "io/notation.hpp"
#include "io/tables/book.hpp"
#include "io/tables/form.hpp"
#include "io/tables/xlsx_values.hpp"
#include "io/text.hpp"

namespace batchwright::io::tables {
namespace {

namespace fs = std::filesystem;

constexpr double kDay = 86400;
constexpr std::string_view kDateFormat = "yyyy-mm-dd hh:mm";
constexpr int kPaperA4 = 9;
constexpr int kLastRow = LXW_ROW_MAX - 1;

/// libxlsxwriter 1.1 writes only to a file.
std::string new_scratch_folder() {
  std::error_code error;
  std::string name = (fs::temp_directory_path(error) / "batchwright-XXXXXX").string();
  if (!error && ::mkdtemp(name.data()) != nullptr) return name;
  throw InputError({Diagnostic{.cause = "a workbook needs a folder for temporary files",
                               .fix = "Set TMPDIR to one that can be written."}});
}

/// In a page's header, `&` begins a code, and there is room for 255 characters.
std::string header_text(std::string_view text) {
  constexpr std::size_t kLongest = 100;
  std::string safe;
  for (const char c : text) {
    if (safe.size() >= kLongest && (static_cast<unsigned char>(c) & 0xC0U) != 0x80U) break;
    safe.append(c == '&' ? 2 : 1, static_cast<unsigned char>(c) < ' ' ? ' ' : c);
  }
  return escaped(safe);
}

Style style_for(const Label& label) {
  return {.shows = label.holds == Label::Holds::names ? "@" : "", .wraps = label.holds == Label::Holds::sentences};
}

/// Lines of text in a cell, generously.
int lines_in(const Entry& entry, double width) { return static_cast<int>(std::ceil(shown_width(entry) / width)); }

std::vector<double> widths_of(const Listing& listing) {
  constexpr double kWidest = 60;
  std::vector<double> widths;
  for (const Label& label : listing.labels) {
    const double least = label.holds == Label::Holds::dates ? 16 : 6;
    widths.push_back(std::clamp(shown_width(text_entry(label.heading)) + 2, least, kWidest));
  }
  for (const std::vector<Entry>& row : listing.rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::clamp(shown_width(row[i]), widths[i], kWidest);
  }
  return widths;
}

}  // namespace

Entry text_entry(std::string text) { return {text.empty() ? Entry::Kind::blank : Entry::Kind::text, std::move(text)}; }

Entry number_entry(double number) { return std::isfinite(number) ? Entry{Entry::Kind::number, "", number} : Entry{}; }

Entry instant_entry(const Plant& plant, double instant) {
  // From 1901 to 9000.
  constexpr double kFirstDate = -2.17e9;
  constexpr double kLastDate = 2.2e11;
  if (!plant.start) return number_entry(instant);
  const double seconds =
      static_cast<double>(plant.start->time_since_epoch().count()) + instant * seconds_per(plant.time_unit);
  return seconds > kFirstDate && seconds < kLastDate ? Entry{Entry::Kind::date, "", seconds} : number_entry(instant);
}

double shown_width(const Entry& entry) {
  if (entry.kind == Entry::Kind::date) return kDateFormat.size();
  if (entry.kind == Entry::Kind::number) return static_cast<double>(fmt::format("{:.8g}", entry.number).size());
  return static_cast<double>(
      std::ranges::count_if(entry.text, [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80U; }));
}

Workbook::Workbook(std::string title) : title_(std::move(title)), scratch_(new_scratch_folder()) {
  lxw_workbook_options options{.tmpdir = scratch_.data()};
  book_ = workbook_new_opt((scratch_ + "/book.xlsx").c_str(), &options);
  if (book_ == nullptr) throw std::bad_alloc();
  // With a fixed date, the same plan gives the same bytes.
  lxw_doc_properties properties{.created = 946684800};
  workbook_set_properties(book_, &properties);
}

Workbook::~Workbook() {
  if (book_ != nullptr) lxw_workbook_free(book_);
  std::error_code ignored;
  fs::remove_all(scratch_, ignored);
}

void Workbook::check(int error, int row) const {
  if (error == LXW_NO_ERROR) return;
  throw InputError(
      {{.key = fmt::format("sheet {}, row {}", sheet_name_, row + 1),
        .cause = fmt::format("a workbook cannot hold this ({})", lxw_strerror(static_cast<lxw_error>(error))),
        .fix = "Write another format."}});
}

lxw_format* Workbook::format_of(const Style& style) {
  lxw_format*& format = formats_[style];
  if (format != nullptr) return format;
  format = workbook_add_format(book_);
  if (format == nullptr) throw std::bad_alloc();
  format_set_font_size(format, style.size);
  format_set_align(format, style.wraps ? LXW_ALIGN_VERTICAL_TOP : LXW_ALIGN_VERTICAL_CENTER);
  if (!style.shows.empty()) format_set_num_format(format, std::string(style.shows).c_str());
  if (style.fill != Style::kNoColour) format_set_bg_color(format, style.fill);
  if (style.ink != Style::kNoColour) format_set_font_color(format, style.ink);
  if (style.bold) format_set_bold(format);
  if (style.wraps) format_set_text_wrap(format);
  if (style.centred || style.left) format_set_align(format, style.centred ? LXW_ALIGN_CENTER : LXW_ALIGN_LEFT);
  if (style.border == Style::Border::below) format_set_bottom(format, LXW_BORDER_THIN);
  if (style.border == Style::Border::left) format_set_left(format, LXW_BORDER_THIN);
  if (style.border == Style::Border::box) format_set_border(format, LXW_BORDER_THIN);
  if (style.border != Style::Border::none)
    format_set_border_color(format, style.border == Style::Border::box ? 0x404040 : 0xB0B8C0);
  return format;
}

void Workbook::add_sheet(const std::string& name, bool landscape) {
  sheet_name_ = name;
  sheet_ = workbook_add_worksheet(book_, name.c_str());
  if (sheet_ == nullptr) throw std::bad_alloc();
  if (landscape) worksheet_set_landscape(sheet_);
  worksheet_set_paper(sheet_, kPaperA4);
  worksheet_set_margins(sheet_, 0.4, 0.4, 0.7, 0.6);
  worksheet_fit_to_pages(sheet_, 1, 0);
  worksheet_set_header(sheet_, ("&L " + header_text(title_) + "&R&A").c_str());
  worksheet_set_footer(sheet_, "&RPage &P of &N");
}

void Workbook::write(int row, int column, const Entry& entry, Style style) {
  if (row > kLastRow || column >= kMostColumns) check(LXW_ERROR_WORKSHEET_INDEX_OUT_OF_RANGE, row);
  if (entry.kind == Entry::Kind::blank || entry.kind == Entry::Kind::text) {
    return check(worksheet_write_string(sheet_, row, column, escaped(entry.text).c_str(), format_of(style)), row);
  }
  double number = entry.number;
  if (entry.kind == Entry::Kind::date) {
    number = number / kDay + kSerialOf1970;
    if (style.shows.empty()) style.shows = kDateFormat;
  } else if (entry.kind == Entry::Kind::clock) {
    number /= kDay;
    style.shows = "[hh]:mm";
  }
  check(worksheet_write_number(sheet_, row, column, number, format_of(style)), row);
}

void Workbook::write_across(int row, int first_column, int last_column, const std::string& text, const Style& style) {
  if (first_column == last_column) return write(row, first_column, text_entry(text), style);
  check(worksheet_merge_range(sheet_, row, first_column, row, last_column, escaped(text).c_str(), format_of(style)),
        row);
}

void Workbook::set_width(int first_column, int last_column, double width, const Style* style) {
  worksheet_set_column(sheet_, first_column, last_column, width, style != nullptr ? format_of(*style) : nullptr);
}

void Workbook::set_height(int row, double height) { worksheet_set_row(sheet_, row, std::min(height, 409.0), nullptr); }

void Workbook::freeze(int rows, int columns) { worksheet_freeze_panes(sheet_, rows, columns); }

void Workbook::repeat_on_each_page(int rows) { worksheet_repeat_rows(sheet_, 0, rows - 1); }

void Workbook::break_pages_before(const std::vector<int>& rows) {
  std::vector<lxw_row_t> breaks(rows.begin(),
                                rows.begin() + std::min<std::ptrdiff_t>(std::ssize(rows), LXW_BREAKS_MAX));
  breaks.push_back(0);
  if (!rows.empty()) worksheet_set_h_pagebreaks(sheet_, breaks.data());
}

void Workbook::hide_grid() { worksheet_gridlines(sheet_, LXW_HIDE_ALL_GRIDLINES); }

/// A drop-down list only suggests: the reader takes other spellings, and says what is wrong far better.
void Workbook::explain(const Label& label, int first_row, int last_row, int column, const std::vector<Listing>& all) {
  constexpr int kRoomToGrow = 1000;
  std::string help(label.help);
  std::string range;
  std::vector<std::string> words;
  std::vector<char*> pointers;
  lxw_data_validation rule{
      .validate = LXW_VALIDATION_TYPE_ANY, .show_error = LXW_VALIDATION_OFF, .input_message = help.data()};
  if (label.choices.starts_with('=')) {
    const auto source = std::ranges::find(all, label.choices.substr(1), &Listing::name);
    if (source != all.end()) {
      range = fmt::format("={}!$A$2:$A${}", source->name,
                          std::min<std::size_t>(source->rows.size() + kRoomToGrow, kLastRow));
      rule.validate = LXW_VALIDATION_TYPE_LIST_FORMULA;
      rule.value_formula = range.data();
    }
  } else if (!label.choices.empty()) {
    for (const std::string_view word : split(label.choices, '|')) words.emplace_back(word);
    pointers.resize(words.size() + 1);
    std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
    rule.validate = LXW_VALIDATION_TYPE_LIST;
    rule.value_list = pointers.data();
  }
  if (!help.empty())
    check(worksheet_data_validation_range(sheet_, first_row, column, last_row, column, &rule), first_row);
}

void Workbook::add(const Listing& listing, const std::vector<Listing>* all) {
  constexpr double kWidestUpright = 85;
  constexpr double kLineHeight = 13.5;
  const std::vector<double> widths = widths_of(listing);
  double whole_width = 0;
  for (const double width : widths) whole_width += width;
  add_sheet(listing.name, whole_width > kWidestUpright);
  worksheet_gridlines(sheet_, LXW_SHOW_ALL_GRIDLINES);
  freeze(1, listing.key_columns);
  repeat_on_each_page(1);
  const bool is_settings = !listing.settings.empty();
  for (int column = 0; column < std::ssize(listing.labels); ++column) {
    const Label& label = listing.labels[column];
    const Style style = style_for(label);
    write(0, column, text_entry(label.heading), kHeadingStyle);
    set_width(column, column, widths[column] + 1, &style);
    if (all != nullptr && !is_settings) explain(label, 1, kLastRow, column, *all);
  }
  for (int row = 0; row < std::ssize(listing.rows); ++row) {
    int lines = 1;
    for (int column = 0; column < std::ssize(listing.rows[row]); ++column) {
      const Entry& entry = listing.rows[row][column];
      Style style = style_for(is_settings && column == 1 ? listing.settings[row] : listing.labels[column]);
      if (entry.kind == Entry::Kind::blank) continue;
      if (entry.kind != Entry::Kind::text) style.shows = {};
      if (row < std::ssize(listing.stressed) && listing.stressed[row]) style.ink = 0xB00020;
      if (style.wraps) lines = std::max(lines, lines_in(entry, widths[column]));
      style.left = is_settings || entry.kind == Entry::Kind::date;
      write(row + 1, column, entry, style);
    }
    if (lines > 1) set_height(row + 1, lines * kLineHeight + 2);
    if (all != nullptr && is_settings) explain(listing.settings[row], row + 1, row + 1, 1, *all);
  }
  if (all == nullptr && !listing.rows.empty())
    worksheet_autofilter(sheet_, 0, 0, listing.rows.size(), listing.labels.size() - 1);
}

std::string Workbook::bytes() {
  const lxw_error error = workbook_close(std::exchange(book_, nullptr));
  if (error != LXW_NO_ERROR) {
    throw InputError(
        {{scratch_, 0, "", fmt::format("the workbook could not be put together here ({})", lxw_strerror(error)),
          "Is the disk full?"}});
  }
  return read_bytes(scratch_ + "/book.xlsx");
}

}  // namespace batchwright::io::tables
