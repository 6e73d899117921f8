#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/document.hpp"

namespace batchwright::io {

/// A large plant is mostly rows such as `{A: 1, B: 2.5}` at the end of a line, and libyaml takes longer over them than
/// all the rest of reading does. So they are emptied before it sees the text, and filled when it reports the empty map.
/// libyaml still decides the structure: a row that it does not report as a map is left over, which spoils the reading.
class PlainRows {
 public:
  /// Refers to `text`.
  explicit PlainRows(std::string_view text);

  [[nodiscard]] const std::string& emptied_text() const { return emptied_; }
  /// Adds the entries of the row, if any, whose opening brace ends at that offset of the emptied text.
  void fill(std::size_t offset, int line, Document& document);
  [[nodiscard]] bool all_filled() const { return next_ == rows_.size(); }

 private:
  struct Row {
    std::size_t offset;
    std::string_view cells;
  };

  std::string emptied_;
  std::vector<Row> rows_;
  std::size_t next_ = 0;
};

}  // namespace batchwright::io
