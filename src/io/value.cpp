#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/notation.hpp"
#include "io/reading.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io {
namespace {

/// Stands in for a number that could not be read: it is sound for every key.
constexpr int kHarmless = 1;
constexpr double kLargestCount = 1e9;
constexpr auto kDateFix = "Write a real date with the year first, such as 2026-03-02 or 2026-03-02 18:30.";
constexpr auto kDecimalFix = "Write decimals with a point, and no commas between thousands.";

bool has_comma_between_digits(std::string_view text) {
  const std::size_t comma = text.find(',');
  const auto is_digit = [&](std::size_t at) { return at < text.size() && text[at] >= '0' && text[at] <= '9'; };
  return comma != text.npos && is_digit(comma - 1) && is_digit(comma + 1);
}

bool looks_like_a_date(std::string_view text) {
  const std::string_view day = text.substr(0, text.find_first_of(" T"));
  return std::ranges::count_if(day, [](char c) { return c == '-' || c == '/' || c == '.'; }) == 2 && day.size() >= 6;
}

double finite(const Value& value, double number) {
  if (std::isfinite(number)) return number;
  value.error(fmt::format("{} is not a finite number", in_quotes(value.node().text)),
              "If it means no limit, leave the key out.");
  return kHarmless;
}

std::optional<double> time_in(const Value& value) {
  if (!value.is_scalar()) return std::nullopt;
  auto time = parse_number(value.node().text);
  if (!time) time = parse_duration(value.node().text, value.reading().time_unit);
  return time ? std::optional(finite(value, *time)) : std::nullopt;
}

Interval read_interval(const Value& value) {
  if (!value.is_list() || value.node().children.size() != 2) {
    value.expected("a pair [from, to]", "Write a list of pairs, such as [[8, 12], [30, 34]].");
    return {};
  }
  const std::vector<Value> ends = value.items();
  const Interval interval{ends[0].instant_from_zero(), ends[1].instant_from_zero()};
  const auto from = parse_date(ends[0].node().text);
  const auto to = parse_date(ends[1].node().text);
  if (from && to && *from > *to) value.error("it ends before it begins", "Write [from, to].");
  return interval;
}

}  // namespace

void Value::error(std::string cause, std::string fix) const {
  reading_->error(*node_, std::move(cause), std::move(fix));
}

void Value::warn(std::string cause, std::string fix) const { reading_->warn(*node_, std::move(cause), std::move(fix)); }

void Value::expected(std::string_view wanted, std::string fix) const {
  if (auto ways = is_scalar() && !parse_number(node_->text) ? ways_to_settle(node_->text) : std::nullopt) {
    return error(in_quotes(node_->text) + " can be read in more than one way", std::move(*ways));
  }
  std::string found = is_scalar() ? in_quotes(node_->text) : is_map() ? "a map" : "nothing";
  if (is_list()) found = fmt::format("a list of {}", node_->children.size());
  if (is_scalar() && has_comma_between_digits(node_->text)) fix = kDecimalFix;
  error(fmt::format("expected {}, but found {}", wanted, found), std::move(fix));
}

std::string Value::text() const {
  if (!is_scalar()) expected("a name or text", is_null() ? "" : "Put text that holds brackets or ': ' in quotes.");
  return std::string(node_->text);
}

std::vector<std::string> Value::names() const {
  if (is_scalar()) return {text()};
  return read_each(items(), &Value::text);
}

double Value::number() const {
  if (const auto number = is_scalar() ? parse_number(node_->text) : std::nullopt) return finite(*this, *number);
  expected("a number");
  return kHarmless;
}

int Value::count() const {
  const double value = number();
  if (value == std::trunc(value) && std::abs(value) <= kLargestCount) return static_cast<int>(value);
  expected(value == std::trunc(value) ? "at most 1000000000" : "a whole number");
  return kHarmless;
}

double Value::duration() const {
  if (const auto time = time_in(*this)) return *time;
  expected("a duration", "Write a number in the plant's time unit, or as in 20 min, 1.5 h, 2 d or 1 h 30 min.");
  return kHarmless;
}

std::chrono::local_seconds Value::date() const {
  if (const auto date = parse_date(node_->text)) return *date;
  if (has_zone_suffix(node_->text)) {
    error(fmt::format("{} has a time zone, and plants have none", in_quotes(node_->text)),
          "Write the time on the plant's own wall clock, with nothing after it.");
  } else {
    expected("a date", kDateFix);
  }
  return reading_->start.value_or(std::chrono::local_seconds{});
}

bool Value::is_date() const {
  return is_scalar() && !parse_number(node_->text) && (looks_like_a_date(node_->text) || parse_date(node_->text));
}

double Value::instant() const {
  const auto& start = reading_->start;
  if (start && *start != std::chrono::floor<std::chrono::days>(*start) && parse_time_of_day(node_->text)) {
    error(in_quotes(node_->text) + " may be a time of day, or a time after the plant's start",
          fmt::format("Add the date, as in {} {}, or write a duration such as 14 h.", date_text(*start).substr(0, 10),
                      node_->text));
    return kHarmless;
  }
  if (const auto time = time_in(*this)) return *time;
  if (!is_date()) {
    expected("an instant",
             "Write a number in the plant's time unit, a time from 0 such as 2 d, or a date as 2026-03-02 18:30.");
    return kHarmless;
  }
  if (!reading_->start) {
    error("a date needs the plant's `start`", "Give the plant the date and time of 0, or write a number here.");
    return kHarmless;
  }
  return static_cast<double>((date() - *reading_->start).count()) / seconds_per(reading_->time_unit);
}

double Value::instant_from_zero() const {
  const double time = instant();
  return is_date() ? std::max(time, 0.0) : time;
}

double Value::future_instant() const {
  const double time = instant();
  if (time < 0 && is_date() && reading_->start) {
    error(fmt::format("{} is before the plant's start, {}", node_->text, date_text(*reading_->start)));
  }
  return time;
}

std::vector<Interval> Value::intervals() const {
  if (is_list() && !node_->children.empty() && node_->children.front().kind == Node::Kind::scalar) {
    error("expected a list of pairs [from, to]", "Even one pair needs two brackets, as in [[8, 12]].");
    return {};
  }
  return read_each(items(), read_interval);
}

std::size_t Value::one_of(std::span<const std::string_view> words) const {
  const std::string word = lower_case(node_->text);
  const auto found = std::ranges::find(words, word, lower_case);
  if (found != words.end()) return found - words.begin();
  if (is_scalar()) {
    error("unknown value " + in_quotes(node_->text), suggestion(node_->text, words));
  } else {
    expected("a word", choices(words));
  }
  return 0;
}

std::vector<Value> Value::children(Node::Kind kind) const {
  std::vector<Value> values;
  if (node_->kind == kind) {
    values.reserve(node_->children.size());
    for (const Node& child : node_->children) values.emplace_back(*reading_, child);
  } else if (!is_null() && kind == Node::Kind::list) {
    expected("a list", "Begin each item with '- ', or write [a, b].");
  } else if (!is_null()) {
    expected("a map of `name: value`", is_list() ? "Leave out the dashes or square brackets." : "");
  }
  return values;
}

}  // namespace batchwright::io
