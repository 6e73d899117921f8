#pragma once

// A table on its way out, to a workbook or to a CSV file.

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "batchwright/plant.hpp"

namespace batchwright::io::tables {

/// Text is only ever written as text, so a name such as `=SUM(A1)` is never run.
struct Entry {
  enum class Kind : std::uint8_t { blank, text, number, date, clock };

  Kind kind = Kind::blank;
  std::string text;
  double number = 0;  ///< For a date, seconds from 1970; for a clock time, seconds.
};

Entry text_entry(std::string text);
Entry number_entry(double number);
/// A date, if the plant has a `start` and a spreadsheet can show that day; else a number.
Entry instant_entry(const Plant& plant, double instant);

struct Label {
  enum class Holds : std::uint8_t { numbers, names, dates, sentences };

  std::string heading;
  Holds holds = Holds::numbers;
  std::string_view help;
  std::string_view choices;  ///< As in a Column.
};

struct Listing {
  std::string name;
  std::vector<Label> labels;
  std::vector<std::vector<Entry>> rows;  ///< A row may be shorter than the labels.
  std::vector<Label> settings;           ///< If each row is a setting: what its value is.
  std::vector<bool> stressed;            ///< By row; may be shorter.
  int key_columns = 1;                   ///< They stay in view.
};

/// A plant's tables. A `starter` also has the usual sheets that are empty, every column, and a guide.
std::vector<Listing> listings_of(const Plant& plant, bool starter = false);

/// The same as CSV: each file's name and text.
std::vector<std::pair<std::string, std::string>> csv_files_of(const Plant& plant);

}  // namespace batchwright::io::tables
