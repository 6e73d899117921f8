#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>

#include "io/notation.hpp"

namespace batchwright::io {

/// A CSV file, written cell by cell.
class CsvTable {
 public:
  void text(std::string_view cell) {
    // A spreadsheet runs a cell that begins like a formula, quoted or not. An apostrophe makes it text.
    const std::size_t first = cell.find_first_not_of(" \t\r\n'");
    const bool like_a_formula = first != cell.npos && std::string_view("=+-@").find(cell[first]) != cell.npos;
    const auto is_special = [](char c) {
      return c == ',' || c == ';' || c == '|' || c == '"' || static_cast<unsigned char>(c) < ' ';
    };
    if (!like_a_formula && std::ranges::none_of(cell, is_special)) return plain(cell);
    text_ += like_a_formula ? "\"'" : "\"";
    for (const char c : cell) text_.append(c == '"' ? 2 : 1, c);
    text_ += "\",";
  }

  /// For a cell that needs no quotes.
  void plain(std::string_view cell) { text_.append(cell) += ','; }

  void number(std::optional<double> cell) {
    if (cell && std::isfinite(*cell)) append_exact(text_, tidied(*cell));
    text_ += ',';
  }

  /// Empty past the year 9999.
  void date(std::optional<double> instant, std::chrono::local_seconds zero, TimeUnit unit) {
    constexpr std::chrono::local_days kEndOfDates{std::chrono::year{10000} / 1 / 1};
    const auto clock = zero + std::chrono::seconds{std::llround(instant.value_or(0) * seconds_per(unit))};
    plain(instant && clock < kEndOfDates ? date_text(clock) : "");
  }

  void end_row() { text_.back() = '\n'; }

  /// Excel takes a file for UTF-8 only if it has the mark; ASCII needs none.
  std::string finish() {
    const bool ascii = std::ranges::all_of(text_, [](char c) { return static_cast<unsigned char>(c) < 0x80; });
    return ascii ? std::move(text_) : "\uFEFF" + text_;
  }

 private:
  std::string text_;
};

}  // namespace batchwright::io
