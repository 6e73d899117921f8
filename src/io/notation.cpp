#include "io/notation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "io/keywords.hpp"
#include "plant/defaults.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io {
namespace {

constexpr std::string_view kDigits = "0123456789";

bool take(std::string_view& text, std::string_view token) {
  if (!text.starts_with(token)) return false;
  text.remove_prefix(token.size());
  return true;
}

std::string_view take_run(std::string_view& text, std::string_view characters) {
  const std::string_view run = text.substr(0, text.find_first_not_of(characters));
  text.remove_prefix(run.size());
  return run;
}

/// Text pasted from a document often has a no-break space between a number and its unit.
void skip_spaces(std::string_view& text) {
  while (take(text, " ") || take(text, "\t") || take(text, "\u00A0") || take(text, "\u202F")) {
  }
}

/// -1 unless the text begins with from `fewest` to `most` digits.
int take_digits(std::string_view& text, std::size_t fewest, std::size_t most) {
  const std::string_view digits = take_run(text, kDigits);
  int number = -1;
  if (digits.size() >= fewest && digits.size() <= most) std::from_chars(digits.begin(), digits.end(), number);
  return number;
}

std::optional<double> seconds_in(std::string_view word) {
  if (word.size() > 2 && word.ends_with('s')) word.remove_suffix(1);
  if (word == "s" || word == "sec" || word == "second") return 1;
  if (word == "m" || word == "min" || word == "minute") return 60;
  if (word == "h" || word == "hr" || word == "hour") return 3600;
  if (word == "d" || word == "day") return 86400;
  if (word == "w" || word == "week") return 7 * 86400;
  return std::nullopt;
}

std::optional<double> whole_text_as_number(std::string_view text) {
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc{} && end == text.end() ? std::optional(number) : std::nullopt;
}

bool take_thousands_mark(std::string_view& text, char decimal_mark) {
  const std::initializer_list<std::string_view> marks{
      decimal_mark == '.' ? "," : ".", " ", "'", "\u00A0", "\u202F", "\u2019"};
  return std::ranges::any_of(marks, [&](std::string_view mark) { return take(text, mark); });
}

/// `1:30` or `36:00:15.5`, in seconds.
std::optional<double> elapsed_seconds(std::string_view text) {
  const int hours = take_digits(text, 1, 7);
  const int minutes = take(text, ":") ? take_digits(text, 2, 2) : -1;
  const auto seconds = take(text, ":") ? whole_text_as_number(take_run(text, "0123456789.")) : 0.0;
  skip_spaces(text);
  take(text, "h");
  if (!text.empty() || hours < 0 || minutes < 0 || minutes >= 60 || !seconds || *seconds >= 60) return std::nullopt;
  return hours * 3600.0 + minutes * 60 + *seconds;
}

constexpr std::array<std::string_view, 12> kMonths{"January",   "February", "March",    "April",
                                                   "May",       "June",     "July",     "August",
                                                   "September", "October",  "November", "December"};

/// The position from 1 of the name that the text begins with, cut to three letters or more; else 0.
template <std::size_t N>
int take_name(std::string_view& text, const std::array<std::string_view, N>& names) {
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  const std::string_view word(text.begin(), std::ranges::find_if_not(text, is_letter));
  for (std::size_t i = 0; i < N && word.size() >= 3; ++i) {
    if (!lower_case(names[i]).starts_with(lower_case(word))) continue;
    text.remove_prefix(word.size());
    return static_cast<int>(i) + 1;
  }
  return 0;
}

struct DatePart {
  int value = -1;
  std::size_t digits = 0;  ///< 0 for the name of a month.
};

DatePart take_date_part(std::string_view& text) {
  if (const int month = take_name(text, kMonths)) return {month, 0};
  const std::size_t before = text.size();
  const int value = take_digits(text, 1, 4);
  return {value, before - text.size()};
}

std::optional<std::chrono::local_days> day_of(DatePart year, DatePart month, DatePart day) {
  if (year.digits == 2) year.value += 2000;
  if (year.value < 1 || month.digits > 2 || day.digits == 0 || day.digits > 2) return std::nullopt;
  const std::chrono::year_month_day date = std::chrono::year{year.value} / month.value / day.value;
  return date.ok() ? std::optional(std::chrono::local_days{date}) : std::nullopt;
}

std::optional<std::chrono::local_days> take_day(std::string_view& text, DayOrder order) {
  if (take_name(text, kWeekdays) > 0) take_run(text, ", ");
  const DatePart first = take_date_part(text);
  const std::string_view mark = take_run(text, "-/., ");
  const DatePart second = take_date_part(text);
  const std::string_view next_mark = take_run(text, "-/., ");
  const DatePart third = take_date_part(text);
  if (std::min({first.value, second.value, third.value}) < 0) return std::nullopt;
  const bool named = first.digits == 0 || second.digits == 0;
  if (!named && (mark != next_mark || mark.find_first_of("-/.") != 0)) return std::nullopt;
  if (first.digits == 4) return day_of(first, second, third);
  if (third.digits != 4 && (third.digits != 2 || (!named && order == DayOrder::unknown))) return std::nullopt;
  const auto day_first = day_of(third, second, first);
  const auto month_first = day_of(third, first, second);
  if (named) return day_first ? day_first : month_first;
  if (order == DayOrder::month_first) return month_first;
  // No country writes the month first with points.
  if (order == DayOrder::day_first || mark.starts_with('.') || !month_first) return day_first;
  return !day_first || day_first == month_first ? month_first : std::nullopt;
}

/// Most times are small, not negative, and have few decimals, which makes them quick to write.
std::optional<std::uint32_t> in_ten_thousandths(double number) {
  if (!(number >= 0 && number < 4e5)) return std::nullopt;
  const auto parts = static_cast<std::uint32_t>(number * 1e4 + 0.25);
  return parts / 1e4 == number ? std::optional(parts) : std::nullopt;
}

}  // namespace

