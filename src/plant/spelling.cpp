#include "plant/spelling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <vector>

namespace batchwright {
namespace {

/// Insertions, deletions, replacements and exchanges of neighbours (optimal string alignment).
std::size_t edits_between(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> last(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(last.begin(), last.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) row[j] = std::min(row[j], older[j - 2] + 1);
    }
    older.swap(last);
    last.swap(row);
  }
  return last.back();
}

}  // namespace

std::string in_quotes(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  std::string result = "'";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool starts_a_character = (byte & 0xC0U) != 0x80U;
    if (result.size() > kLongest && starts_a_character) return result + "...'";
    result += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02X}", byte) : std::string(1, c);
    if (result.ends_with(kNoBreakSpace)) result.replace(result.size() - kNoBreakSpace.size(), result.npos, "\\u00A0");
  }
  return result + "'";
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

std::optional<std::string_view> nearest_word(std::string_view word, std::span<const std::string_view> known) {
  constexpr std::size_t kLongest = 80;
  if (word.size() > kLongest) return std::nullopt;
  const std::string plain = lower_case(word);
  std::size_t limit = std::min<std::size_t>((word.size() + 1) / 3, 3) + 1;  // Fewer edits than this will do.
  std::optional<std::string_view> nearest;
  for (const std::string_view other : known) {
    if (other.size() >= word.size() + limit || word.size() >= other.size() + limit) continue;
    if (const std::size_t edits = edits_between(plain, lower_case(other)); edits < limit) {
      limit = edits;
      nearest = other;
    }
  }
  return nearest;
}

std::string choices(std::span<const std::string_view> known) {
  constexpr std::size_t kMostListed = 24;
  if (known.empty()) return "";
  std::string text = "Choose from ";
  for (std::size_t i = 0; i < std::min(known.size(), kMostListed); ++i) {
    const bool has_controls = std::ranges::any_of(known[i], [](unsigned char c) { return c < ' '; });
    text.append(i > 0 ? ", " : "").append(has_controls ? in_quotes(known[i]) : known[i]);
  }
  return text + (known.size() > kMostListed ? fmt::format(" and {} more.", known.size() - kMostListed) : ".");
}

std::string suggestion(std::string_view word, std::span<const std::string_view> known) {
  const auto nearest = nearest_word(word, known);
  return nearest ? "Did you mean " + in_quotes(*nearest) + "?" : choices(known);
}

}  // namespace batchwright
