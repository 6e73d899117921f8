#include "io/code_page.hpp"

#include <uchardet/uchardet.h>

#include <algorithm>
#include <bit>
#include <memory>

#include "plant/spelling.hpp"

namespace batchwright::io {
namespace {

bool is_high(char c) { return static_cast<unsigned char>(c) >= 0x80; }
bool is_small_letter(char c) { return c >= 'a' && c <= 'z'; }

/// The length of the UTF-8 sequence that the text begins with; 0 if it is not one.
std::size_t sequence_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t length = std::countl_one(lead);
  if (lead < 0xC2 || lead > 0xF4 || length > text.size()) return 0;
  const auto continues = [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; };
  return std::ranges::all_of(text.substr(1, length - 1), continues) ? length : 0;
}

/// Counts of the bytes beyond ASCII.
struct Census {
  std::size_t in_sequences = 0;
  std::size_t stray = 0;
  std::size_t in_long_runs = 0;  ///< After two others: whole words of them, as in Greek, Cyrillic or Chinese.
  std::size_t polish = 0;        ///< Letters in Windows-1250 that would be signs inside a word in Windows-1252.
  std::size_t dos = 0;           ///< Likewise for the umlauts of code page 850.
};

Census census_of(std::string_view bytes) {
  Census census;
  std::size_t sequence_end = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (!is_high(bytes[i])) continue;
    if (i >= sequence_end) sequence_end = i + sequence_length(bytes.substr(i));
    ++(i < sequence_end ? census.in_sequences : census.stray);
    if (i >= 2 && is_high(bytes[i - 1]) && is_high(bytes[i - 2])) ++census.in_long_runs;
    if (i + 1 == bytes.size() || !is_small_letter(bytes[i + 1])) continue;
    if (std::string_view("\x8D\x9D\x9F\xA5\xAF\xB3\xB9\xBE").find(bytes[i]) != std::string_view::npos) ++census.polish;
    const bool in_word = i > 0 && bytes[i - 1] >= 'A';
    if (bytes[i] == '\x81' || (in_word && (bytes[i] == '\x84' || bytes[i] == '\x94'))) ++census.dos;
  }
  return census;
}

/// uchardet's guess from the words that hold a byte beyond ASCII, since headings and numbers would mislead it.
std::string detected(std::string_view bytes) {
  constexpr std::size_t kEnough = 65536;
  std::string words;
  while (!bytes.empty() && words.size() < kEnough) {
    const std::string_view word = bytes.substr(0, std::min(bytes.find_first_of(" \t\r\n,;"), kEnough));
    if (std::ranges::any_of(word, is_high)) words.append(word) += ' ';
    bytes.remove_prefix(std::min(word.size() + 1, bytes.size()));
  }
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  uchardet_handle_data(detector.get(), words.data(), words.size());
  uchardet_data_end(detector.get());
  return uchardet_get_charset(detector.get());
}

/// The code page that an XML declaration names. Programs write UTF-8, ASCII or Latin-1 there whatever follows, so those
/// are not believed.
std::optional<std::string> declared_code_page(std::string_view bytes) {
  constexpr std::size_t kLongestDeclaration = 200;
  if (!bytes.starts_with("<?xml")) return std::nullopt;
  const std::string head = lower_case(bytes.substr(0, std::min(bytes.find('>'), kLongestDeclaration)));
  const std::size_t quote = head.find_first_of("\"'", head.find("encoding"));
  if (quote == std::string::npos) return std::nullopt;
  std::string name = head.substr(quote + 1);
  name.resize(std::min(name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_"), name.size()));
  if (name == "iso-8859-1") return std::nullopt;
  for (const char* family : {"windows-", "iso-8859-", "koi8-", "euc-", "gb", "big5", "shift_jis"}) {
    if (name.starts_with(family)) return name;
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> code_page_of(std::string_view bytes) {
  const Census census = census_of(bytes);
  if (census.stray == 0 || census.in_sequences >= 2 * census.stray) return std::nullopt;
  if (auto declared = declared_code_page(bytes)) return declared;
  const std::size_t high = census.stray + census.in_sequences;
  const std::string guess = detected(bytes);
  if (4 * census.in_long_runs > high) {
    // The Macintosh page differs from the Windows one mostly in its capitals, which a few names do not tell apart.
    if (guess.empty() || guess == "MAC-CYRILLIC") return "WINDOWS-1251";
    return guess == "ISO-8859-7" ? "WINDOWS-1253" : guess == "SHIFT_JIS" ? "CP932" : guess;
  }
  // A few accented letters fit any Latin page, and the detector then guesses at random.
  constexpr std::size_t kEnoughLetters = 20;
  const bool central = guess == "WINDOWS-1250" || guess == "ISO-8859-2";
  if (census.dos > 0) return "CP850";
  if (census.polish > 0 || (central && high >= kEnoughLetters)) return "WINDOWS-1250";
  return guess == "ISO-8859-9" && high >= kEnoughLetters ? "WINDOWS-1254" : "WINDOWS-1252";
}

}  // namespace batchwright::io
