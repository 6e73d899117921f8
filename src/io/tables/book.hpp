#pragma once

// A workbook, a CSV file or a folder of them, as cells that know their address. Nothing here knows of plants.

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <memory_resource>
#include <string>
#include <string_view>
#include <vector>

#include "batchwright/error.hpp"

namespace batchwright::io::tables {

inline constexpr std::size_t kLargestTableFile = std::size_t{64} << 20U;
inline constexpr std::size_t kLargestUnpacked = std::size_t{256} << 20U;
inline constexpr std::size_t kMostCells = 2'000'000;
inline constexpr std::size_t kMostCellText = std::size_t{128} << 20U;
inline constexpr std::size_t kMostSheets = 1000;
inline constexpr int kMostColumns = 16384;

/// The days from day 0 of Excel's 1900 date system to 1970-01-01.
inline constexpr double kSerialOf1970 = 25569;

struct Cell {
  enum class Kind : std::uint8_t { text, number, date, clock, fault };

  /// Never empty, and without spaces round it. A date is `2026-03-02 06:00:00`, a clock time `36:00:00`. For a fault,
  /// such as `#REF!`, it says what is wrong.
  std::string_view text;
  double seconds = 0;  ///< Of a date, from 1970, with the fraction that its text lacks.
  int column = 0;      ///< From 0.
  Kind kind = Kind::text;
};

struct Row {
  int number = 0;           ///< From 1.
  int line = 0;             ///< In a CSV file; else 0.
  std::vector<Cell> cells;  ///< Those that hold something, from the left.

  /// Null if the cell is blank.
  [[nodiscard]] const Cell* at(int column) const;
};

struct Sheet {
  std::string file;
  std::string name;       ///< For a CSV file, its name without the extension.
  char separator = 0;     ///< Of a CSV file; else 0.
  std::vector<Row> rows;  ///< Those that hold something.

  /// `Orders!C5`, or `cell C5` in a CSV file. A column of -1 is the whole row, and a row of 0 the whole sheet.
  [[nodiscard]] std::string address(int row, int column) const;
};

/// It owns the text of its cells.
class Book {
 public:
  explicit Book(std::string file_name) : file_name_(std::move(file_name)) {}

  [[nodiscard]] const std::string& file_name() const { return file_name_; }
  [[noreturn]] void refuse(std::string cause, std::string fix = "") const;

  /// These three throw InputError at the limits.
  Sheet& add_sheet(std::string file, std::string name);
  /// A copy that lasts as long as the book.
  std::string_view keep(std::string_view text);
  /// Counts a cell against the limits.
  void count(const Cell& cell);

  std::vector<Sheet> sheets;
  std::vector<Diagnostic> warnings;

 private:
  std::string file_name_;
  std::unique_ptr<std::pmr::monotonic_buffer_resource> arena_ = std::make_unique<std::pmr::monotonic_buffer_resource>();
  std::size_t cells_ = 0;
  std::size_t kept_text_ = 0;
  std::size_t cell_text_ = 0;
};

/// An .xlsx workbook, a CSV file, or the .csv and .tsv files of a folder. All of these throw InputError.
Book read_book(const std::filesystem::path& path);
/// A workbook or CSV text, whichever the bytes are.
Book parse_book(std::string_view bytes, const std::string& file_name);
void add_csv(std::string_view bytes, const std::string& file_name, Book& book);
void add_xlsx(std::string_view bytes, Book& book);

/// Whether the name ends in .csv or .tsv.
bool is_csv_name(const std::filesystem::path& path);

/// Without the spaces round it, no-break and zero-width ones too.
std::string_view trimmed(std::string_view text);

/// `A`, `Z`, `AA`, for a column from 0.
std::string column_letters(int column);

}  // namespace batchwright::io::tables
