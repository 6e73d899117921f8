#pragma once

// Numbers, durations and dates as people write them, and as they are written back.

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "batchwright/plant.hpp"

namespace batchwright::io {

/// A decimal number. `.inf` and `.nan` are numbers here, so that the caller can say why they will not do. A decimal
/// comma and marks between thousands are taken where they can be read in one way only: `1,5` and `1.234,5`, but not
/// `1,234`.
std::optional<double> parse_number(std::string_view text);

/// Digits with the given decimal mark, and perhaps the other mark, spaces or apostrophes between thousands.
std::optional<double> parse_number_with(char decimal_mark, std::string_view text);

/// `20 min`, `1.5h`, `1 h 30 min` or `1:30`, in `unit`.
std::optional<double> parse_duration(std::string_view text, TimeUnit unit);

/// `6:00`, `06:00:30` or `6:00 PM`, from 00:00 to 24:00.
std::optional<std::chrono::seconds> parse_time_of_day(std::string_view text);

enum class DayOrder { unknown, day_first, month_first };

/// `2026-03-02`, `2 Mar 2026`, `2.3.2026` or `25/03/2026`, perhaps with a time of day after a space or a `T`. Dates
/// such as `02/03/2026` and `25/03/26` are read only in a known order.
std::optional<std::chrono::local_seconds> parse_date(std::string_view text, DayOrder order = DayOrder::unknown);

/// For a number or a date that can be read in more than one way, a sentence on how to write it so that it cannot.
std::optional<std::string> ways_to_settle(std::string_view text);

/// Whether the text would be a date but for a `Z`, a `+01:00` or the like at its end.
bool has_zone_suffix(std::string_view text);

double seconds_per(TimeUnit unit);

/// `2026-03-02 06:00:00`, for the years 1 to 9999.
std::string date_text(std::chrono::local_seconds date);

/// The shortest text that reads back as the same number. It has no exponent, which YAML 1.1 would take for text.
void append_exact(std::string& text, double number);
/// The same, into a buffer with room for kLongestNumber characters. Returns the end.
char* write_exact(char* at, double number);
inline constexpr std::size_t kLongestNumber = 330;  // The least subnormal takes 327.

/// Without the noise of binary arithmetic: 12 significant digits, and more where 9 decimals need them.
double tidied(double number);

}  // namespace batchwright::io
