#pragma once

// A sheet as headings with rows below them, however it was typed: the header is found, and numbers and dates are read
// by the habits that the table shows.

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "batchwright/plant.hpp"
#include "io/notation.hpp"
#include "io/tables/book.hpp"

namespace batchwright::io::tables {

inline constexpr std::size_t kMostRowsAboveHeader = 50;

/// What a column's cells are, as far as reading them goes.
enum class Content { unknown, names, numbers, times };

/// In lower case, and without spaces or punctuation: `Batch size` and `batch_size` are one heading.
std::string plain_heading(std::string_view text);

struct Heading {
  int column = 0;
  std::string_view text;  ///< As typed.
  std::string name;       ///< Plain, and without the note.
  std::string note;       ///< What ends it in brackets, in lower case: `min` in `Time (min)`.
  Content content = Content::unknown;
};

Heading heading_of(const Cell& cell);

/// A cell in the notation of a YAML file, or else why it cannot be put so.
struct Settled {
  std::string text;
  std::string cause;
  std::string fix;
};

/// It points into the sheet, which must outlive it.
class Table {
 public:
  using Recognise = std::function<Content(const Heading&)>;

  /// Unless it is given, the header is the row near the top with the most headings that are recognised. Without
  /// `recognise`, any word is a heading of numbers. If there is no header, there are no headings and no rows.
  explicit Table(const Sheet& sheet, const Recognise& recognise = {}, const Row* header = nullptr);

  [[nodiscard]] const Sheet& sheet() const { return *sheet_; }
  [[nodiscard]] const Row* header() const { return header_; }
  [[nodiscard]] const std::vector<Heading>& headings() const { return headings_; }
  /// Null if no heading has that name, in any letter case or spacing.
  [[nodiscard]] const Heading* find(std::string_view name) const;
  /// Below the header, without empty rows and repeats of the header.
  [[nodiscard]] const std::vector<const Row*>& rows() const { return rows_; }

  /// In a column of times, a bare number gets the unit that the heading names.
  [[nodiscard]] Settled settled(const Cell& cell, const Heading& heading) const;

  /// Absent if the cell is blank, or is no finite number, which is added to `errors`.
  std::optional<double> number(const Row& row, const Heading& heading, std::vector<Diagnostic>& errors) const;
  /// Also `1:30`, `20 min`, and numbers under a heading such as `time (min)`.
  std::optional<double> duration(const Row& row, const Heading& heading, TimeUnit unit,
                                 std::vector<Diagnostic>& errors) const;
  /// A message that names the file and the cell.
  [[nodiscard]] Diagnostic about(const Row& row, const Heading& heading, std::string cause, std::string fix = "") const;

 private:
  void find_header(const Recognise& recognise, std::span<const Row> candidates);
  void learn_habits(const Cell& cell, const Heading& heading);
  [[nodiscard]] Settled settled_number(std::string_view digits, std::string_view suffix) const;
  [[nodiscard]] Settled settled_date(std::string_view text, const Heading& heading) const;
  std::optional<double> value(const Row& row, const Heading& heading, std::optional<TimeUnit> unit,
                              std::vector<Diagnostic>& errors) const;

  const Sheet* sheet_;
  const Row* header_ = nullptr;
  std::vector<Heading> headings_;
  std::vector<const Row*> rows_;
  // What the cells that can be read in one way only have shown.
  bool decimal_points_ = false;
  bool decimal_commas_ = false;
  bool days_first_ = false;
  bool months_first_ = false;
};

}  // namespace batchwright::io::tables
