#include "io/tables/xlsx_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

#include "io/notation.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io::tables {
namespace {

using Shows = NumberFormat::Shows;

constexpr double kSecondsPerDay = 86400;
constexpr double kSerialOf1904 = 1462;
constexpr double kSerialOfYear10000 = 2958466;
constexpr std::size_t kEscapeLength = 7;

/// The letters of a format's first section that stand for something: not those in quotes, colours or locales.
std::string active_part(std::string_view code) {
  std::string active;
  for (std::size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else if (code[i] == '"' || code[i] == '[') {
      const std::size_t end = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
      const bool elapsed = code[i] == '[' && end > i + 1 && code.find_first_not_of("hHmMsS", i + 1) == end;
      if (elapsed) active += '[';
      i = end;
    } else {
      active += code[i];
    }
  }
  return lower_case(active);
}

std::string clock_text(double days) {
  const long long milliseconds = std::llround(std::abs(days) * kSecondsPerDay * 1000);
  const long long seconds = milliseconds / 1000;
  std::string text = fmt::format("{}{}:{:02}", days < 0 ? "-" : "", seconds / 3600, seconds / 60 % 60);
  if (milliseconds % 60000 != 0) text += fmt::format(":{:02}", seconds % 60);
  if (milliseconds % 1000 != 0) text += fmt::format(".{:03}", milliseconds % 1000);
  return text;
}

/// A spreadsheet shows 15 digits. What lies beyond them, as in 0.30000000000000004, is noise if a much shorter number
/// has those same 15; otherwise, as in a third, it is kept.
double without_noise(double number) {
  const std::string shown = fmt::format("{:.15g}", number);
  return shown == fmt::format("{:.12g}", number) ? parse_number(shown).value_or(number) : number;
}

std::optional<unsigned> escape_at(std::string_view text) {
  unsigned code = 0;
  if (text.size() < kEscapeLength || !text.starts_with("_x") || text[6] != '_') return std::nullopt;
  return std::from_chars(&text[2], &text[6], code, 16).ptr == &text[6] ? std::optional(code) : std::nullopt;
}

void append_utf8(std::string& text, unsigned code) {
  if (code == 0 || (code >= 0xD800 && code < 0xE000)) code = 0xFFFD;
  if (code >= 0x800) text += static_cast<char>(0xE0U | code >> 12U);
  if (code >= 0x80) text += static_cast<char>((code >= 0x800 ? 0x80U : 0xC0U) | (code >> 6U & 0x3FU));
  text += static_cast<char>(code >= 0x80 ? 0x80U | (code & 0x3FU) : code);
}

}  // namespace

NumberFormat built_in_format(int id) {
  const auto within = [&](int first, int last) { return id >= first && id <= last; };
  if (within(18, 21) || within(32, 33) || id == 45 || id == 47) return {Shows::time_of_day};
  if (within(14, 22) || within(27, 36) || within(50, 58)) return {Shows::date};
  return {id == 46 ? Shows::elapsed : Shows::number};
}

NumberFormat format_of_code(std::string_view code) {
  constexpr std::size_t kMostPadding = 30;
  const std::string active = active_part(code);
  const auto has = [&](const char* letters) { return active.find_first_of(letters) != active.npos; };
  if (active.starts_with("general") || active.starts_with("standard")) return {};
  if (has("[")) return {Shows::elapsed};
  if (has("yd")) return {Shows::date};
  if (has("hs")) return {Shows::time_of_day};
  if (has("m")) return {Shows::date};
  const bool pads = active.find_first_not_of('0') == active.npos && active.size() <= kMostPadding;
  return {Shows::number, static_cast<std::uint8_t>(pads ? active.size() : 0)};
}

std::string stored_number(std::string_view stored, NumberFormat format, bool from_1904, Cell& cell) {
  constexpr double kMostDaysOfATime = 10000;
  constexpr std::size_t kShort = 15;
  const auto number = parse_number(stored);
  if (!number || !std::isfinite(*number)) return std::string(stored);
  if (format.shows == Shows::number || std::abs(*number) >= kSerialOfYear10000 - kSerialOf1904) {
    cell.kind = Cell::Kind::number;
    std::string text;
    append_exact(text, stored.size() > kShort ? without_noise(*number) : *number);
    if (text.size() < format.least_digits && text.find_first_of("-.") == text.npos) {
      text.insert(0, format.least_digits - text.size(), '0');
    }
    return text;
  }
  // The 1900 system is a day out until March 1900, and a date that early is a duration of a day or more.
  const double first_date = format.shows == Shows::date ? 61 : kMostDaysOfATime;
  if (format.shows == Shows::elapsed || *number < first_date) {
    cell.kind = Cell::Kind::clock;
    return clock_text(*number);
  }
  cell.kind = Cell::Kind::date;
  cell.seconds = (*number + (from_1904 ? kSerialOf1904 : 0) - kSerialOf1970) * kSecondsPerDay;
  return date_text(std::chrono::local_seconds{std::chrono::seconds{std::llround(cell.seconds)}});
}

std::string unescaped(std::string_view stored) {
  std::string text;
  while (!stored.empty()) {
    const auto code = escape_at(stored);
    code ? append_utf8(text, *code) : text.push_back(stored.front());
    stored.remove_prefix(code ? kEscapeLength : 1);
  }
  return text;
}

std::string escaped(std::string_view text) {
  // libxlsxwriter takes text that begins so for markup, and would write it as it is.
  if (text.starts_with("<r>")) return "_x003C_" + escaped(text.substr(1));
  std::string stored;
  for (; !text.empty(); text.remove_prefix(1)) {
    if (text.starts_with("\uFFFE") || text.starts_with("\uFFFF")) {
      stored += text.starts_with("\uFFFE") ? "_xFFFE_" : "_xFFFF_";
      text.remove_prefix(2);
    } else if (const auto byte = static_cast<unsigned char>(text[0]);
               escape_at(text) || (byte < ' ' && byte != '\n' && byte != '\t')) {
      stored += fmt::format("_x{:04X}_", byte);
    } else {
      stored += text[0];
    }
  }
  return stored;
}

}  // namespace batchwright::io::tables
