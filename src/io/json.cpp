#include <cstddef>
#include <iterator>
#include <nlohmann/json.hpp>

#include "io/document.hpp"

namespace batchwright::io {
namespace {

struct LineCount {
  int passed = 1;
  /// That of the last character that was not blank. The parser reads one past a number, and that may end the line.
  int of_token = 1;
};

/// Walks the text for the parser, which tells no positions of its own.
class CountingCursor {
 public:
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  CountingCursor(const char* at, LineCount* lines) : at_(at), lines_(lines) {}

  reference operator*() const { return *at_; }
  bool operator==(const CountingCursor& other) const { return at_ == other.at_; }
  CountingCursor& operator++() {
    if (*at_++ == '\n') {
      ++lines_->passed;
    } else {
      lines_->of_token = lines_->passed;
    }
    return *this;
  }

 private:
  const char* at_;
  LineCount* lines_;
};

/// nlohmann's SAX interface.
struct Listener {
  bool scalar(std::string_view text, bool quoted) {
    document.scalar(text, quoted, lines.of_token);
    return true;
  }
  bool open(Node::Kind kind) {
    document.open(kind, lines.of_token);
    return true;
  }
  bool close() {
    document.close();
    return true;
  }

  bool null() { return scalar("null", false); }
  bool boolean(bool value) { return scalar(value ? "true" : "false", false); }
  bool number_integer(std::int64_t value) { return scalar(std::to_string(value), false); }
  bool number_unsigned(std::uint64_t value) { return scalar(std::to_string(value), false); }
  bool number_float(double /*value*/, const std::string& text) { return scalar(text, false); }
  bool string(const std::string& text) { return scalar(text, true); }
  bool key(const std::string& text) { return scalar(text, true); }
  static bool binary(const nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Node::Kind::map); }
  bool start_array(std::size_t /*size*/) { return open(Node::Kind::list); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool parse_error(std::size_t /*offset*/, const std::string& /*token*/, const std::exception& error) {
    std::string_view cause = error.what();
    if (const std::size_t dash = cause.find(" - "); dash != cause.npos) cause.remove_prefix(dash + 3);
    fault.line = lines.of_token;
    fault.cause = "bad JSON: " + std::string(cause.substr(0, cause.find("; last read")));
    fault.fix = "Look for a missing comma, quote or bracket here or just above, or a file cut short.";
    return false;
  }

  Document& document;
  Diagnostic& fault;
  LineCount lines;
};

}  // namespace

bool parse_json(std::string_view text, Document& document, Diagnostic& fault) {
  Listener listener{document, fault};
  return nlohmann::json::sax_parse(CountingCursor(text.data(), &listener.lines),
                                   CountingCursor(text.data() + text.size(), &listener.lines), &listener,
                                   nlohmann::json::input_format_t::json, /*strict=*/true, /*ignore_comments=*/true);
}

}  // namespace batchwright::io
