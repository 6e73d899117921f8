#pragma once

// What the stored value of a workbook's cell means (ECMA-376, part 1, 18.8.30, 18.17.4 and 22.9.2.19).

#include <cstdint>
#include <string>
#include <string_view>

#include "io/tables/book.hpp"

namespace batchwright::io::tables {

/// A date is a number like any other; only its format tells it apart.
struct NumberFormat {
  enum class Shows : std::uint8_t { number, date, time_of_day, elapsed };
  Shows shows = Shows::number;
  std::uint8_t least_digits = 0;  ///< 3 for `000`, which shows 7 as 007.
};

NumberFormat built_in_format(int id);
NumberFormat format_of_code(std::string_view code);

/// Sets the cell's kind, and returns its text.
std::string stored_number(std::string_view stored, NumberFormat format, bool from_1904, Cell& cell);

/// Characters that XML cannot hold are stored as `_x000D_`.
std::string unescaped(std::string_view stored);
std::string escaped(std::string_view text);

}  // namespace batchwright::io::tables
