#include "io/plain_rows.hpp"

#include <algorithm>

namespace batchwright::io {
namespace {

bool begins_word(char c) { return (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z'); }
bool continues_word(char c) { return begins_word(c) || c == '.' || c == '_' || c == '-'; }

/// Calls `visit` with each key and value in turn. False unless the text is exactly `word: word, word: word`.
template <class Visit>
bool walk_words(std::string_view cells, Visit visit) {
  for (bool is_key = true; !cells.empty() && begins_word(cells.front()); is_key = !is_key) {
    const std::size_t length = std::ranges::find_if_not(cells, continues_word) - cells.begin();
    visit(cells.substr(0, length));
    if (length == cells.size()) return !is_key;
    if (length + 1 == cells.size() || cells[length] != (is_key ? ':' : ',') || cells[length + 1] != ' ') return false;
    cells.remove_prefix(length + 2);
  }
  return false;
}

}  // namespace

PlainRows::PlainRows(std::string_view text) {
  // libyaml's offsets count characters, so rows are found only as far as the text is ASCII.
  const auto beyond_ascii = std::ranges::find_if(text, [](char c) { return static_cast<unsigned char>(c) >= 0x80; });
  const std::string_view ascii(text.begin(), beyond_ascii);
  std::size_t copied = 0;
  for (std::size_t begin = 0, end = 0; (end = ascii.find('\n', begin)) != ascii.npos; begin = end + 1) {
    const std::string_view line = ascii.substr(begin, end - begin);
    const std::size_t brace = line.find('{');
    if (brace == line.npos || !line.ends_with('}') || line.find('#') != line.npos) continue;
    const std::string_view cells = line.substr(brace + 1, line.size() - brace - 2);
    if (!walk_words(cells, [](std::string_view /*word*/) {})) continue;
    emptied_ += text.substr(copied, begin + brace + 1 - copied);
    rows_.push_back({emptied_.size(), cells});
    copied = end - 1;
  }
  emptied_ += text.substr(copied);
}

void PlainRows::fill(std::size_t offset, int line, Document& document) {
  if (all_filled() || rows_[next_].offset != offset) return;
  walk_words(rows_[next_++].cells, [&](std::string_view word) { document.scalar(word, /*quoted=*/false, line); });
}

}  // namespace batchwright::io
