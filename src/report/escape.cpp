#include "report/escape.hpp"

#include <fmt/core.h>

#include <array>
#include <cstddef>

namespace batchwright::report {
namespace {

/// The bytes in the character that opens the text; 0 if it is broken, a control, or not allowed in XML.
std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= 0x20 && lead != 0x7f ? 1 : 0;
  if (lead < 0xc0 || lead > 0xf4) return 0;
  const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (length > text.size()) return 0;
  char32_t code = lead & (0x7fU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    const auto next = static_cast<unsigned char>(text[i]);
    if ((next & 0xc0) != 0x80) return 0;
    code = code << 6 | (next & 0x3fU);
  }
  // Below these, the form is overlong or the character is a C1 control.
  constexpr std::array<char32_t, 3> kLeast{0xa0, 0x800, 0x10000};
  const bool surrogate = code >= 0xd800 && code <= 0xdfff;
  return code < kLeast[length - 2] || code > 0x10ffff || surrogate || code == 0xfffe || code == 0xffff ? 0 : length;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    if (length > 0) {
      result += text.substr(0, length);
    } else if (static_cast<unsigned char>(text[0]) < 0x20) {
      result += "\xe2\x90";  // U+2400 and on are the pictures of the control characters.
      result += static_cast<char>(0x80 + text[0]);
    } else {
      result += "\ufffd";
    }
    text.remove_prefix(length > 0 ? length : 1);
  }
  return result;
}

std::string escaped(std::string_view text) {
  constexpr std::string_view kSpecial = "&<>\"'";
  constexpr std::array<std::string_view, 5> kEntities{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
  std::string result;
  result.reserve(text.size());
  for (const char letter : printable(text)) {
    if (const std::size_t special = kSpecial.find(letter); special != std::string_view::npos) {
      result += kEntities[special];
    } else {
      result += letter;
    }
  }
  return result;
}

std::string script_string(std::string_view markup) {
  std::string result = "\"";
  char previous = 0;
  for (const char letter : markup) {
    if (static_cast<unsigned char>(letter) < 0x20 || (previous == '<' && letter == '!')) {
      result += fmt::format("\\u{:04x}", static_cast<int>(letter));
    } else {
      if (letter == '"' || letter == '\\' || (previous == '<' && letter == '/')) result += '\\';
      result += letter;
    }
    previous = letter;
  }
  return result + '"';
}

}  // namespace batchwright::report
