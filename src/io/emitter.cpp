#include "io/emitter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/notation.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io {
namespace {

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

bool is_simple(char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; }

/// Whether every YAML reader, of version 1.1 or 1.2, takes it unquoted for this same text.
bool is_plain(std::string_view text) {
  const auto is_safe = [](char c) {
    return is_letter(c) || (c >= '0' && c <= '9') || c == '-' || c == '.' || c == ' ';
  };
  if (text.empty() || !is_letter(text.front()) || text.back() == ' ' || !std::ranges::all_of(text, is_safe))
    return false;
  if (text.size() > 5) return true;
  const std::string word = lower_case(text);
  const std::initializer_list<std::string_view> special{"y", "n", "yes", "no", "on", "off", "true", "false", "null"};
  return std::ranges::find(special, word) == special.end();
}

/// The code point at the start of the text and its length, if it needs an escape: YAML bars control characters and
/// U+FFFE and U+FFFF, and takes U+0085, U+2028 and U+2029 for line ends. Otherwise the length is 0.
std::pair<unsigned, std::size_t> unprintable(std::string_view text) {
  const auto byte = [&](std::size_t at) -> unsigned {
    return at < text.size() ? static_cast<unsigned char>(text[at]) : 0;
  };
  if (byte(0) < 0x20 || byte(0) == 0x7F) return {byte(0), 1};
  if (byte(0) == 0xC2 && byte(1) >= 0x80 && byte(1) < 0xA0) return {byte(1), 2};
  if (byte(0) != 0xE2 && byte(0) != 0xEF) return {0, 0};
  const unsigned code = (byte(0) & 0xFU) << 12U | (byte(1) & 0x3FU) << 6U | (byte(2) & 0x3FU);
  return {code, code == 0x2028 || code == 0x2029 || code == 0xFEFF || code >= 0xFFFE ? 3 : 0};
}

}  // namespace

bool Emitter::has_brackets(const Level& level) const {
  return syntax_ == Syntax::json || level.shape == Shape::one_line;
}

void Emitter::new_line(std::size_t depth) {
  put('\n');
  fill_to(std::fill_n(room(2 * depth), 2 * depth, ' '));
}

void Emitter::open(Shape shape, bool is_map) {
  const bool within_a_line = !levels_.empty() && levels_.back().shape == Shape::one_line;
  const Level level{within_a_line ? Shape::one_line : shape, is_map};
  if (has_brackets(level)) {
    begin_value();
    put(is_map ? '{' : '[');
  } else if (!levels_.empty() && !levels_.back().is_map) {
    begin_child();
  }
  levels_.push_back(level);
}

void Emitter::close() {
  const Level level = levels_.back();
  levels_.pop_back();
  if (has_brackets(level)) {
    if (level.shape == Shape::lines && !level.empty) new_line(levels_.size());
    put(level.is_map ? '}' : ']');
  } else if (level.empty) {
    if (used_ > 0 && text_[used_ - 1] == ':') put(' ');
    put(level.is_map ? "{}" : "[]");
  }
}

void Emitter::begin_child() {
  Level& level = levels_.back();
  const bool first = std::exchange(level.empty, false);
  if (has_brackets(level) && !first) put(',');
  if (level.shape == Shape::one_line) {
    if (!first && !compact_) put(' ');
  } else if (syntax_ == Syntax::json) {
    new_line(levels_.size());
  } else {
    // The first child of a list's item shares the line of its dash.
    const bool follows_dash = first && levels_.size() > 1 && !levels_[levels_.size() - 2].is_map;
    if (!follows_dash && used_ > 0) new_line(levels_.size() - 1);
    if (!level.is_map) put("- ");
  }
}

void Emitter::begin_value() {
  if (levels_.empty()) return;
  if (!levels_.back().is_map) {
    begin_child();
  } else if (!compact_) {
    put(' ');
  }
}

void Emitter::write_text(std::string_view text) {
  if (syntax_ == Syntax::yaml && is_plain(text)) {
    put(text);
    return;
  }
  char* end = room(text.size() + 1);
  *end++ = '"';
  std::size_t at = 0;
  for (; at < text.size() && is_simple(text[at]); ++at) *end++ = text[at];
  fill_to(end);
  while (at < text.size()) {
    if (const auto [code, length] = unprintable(text.substr(at)); length > 0) {
      put(code == '\n' ? "\\n" : fmt::format("\\u{:04X}", code));
      at += length;
    } else {
      if (text[at] == '"' || text[at] == '\\') put('\\');
      put(text[at++]);
    }
  }
  put('"');
}

Emitter& Emitter::key(std::string_view name) {
  begin_child();
  write_text(name);
  put(':');
  return *this;
}

void Emitter::value(std::string_view text) {
  begin_value();
  write_text(text);
}

void Emitter::value(double number) {
  if (!std::isfinite(number)) return literal("null");
  begin_value();
  fill_to(write_exact(room(kLongestNumber), number));
}

void Emitter::value(const std::vector<std::string>& names) {
  list(Shape::one_line, names, [&](const std::string& name) { value(name); });
}

void Emitter::literal(std::string_view word) {
  begin_value();
  put(word);
}

std::string Emitter::finish() {
  put('\n');
  text_.resize(used_);
  return std::move(text_);
}

}  // namespace batchwright::io
