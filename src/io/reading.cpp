#include "io/reading.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/limits.hpp"
#include "io/notation.hpp"
#include "io/plain_rows.hpp"
#include "io/text.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io {
namespace {

bool lies_under(std::string_view path, std::string_view above) {
  return path.starts_with(above) &&
         (path.size() == above.size() || path[above.size()] == '.' || path[above.size()] == '[');
}

std::string unknown_key_fix(const Node& entry, std::span<const std::string_view> keys) {
  if (entry.key.find("\u00A0") != std::string_view::npos) return "Replace the no-break spaces with plain ones.";
  if (entry.kind == Node::Kind::null) {
    if (entry.key.find(':') != std::string_view::npos) return "Put a space after the colon.";
    if (parse_number(entry.key)) return "Write decimals with a point, and no commas between thousands.";
  }
  return suggestion(entry.key, keys);
}

/// `Batch Size` as `batch_size`.
std::string plain_key(std::string_view key) {
  key.remove_prefix(std::min(key.find_first_not_of(' '), key.size()));
  std::string plain = lower_case(key.substr(0, key.find_last_not_of(' ') + 1));
  std::ranges::replace(plain, ' ', '_');
  return plain;
}

/// A tree of the most values takes over a gigabyte, so a larger one is told by its punctuation, before it is built.
bool has_too_many_values(std::string_view text) {
  if (text.size() <= kMostNodes) return false;
  const auto begins_value = [](char c) { return c == ',' || c == ':' || c == '[' || c == '{'; };
  std::size_t values = 0;
  char last = '\n';
  for (const char c : text) {
    if (begins_value(c) || (c == '\n' && last != '\n' && !begins_value(last))) ++values;
    last = c;
  }
  return values > kMostNodes;
}

}  // namespace

Reading::Reading(std::string_view bytes, std::string file_name, std::string_view subject)
    : file_name_(std::move(file_name)) {
  parse(decode_text(bytes, file_name_));
  const Node& root = document_->root();
  if (root.kind == Node::Kind::null)
    document_->refuse(0, fmt::format("the file is empty, and should hold {}", subject));
  if (root.kind != Node::Kind::map) {
    document_->refuse(root.line, fmt::format("this is not {}", subject),
                      "The file should be YAML or JSON, with `key: value` at its top.");
  }
}

/// YAML reads nearly all JSON, but more slowly, and not its surrogate pairs. So JSON is tried first.
void Reading::parse(const std::string& text) {
  if (has_too_many_values(text))
    fresh_document().refuse(0, fmt::format("the file has more than {} values", kMostNodes));
  const std::size_t first = text.find_first_not_of(" \t\n");
  const bool named_json = lower_case(file_name_).ends_with(".json");
  const bool maybe_json = first != std::string::npos && (text[first] == '{' || text[first] == '/');
  Diagnostic json_fault{file_name_};
  if (maybe_json && parse_json(text, document_.emplace(file_name_, errors_), json_fault)) return;
  errors_ = {};
  try {
    PlainRows rows(text);
    parse_yaml(rows.emptied_text(), document_.emplace(file_name_, errors_), &rows);
    if (rows.all_filled()) return;
    errors_ = {};
    parse_yaml(text, document_.emplace(file_name_, errors_));
  } catch (const InputError&) {
    if (maybe_json && named_json) throw InputError({json_fault});
    throw;
  }
}

Value Reading::top() { return {*this, document_->root()}; }

void Reading::error(const Node& node, std::string cause, std::string fix) {
  const std::string path = path_of(node);
  if (!errors_.full()) unread_.push_back(path);
  errors_.add({file_name_, node.line, path, std::move(cause), std::move(fix)});
}

void Reading::warn(const Node& node, std::string cause, std::string fix) {
  warnings_.add({file_name_, node.line, path_of(node), std::move(cause), std::move(fix)});
}

void Reading::missing(const Node& map, std::string_view key, std::string fix) {
  const std::string path = path_of(map);
  if (!errors_.full()) unread_.push_back(fmt::format("{}{}{}", path, path.empty() ? "" : ".", key));
  const Node* blank = map.child(key);
  errors_.add(
      {file_name_, (blank != nullptr ? *blank : map).line, path, fmt::format("`{}` is missing", key), std::move(fix)});
}

void Reading::adopt(const Findings& errors, const Findings& warnings) {
  const auto placed = [&](Diagnostic diagnostic) {
    diagnostic.file = file_name_;
    diagnostic.line = nearest_node(document_->root(), diagnostic.key).line;
    return diagnostic;
  };
  for (const Diagnostic& error : errors.kept()) {
    const auto explains = [&](const std::string& path) { return lies_under(error.key, path); };
    if (std::ranges::none_of(unread_, explains)) errors_.add(placed(error));
  }
  for (const Diagnostic& warning : warnings.kept()) warnings_.add(placed(warning));
  errors_.count_left_out(errors.left_out());
  warnings_.count_left_out(warnings.left_out());
}

void Reading::finish(std::vector<Diagnostic>* warnings) const {
  if (!errors_.empty()) throw InputError(errors_.listed());
  if (warnings != nullptr) std::ranges::move(warnings_.listed(), std::back_inserter(*warnings));
}

Record::Record(const Value& value) : value_(value) {
  if (!value.is_map() && !value.is_null()) value.expected("a map of `key: value`");
}

Record::Record(const Value& value, std::initializer_list<std::string_view> keys) : Record(value) {
  if (!value.is_map()) return;
  for (const Node& entry : value.node().children) {
    if (std::ranges::find(keys, entry.key) != keys.end()) continue;
    const auto* retyped = std::ranges::find(keys, plain_key(entry.key));
    if (retyped != keys.end() && !find(*retyped)) {
      misspelt_.emplace_back(*retyped, &entry);
      continue;
    }
    const bool detailed = !value.reading().overwhelmed();
    value.reading().error(entry, "unknown key " + in_quotes(entry.key), detailed ? unknown_key_fix(entry, keys) : "");
    if (const auto meant = detailed ? nearest_word(entry.key, keys) : std::nullopt)
      misspelt_.emplace_back(*meant, &entry);
  }
}

std::optional<Value> Record::find(std::string_view key) const {
  const Node* node = value_.node().child(key);
  for (const auto& [meant, entry] : misspelt_) {
    if (node == nullptr && meant == key) node = entry;
  }
  if (node == nullptr || node->kind == Node::Kind::null) return std::nullopt;
  return Value(value_.reading(), *node);
}

std::optional<Value> Record::need(std::string_view key, std::string_view fix) const {
  const auto value = find(key);
  if (!value && (value_.is_map() || value_.is_null())) value_.reading().missing(value_.node(), key, std::string(fix));
  return value;
}

void check_format(const Record& top) {
  const auto format = top.find("format");
  if (format && parse_number(format->node().text) != 1) format->expected("1, the only format that this version reads");
}

}  // namespace batchwright::io
