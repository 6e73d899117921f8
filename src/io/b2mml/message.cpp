#include "io/b2mml/message.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "io/notation.hpp"
#include "io/text.hpp"
#include "io/xml.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io::b2mml {
namespace {

constexpr std::size_t kLargestMessage = std::size_t{128} << 20U;
constexpr std::size_t kMostTags = 2'000'000;

std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t\n") + 1);
}

/// Marks the way to each as used.
bool collect(const Tag& tag, std::string_view name, std::vector<const Tag*>& found) {
  bool holds = tag.name == name;
  if (holds) {
    found.push_back(&tag);
  } else {
    for (const Tag& child : tag.children) holds = collect(child, name, found) || holds;
  }
  tag.used = tag.used || holds;
  return holds;
}

bool says_something(const Tag& tag) { return !tag.text.empty() || std::ranges::any_of(tag.children, says_something); }

struct Omission {
  int first_line = 0;
  int count = 0;
};

void count_unused(const Tag& tag, std::map<std::string, Omission>& omissions) {
  for (const Tag& child : tag.children) {
    if (child.used) {
      count_unused(child, omissions);
    } else if (says_something(child)) {
      ++omissions.try_emplace(tag.name + "/" + child.name, Omission{child.line}).first->second.count;
    }
  }
}

/// `P1DT2H30M`. Years and months have no fixed length, so they must be 0.
std::optional<double> parse_period(std::string_view text) {
  if (!text.starts_with('P') || text.size() < 3) return std::nullopt;
  text.remove_prefix(1);
  double seconds = 0;
  for (bool of_day = false; !text.empty();) {
    if (text.front() == 'T' && !std::exchange(of_day, true)) text.remove_prefix(1);
    const std::size_t end = text.find_first_not_of("0123456789.");
    const auto count = end == text.npos ? std::nullopt : parse_number(text.substr(0, end));
    const std::size_t unit = count ? std::string_view(of_day ? "HMS" : "YMWD").find(text[end]) : text.npos;
    if (unit == text.npos || (!of_day && unit < 2 && *count != 0)) return std::nullopt;
    seconds += *count * (of_day ? std::array{3600, 60, 1}[unit] : std::array{0, 0, 604'800, 86'400}[unit]);
    text.remove_prefix(end + 1);
  }
  return seconds;
}