std::optional<double> parse_number_with(char decimal_mark, std::string_view text) {
  std::string plain = take(text, "-") || take(text, "\u2212") ? "-" : "";
  if (plain.empty()) take(text, "+");
  const std::string_view first = take_run(text, kDigits);
  plain += first;
  while (!first.empty() && first.size() <= 3 && first[0] != '0' && take_thousands_mark(text, decimal_mark)) {
    const std::string_view group = take_run(text, kDigits);
    if (group.size() != 3) return std::nullopt;
    plain += group;
  }
  if (take(text, {&decimal_mark, 1})) plain.append(".").append(take_run(text, kDigits));
  return text.empty() ? whole_text_as_number(plain) : std::nullopt;
}

std::optional<double> parse_number(std::string_view text) {
  if (const auto number = whole_text_as_number(text)) return number;
  skip_spaces(text);
  text = text.substr(0, text.find_last_not_of(" \t") + 1);
  const double sign = take(text, "-") || take(text, "\u2212") ? -1 : 1;
  if (sign > 0) take(text, "+");
  std::string plain = lower_case(text);
  if (plain == ".inf" || plain == ".nan") plain.erase(0, 1);
  if (plain.starts_with('-') || plain.starts_with('_')) return std::nullopt;
  std::erase(plain, '_');
  auto number = whole_text_as_number(plain);
  if (!number && !plain.ends_with(',')) {
    const auto with_point = parse_number_with('.', plain);
    const auto with_comma = parse_number_with(',', plain);
    if (!with_point || !with_comma || with_point == with_comma) number = with_point ? with_point : with_comma;
  }
  return number ? std::optional(sign * *number) : std::nullopt;
}

std::optional<double> parse_duration(std::string_view text, TimeUnit unit) {
  const std::string plain = lower_case(text);
  text = plain;
  skip_spaces(text);
  const double sign = take(text, "-") ? -1 : 1;
  if (const auto seconds = elapsed_seconds(text)) return sign * *seconds / seconds_per(unit);
  double total = 0;
  double last_scale = HUGE_VAL;
  do {
    const auto number = parse_number(take_run(text, "0123456789.,"));
    skip_spaces(text);
    const auto scale = seconds_in(take_run(text, "abcdefghijklmnopqrstuvwxyz"));
    skip_spaces(text);
    if (!number || !scale || *scale >= last_scale) return std::nullopt;
    // In the plant's own unit, the number must come through untouched.
    if (total == 0 && text.empty() && *scale == seconds_per(unit)) return sign * *number;
    total += *number * *scale;
    last_scale = *scale;
  } while (!text.empty());
  // To the microsecond, so that 1.1 h is 66 min and not 66.00000000000001.
  return sign * (std::round(total * 1e6) / 1e6) / seconds_per(unit);
}

