#include <fmt/core.h>
#include <yaml.h>

#include <algorithm>
#include <new>

#include "io/document.hpp"
#include "io/plain_rows.hpp"
#include "io/text.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io {
namespace {

std::string_view view(const yaml_char_t* text) { return text == nullptr ? "" : reinterpret_cast<const char*>(text); }

int line_of(const yaml_mark_t& mark) { return static_cast<int>(mark.line) + 1; }

std::string_view line_text(std::string_view text, int line) {
  for (; line > 1 && text.find('\n') != std::string_view::npos; --line) text.remove_prefix(text.find('\n') + 1);
  return text.substr(0, text.find('\n'));
}

std::string syntax_fix(std::string_view problem, std::string_view text, int number) {
  const std::string_view line = line_text(text, number);
  const auto has = [](std::string_view whole, std::string_view part) { return whole.find(part) != whole.npos; };
  if (has(line.substr(0, line.find_first_not_of(" \t")), "\t")) return "Indent with spaces, not tabs.";
  if (line.starts_with("```")) return "Delete the ``` lines round the text.";
  for (const int near : {number - 1, number}) {
    if (near < 1 || !has(line_text(text, near), "\u00A0")) continue;
    return fmt::format("Line {} has a no-break space: replace it with a plain one.", near);
  }
  if (has(problem, "mapping values")) return "Look at the indentation, and put text that holds ': ' in quotes.";
  if (has(problem, "','")) return "Look for a missing comma or closing bracket.";
  if (has(problem, "end of stream")) return "Look for a missing closing quote.";
  if (has(problem, "expected ':'")) return "Write `key: value`, with a space after the colon.";
  if (has(problem, "any token")) return "Put text that begins with a sign such as @ or % in quotes.";
  if (has(problem, "escape") || has(problem, "hex")) return "Put text that holds a backslash in single quotes.";
  return "Look at the indentation: the entries of one list or map must line up.";
}

/// libyaml's stream of events, each freed when the next is fetched.
class EventStream {
 public:
  EventStream(std::string_view text, const Document& document) : text_(text), document_(document) {
    if (yaml_parser_initialize(&parser_) == 0) throw std::bad_alloc();
    yaml_parser_set_encoding(&parser_, YAML_UTF8_ENCODING);
    yaml_parser_set_input_string(&parser_, reinterpret_cast<const unsigned char*>(text.data()), text.size());
  }
  EventStream(const EventStream&) = delete;
  EventStream& operator=(const EventStream&) = delete;
  ~EventStream() {
    yaml_event_delete(&event_);
    yaml_parser_delete(&parser_);
  }

  const yaml_event_t& next() {
    yaml_event_delete(&event_);
    if (yaml_parser_parse(&parser_, &event_) == 0) refuse();
    return event_;
  }

 private:
  [[noreturn]] void refuse() const {
    if (parser_.problem == nullptr) throw std::bad_alloc();
    if (parser_.error == YAML_READER_ERROR) {
      document_.refuse(line_at(text_, parser_.problem_offset),
                       fmt::format("{} (U+{:04X})", parser_.problem, parser_.problem_value), "Delete the character.");
    }
    int line = std::min(line_of(parser_.problem_mark), line_at(text_, text_.size() - 1));
    std::string cause = fmt::format("bad YAML: {}", parser_.problem);
    if (cause.ends_with("expected ':'")) {
      line = line_of(parser_.context_mark);  // The scanner notices only on a later line.
    } else if (parser_.context != nullptr && line_of(parser_.context_mark) != line) {
      cause += fmt::format(" {} that begins on line {}", parser_.context, line_of(parser_.context_mark));
    }
    document_.refuse(line, cause, syntax_fix(parser_.problem, text_, line));
  }

  std::string_view text_;
  const Document& document_;
  yaml_parser_t parser_{};
  yaml_event_t event_{};
};

/// The standard tags change nothing, as each key says how its value is read. Any other would be lost.
void check_tag(std::string_view tag, int line, const Document& document) {
  constexpr std::string_view kStandard = "tag:yaml.org,2002:";
  if (tag.empty()) return;
  const std::string_view type = tag.starts_with(kStandard) ? tag.substr(kStandard.size()) : tag;
  for (const std::string_view plain :
       {"!", "str", "int", "float", "bool", "null", "timestamp", "seq", "map", "merge"}) {
    if (type == plain) return;
  }
  document.refuse(line, fmt::format("the YAML tag {} has no meaning here", in_quotes(tag)),
                  "Put text that begins with ! in quotes.");
}

void add_scalar(const yaml_event_t& event, Document& document) {
  const auto& scalar = event.data.scalar;
  const int line = line_of(event.start_mark);
  check_tag(view(scalar.tag), line, document);
  document.scalar({reinterpret_cast<const char*>(scalar.value), scalar.length},
                  scalar.style != YAML_PLAIN_SCALAR_STYLE || view(scalar.tag).ends_with(":str"), line,
                  view(scalar.anchor));
}

}  // namespace

void parse_yaml(std::string_view text, Document& document, PlainRows* rows) {
  EventStream events(text, document);
  bool ended = false;
  for (;;) {
    const yaml_event_t& event = events.next();
    const int line = line_of(event.start_mark);
    if (event.type == YAML_STREAM_END_EVENT) return;
    if (ended) {
      // A closing `---` opens a document with nothing in it, which loses nothing.
      const bool blank = event.type == YAML_DOCUMENT_START_EVENT || event.type == YAML_DOCUMENT_END_EVENT ||
                         (event.type == YAML_SCALAR_EVENT && event.data.scalar.length == 0);
      if (blank) continue;
      document.refuse(line, "the file holds a second YAML document", "Remove the `---` above, or split the file.");
    }
    switch (event.type) {
      case YAML_SCALAR_EVENT:
        add_scalar(event, document);
        break;
      case YAML_ALIAS_EVENT:
        document.alias(view(event.data.alias.anchor), line);
        break;
      case YAML_SEQUENCE_START_EVENT:
        check_tag(view(event.data.sequence_start.tag), line, document);
        document.open(Node::Kind::list, line, view(event.data.sequence_start.anchor));
        break;
      case YAML_MAPPING_START_EVENT:
        check_tag(view(event.data.mapping_start.tag), line, document);
        document.open(Node::Kind::map, line, view(event.data.mapping_start.anchor));
        if (rows != nullptr) rows->fill(event.end_mark.index, line_of(event.end_mark), document);
        break;
      case YAML_SEQUENCE_END_EVENT:
      case YAML_MAPPING_END_EVENT:
        document.close();
        break;
      default:
        ended = event.type == YAML_DOCUMENT_END_EVENT && document.root().kind != Node::Kind::null;
    }
  }
}

}  // namespace batchwright::io
