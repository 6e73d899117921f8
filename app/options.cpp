#include "options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

namespace batchwright::app {
namespace {

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  return text.substr(0, text.find_last_not_of(' ') + 1);
}

template <class Number>
std::optional<Number> number_in(std::string_view text) {
  text = trimmed(text);
  Number number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc{} && end == text.end() && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

}  // namespace

void refuse_option(std::string_view option, std::string_view wanted, std::string_view text, std::string fix) {
  throw InputError(
      {{"", 0, std::string(option), fmt::format("expected {}, but found '{}'", wanted, text), std::move(fix)}});
}

double amount_option(std::string_view option, std::string_view text) {
  const auto number = number_in<double>(text);
  if (!number || *number < 0) refuse_option(option, "a number, 0 or more", text);
  return *number;
}

std::int64_t count_option(std::string_view option, std::string_view text, std::int64_t least, std::int64_t most) {
  auto count = number_in<std::int64_t>(text);
  if (const auto number = number_in<double>(text);
      !count && number && *number == std::trunc(*number) && std::abs(*number) < 9e18) {
    count = static_cast<std::int64_t>(*number);
  }
  if (!count || *count < least) refuse_option(option, fmt::format("a whole number, {} or more", least), text);
  if (*count > most) refuse_option(option, fmt::format("at most {}", most), text);
  return *count;
}

MetricLimit limit_option(std::string_view option, std::string_view text) {
  const std::size_t sign = text.find_last_of("<>");
  const bool shaped = sign != text.npos && text.substr(sign + 1).starts_with('=');
  const auto value = shaped ? number_in<double>(text.substr(sign + 2)) : std::nullopt;
  MetricLimit limit{std::string(trimmed(text.substr(0, sign)))};
  if (!value || limit.metric.empty()) {
    refuse_option(option, "METRIC<=NUMBER or METRIC>=NUMBER", text,
                  "Keep it from the shell with quotes: --limit 'impact<=50'.");
  }
  (text[sign] == '<' ? limit.max : limit.min) = value;
  return limit;
}

std::vector<std::string> list_option(std::string_view text) {
  std::vector<std::string> items;
  for (std::size_t begin = 0; begin <= text.size();) {
    const std::size_t end = std::min(text.find(',', begin), text.size());
    items.emplace_back(trimmed(text.substr(begin, end - begin)));
    begin = end + 1;
  }
  return items;
}

std::size_t word_option(std::string_view option, std::string_view text, const std::vector<std::string>& words) {
  const auto plain = [](unsigned char c) { return c == '_' ? '-' : std::tolower(c); };
  std::string known;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (std::ranges::equal(text, words[i], {}, plain, plain)) return i;
    known.append(i == 0 ? "" : i + 1 == words.size() ? " or " : ", ").append(words[i]);
  }
  refuse_option(option, known, text);
}

}  // namespace batchwright::app