std::optional<std::chrono::seconds> parse_time_of_day(std::string_view text) {
  int hours = take_digits(text, 1, 2);
  const int minutes = take(text, ":") ? take_digits(text, 2, 2) : -1;
  int seconds = 0;
  if (take(text, ":")) {
    seconds = take_digits(text, 2, 2);
    if (take(text, ".")) take_run(text, "0");
  }
  skip_spaces(text);
  if (const std::string half = lower_case(text); (half == "am" || half == "pm") && hours >= 1 && hours <= 12) {
    hours = hours % 12 + (half == "pm" ? 12 : 0);
    text = {};
  }
  const std::chrono::seconds time{(hours * 60 + minutes) * 60 + seconds};
  const bool sound = text.empty() && std::min({hours, minutes, seconds}) >= 0 && std::max(minutes, seconds) < 60;
  return sound && time <= std::chrono::days{1} ? std::optional(time) : std::nullopt;
}

std::optional<std::chrono::local_seconds> parse_date(std::string_view text, DayOrder order) {
  const auto day = take_day(text, order);
  if (!day) return std::nullopt;
  if (!take(text, "T") && !take(text, "t") && !take(text, ", ")) skip_spaces(text);
  const auto time = text.empty() ? std::chrono::seconds{0} : parse_time_of_day(text);
  return time ? std::optional(*day + *time) : std::nullopt;
}

std::optional<std::string> ways_to_settle(std::string_view text) {
  const auto with_point = parse_number_with('.', text);
  const auto with_comma = parse_number_with(',', text);
  if (with_point && with_comma && with_point != with_comma) {
    const auto [small, large] =
        std::minmax(*with_point, *with_comma, [](double a, double b) { return std::abs(a) < std::abs(b); });
    return fmt::format("Write {} for thousands, or {:.4f} for decimals.", large, small);
  }
  const auto day_first = parse_date(text, DayOrder::day_first);
  const auto month_first = parse_date(text, DayOrder::month_first);
  if (parse_date(text) || (!day_first && !month_first)) return std::nullopt;
  const auto shown = [](std::chrono::local_seconds date) { return date_text(date).substr(0, 10); };
  if (!day_first || !month_first || day_first == month_first) {
    return fmt::format("Write the year first and in full, as in {}.", shown(day_first ? *day_first : *month_first));
  }
  return fmt::format("Write the year first: {} if the day comes first here, or {} if the month does.",
                     shown(*day_first), shown(*month_first));
}

bool has_zone_suffix(std::string_view text) {
  const std::size_t colon = text.find(':');
  const std::size_t end = text.find_first_not_of("0123456789:.", colon);
  if (end == text.npos || !parse_date(text.substr(0, end))) return false;
  const std::string suffix = lower_case(text.substr(end));
  return !suffix.ends_with("am") && !suffix.ends_with("pm");
}

double seconds_per(TimeUnit unit) { return std::round(3600 * hours_per(unit)); }

std::string date_text(std::chrono::local_seconds date) {
  const auto midnight = std::chrono::floor<std::chrono::days>(date);
  const std::chrono::year_month_day day{midnight};
  const auto seconds = (date - midnight).count();
  // A large table has a million dates, and filling in digits is several times faster than formatting.
  std::string text = "0000-00-00 00:00:00";
  const auto put = [&](std::size_t end, long long number) {
    for (; number > 0 && end > 0; number /= 10) text[--end] = static_cast<char>('0' + number % 10);
  };
  put(4, static_cast<int>(day.year()));
  put(7, static_cast<unsigned>(day.month()));
  put(10, static_cast<unsigned>(day.day()));
  put(13, seconds / 3600);
  put(16, seconds / 60 % 60);
  put(19, seconds % 60);
  return text;
}

char* write_exact(char* at, double number) {
  char* const limit = at + kLongestNumber;
  if (const auto parts = in_ten_thousandths(number)) {
    at = std::to_chars(at, limit, *parts / 10'000).ptr;
    std::uint32_t rest = *parts % 10'000;
    if (rest != 0) *at++ = '.';
    for (; rest != 0; rest = rest % 1000 * 10) *at++ = static_cast<char>('0' + rest / 1000);
    return at;
  }
  const bool whole = std::abs(number) < 1e15 && number == std::trunc(number);
  return whole ? std::to_chars(at, limit, static_cast<long long>(number)).ptr
               : std::to_chars(at, limit, number, std::chars_format::fixed).ptr;
}

void append_exact(std::string& text, double number) {
  std::array<char, kLongestNumber> digits;
  text.append(digits.data(), write_exact(digits.data(), number));
}

double tidied(double number) {
  if (in_ten_thousandths(number)) return number;
  const double size = std::abs(number);
  if (!(size < 1e15)) return number;
  double scale = 1e9;
  while (scale < 1e15 && size * scale < 1e11) scale *= 10;
  while (size * scale >= 1e15) scale /= 10;  // A double holds no more than 15 digits for certain.
  return std::round(number * scale) / scale;
}

}  // namespace batchwright::io
