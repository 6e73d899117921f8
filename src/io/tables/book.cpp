#include "io/tables/book.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <system_error>

#include "io/text.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io::tables {
namespace {

namespace fs = std::filesystem;

void check_size(std::uintmax_t size, const std::string& file_name) {
  if (size <= kLargestTableFile) return;
  throw InputError(
      {{file_name, 0, "", fmt::format("a workbook or CSV file may be at most {} MB", kLargestTableFile >> 20U),
        "Leave out the sheets and columns that are not needed."}});
}

std::string read_table_file(const fs::path& path) {
  std::error_code unknown;
  if (const std::uintmax_t size = fs::file_size(path, unknown); !unknown) check_size(size, path.string());
  return read_bytes(path);
}

/// Names that begin with a point or a tilde are the lock files and leavings of other programs.
std::vector<fs::path> csv_files_in(const fs::path& folder, const Book& book) {
  std::vector<fs::path> files;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
    const char first = entry->path().filename().string().front();
    if (is_csv_name(entry->path()) && first != '.' && first != '~') files.push_back(entry->path());
  }
  if (error) book.refuse("cannot be read: " + error.message());
  std::ranges::sort(files);
  return files;
}

}  // namespace

const Cell* Row::at(int column) const {
  const auto found = std::ranges::lower_bound(cells, column, {}, &Cell::column);
  return found != cells.end() && found->column == column ? &*found : nullptr;
}

std::string Sheet::address(int row, int column) const {
  if (separator != 0) return row == 0 || column < 0 ? "" : fmt::format("cell {}{}", column_letters(column), row);
  if (row == 0) return "sheet " + name;
  return column < 0 ? fmt::format("{}, row {}", name, row) : fmt::format("{}!{}{}", name, column_letters(column), row);
}

void Book::refuse(std::string cause, std::string fix) const {
  throw InputError({{file_name_, 0, "", std::move(cause), std::move(fix)}});
}

Sheet& Book::add_sheet(std::string file, std::string name) {
  if (sheets.size() == kMostSheets) refuse(fmt::format("there are more than {} sheets", kMostSheets));
  return sheets.emplace_back(Sheet{std::move(file), std::move(name)});
}

std::string_view Book::keep(std::string_view text) {
  kept_text_ += text.size();
  if (kept_text_ > kMostCellText) refuse(fmt::format("the cells hold more than {} MB of text", kMostCellText >> 20U));
  char* copy = static_cast<char*>(arena_->allocate(text.size() + 1, 1));
  std::ranges::copy(text, copy);
  return {copy, text.size()};
}

void Book::count(const Cell& cell) {
  cell_text_ += cell.text.size();
  if (cell_text_ > kMostCellText) refuse(fmt::format("the cells hold more than {} MB of text", kMostCellText >> 20U));
  if (++cells_ > kMostCells) {
    refuse(fmt::format("more than {} cells are filled", kMostCells),
           "Leave out the sheets and columns that are not needed.");
  }
  if (cell.column >= kMostColumns) refuse(fmt::format("a sheet has more than {} columns", kMostColumns));
}

Book parse_book(std::string_view bytes, const std::string& file_name) {
  check_size(bytes.size(), file_name);
  Book book(file_name);
  is_packed(bytes) ? add_xlsx(bytes, book) : add_csv(bytes, file_name, book);
  return book;
}

Book read_book(const fs::path& path) {
  std::error_code ignored;
  if (!fs::is_directory(path, ignored)) return parse_book(read_table_file(path), path.string());
  Book book(path.string());
  std::vector<Diagnostic> faults;
  for (const fs::path& file : csv_files_in(path, book)) {
    try {
      add_csv(read_table_file(file), file.string(), book);
    } catch (const InputError& error) {
      faults.insert(faults.end(), error.diagnostics().begin(), error.diagnostics().end());
      if (faults.back().file == book.file_name()) break;  // A limit on the whole folder.
    }
  }
  if (!faults.empty()) throw InputError(faults);
  if (book.sheets.empty())
    book.refuse("this is a folder with no .csv files", "Name a file, or a folder of CSV tables.");
  return book;
}

bool is_csv_name(const fs::path& path) {
  const std::string extension = lower_case(path.extension().string());
  return extension == ".csv" || extension == ".tsv";
}

std::string_view trimmed(std::string_view text) {
  const auto is_visible = [](char c) { return c > ' ' && c < '\x7F'; };
  if (text.empty() || (is_visible(text.front()) && is_visible(text.back()))) return text;
  constexpr std::array<std::string_view, 9> kSpaces{" ",      "\t",     "\n",     "\r",    "\u00A0",
                                                    "\u202F", "\u200B", "\u3000", "\uFEFF"};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string column_letters(int column) {
  return (column >= 26 ? column_letters(column / 26 - 1) : "") + static_cast<char>('A' + column % 26);
}

}  // namespace batchwright::io::tables