/// English and German names, and the codes of UN/ECE Recommendation 20.
std::optional<double> seconds_in(std::string_view unit) {
  constexpr std::array<std::pair<std::string_view, double>, 4> kNames{
      {{" s sec secs second seconds sekunde sekunden ", 1},
       {" min mins minute minutes minuten ", 60},
       {" h hr hrs hur hour hours stunde stunden ", 3600},
       {" d day days tag tage ", 86'400}}};
  for (const auto& [names, seconds] : kNames) {
    if (names.find(" " + lower_case(unit) + " ") != names.npos) return seconds;
  }
  return std::nullopt;
}

/// Takes a `Z` or a `+01:00` off the end.
std::optional<std::chrono::seconds> take_zone(std::string_view& text) {
  if (text.ends_with('Z')) {
    text.remove_suffix(1);
    return std::chrono::seconds{0};
  }
  constexpr std::size_t kLength = 6;
  const char sign = text.size() > kLength ? text[text.size() - kLength] : ' ';
  if ((sign != '+' && sign != '-') || text[text.size() - 3] != ':') return std::nullopt;
  const auto offset = parse_time_of_day(text.substr(text.size() - kLength + 1));
  if (!offset) return std::nullopt;
  text.remove_suffix(kLength);
  return sign == '-' ? -*offset : *offset;
}

}  // namespace

std::vector<const Tag*> Tag::all(std::string_view child) const {
  std::vector<const Tag*> found;
  for (const Tag& tag : children) {
    if (tag.name != child || tag.empty()) continue;
    tag.used = true;
    found.push_back(&tag);
  }
  return found;
}

const Tag* Tag::first(std::string_view child) const {
  for (const Tag& tag : children) {
    if (tag.name != child || tag.empty()) continue;
    tag.used = true;
    return &tag;
  }
  return nullptr;
}

std::string Tag::text_of(std::string_view child) const {
  const Tag* tag = first(child);
  return tag == nullptr ? "" : tag->text;
}

std::string_view Tag::peek(std::string_view child) const {
  const auto found = std::ranges::find(children, child, &Tag::name);
  return found == children.end() ? std::string_view() : found->text;
}

void Message::add_file(std::string_view bytes, const std::string& file_name) {
  const int file = static_cast<int>(file_names_.size());
  file_names_.push_back(file_name);
  const std::string_view together = file > 0 ? ", with the files before it" : "";
  const auto refuse = [&](std::string_view fault, int line) {
    throw InputError({{file_name, line, "", fmt::format("this XML {}", fault), "Export it again as plain B2MML."}});
  };
  bytes_ += bytes.size();
  if (bytes_ > kLargestMessage) refuse(fmt::format("is larger than {} MB{}", kLargestMessage >> 20U, together), 0);
  std::vector<Tag*> open{&top_};
  const auto begin_tag = [&](const Element& element) {
    if (++tags_ > kMostTags) refuse(fmt::format("has more than {} elements{}", kMostTags, together), element.line);
    open.back()->children.push_back({.name = std::string(element.name), .line = element.line, .file = file});
    open.push_back(&open.back()->children.back());
  };
  const auto end_tag = [&](std::string_view /*name*/, std::string_view text) {
    open.back()->text = without_blanks(text);
    open.pop_back();
  };
  const XmlListener listener{begin_tag, end_tag, /*wants_lines=*/true};
  const std::string text = decode_text(bytes, file_name);
  XmlStream stream(listener, refuse, "UTF-8");
  constexpr std::size_t kStep = std::size_t{1} << 16U;
  for (std::size_t at = 0; at < text.size(); at += kStep) stream.feed(std::string_view(text).substr(at, kStep));
  stream.feed({});
}

std::vector<const Tag*> Message::find(std::string_view name) const {
  std::vector<const Tag*> found;
  for (const Tag& file : top_.children) collect(file, name, found);
  return found;
}

void Message::error(const Tag& tag, std::string cause, std::string fix) {
  errors_.add({file_of(tag), tag.line, tag.name, std::move(cause), std::move(fix)});
}

void Message::warn(const Tag& tag, std::string cause, std::string fix) {
  warnings_.add({file_of(tag), tag.line, tag.name, std::move(cause), std::move(fix)});
}

std::vector<Diagnostic> Message::by_file(const validation::Findings& findings) const {
  std::vector<Diagnostic> list = findings.listed();
  const auto position = [&](const Diagnostic& found) { return std::ranges::find(file_names_, found.file); };
  std::ranges::stable_sort(list.begin(), list.begin() + std::ssize(findings.kept()), {}, position);
  return list;
}

void Message::stop_on_errors() const {
  if (!errors_.empty()) throw InputError(by_file(errors_));
}

std::vector<Diagnostic> Message::warnings() const {
  validation::Findings unused;
  for (const Tag& file : top_.children) {
    std::map<std::string, Omission> omissions;
    count_unused(file, omissions);
    for (const auto& [path, omission] : omissions) {
      unused.add({file_of(file), omission.first_line, path,
                  omission.count == 1 ? "left out" : fmt::format("left out, here and {} more", omission.count - 1)});
    }
  }
  std::vector<Diagnostic> all = by_file(warnings_);
  for (Diagnostic& warning : by_file(unused)) all.push_back(std::move(warning));
  return all;
}

std::optional<double> Message::amount(const Tag* tag) {
  if (tag == nullptr) return std::nullopt;
  const auto number = parse_number(tag->text);
  if (number && std::isfinite(*number) && *number >= 0) return number;
  error(*tag, "expected a number of 0 or more, but found " + in_quotes(tag->text), "Write it as in 1250.5.");
  return std::nullopt;
}

std::optional<double> Message::duration(const Tag* tag) {
  if (tag == nullptr) return std::nullopt;
  const auto seconds = parse_period(tag->text);
  if (!seconds) {
    error(*tag, "expected a duration, but found " + in_quotes(tag->text),
          "Write it as in PT1H30M or P2D, with no months or years.");
  }
  return seconds;
}

std::optional<std::chrono::local_seconds> Message::date(const Tag* tag) {
  if (tag == nullptr) return std::nullopt;
  std::string_view text = tag->text;
  const auto zone = take_zone(text);
  if (const std::size_t point = text.rfind('.'); point != text.npos && text.find(':') < point)
    text = text.substr(0, point);
  const auto local = parse_date(text);
  if (!local) {
    error(*tag, "expected a date, but found " + in_quotes(tag->text), "Write it as in 2026-03-02T06:00:00.");
    return std::nullopt;
  }
  if (!zone) return local;
  if (!zone_) {
    zone_ = zone;
    warn(*tag, "plants have no time zones, so dates are put on the clock of " + in_quotes(tag->text));
  }
  return *local - *zone + *zone_;
}

std::optional<double> Message::time_in_value(const Tag& value) {
  const auto unit = seconds_in(value.peek("UnitOfMeasure"));
  const auto count = parse_number(value.peek("ValueString"));
  std::optional<double> seconds = parse_period(value.peek("ValueString"));
  if (unit && count && *count >= 0) seconds = *count * *unit;
  if (!seconds) return std::nullopt;
  value.used = true;
  for (const Tag& part : value.children) part.used = true;
  return seconds;
}

}  // namespace batchwright::io::b2mml
