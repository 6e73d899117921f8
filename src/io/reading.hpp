#pragma once

// Typed values out of a document. A value that will not do is reported and replaced by a harmless one, so that reading
// goes on and the user gets all the faults of a file at once.

#include <functional>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "batchwright/plant.hpp"
#include "io/document.hpp"
#include "io/keywords.hpp"
#include "plant/findings.hpp"

namespace batchwright::io {

class Value;

/// One file while it is read.
class Reading {
 public:
  /// `subject` is what the file should hold, such as "a plant". Throws InputError if the text holds no map.
  Reading(std::string_view bytes, std::string file_name, std::string_view subject);
  /// For a file that is not YAML or JSON. Its tree goes into `fresh_document()`.
  explicit Reading(std::string file_name) : file_name_(std::move(file_name)) {}

  /// An empty document, in place of any that there was.
  Document& fresh_document() { return document_.emplace(file_name_, errors_); }
  [[nodiscard]] Value top();
  void error(const Node& node, std::string cause, std::string fix);
  void warn(const Node& node, std::string cause, std::string fix);
  /// Reports that the map lacks the key.
  void missing(const Node& map, std::string_view key, std::string fix);
  /// Finds the lines of what validation found, passing over errors that only follow from those already reported.
  void adopt(const Findings& errors, const Findings& warnings);
  /// Throws InputError if anything was wrong.
  void finish(std::vector<Diagnostic>* warnings = nullptr) const;
  [[nodiscard]] bool overwhelmed() const { return errors_.full(); }

  /// What durations and dates are measured by.
  TimeUnit time_unit = TimeUnit::hours;
  std::optional<std::chrono::local_seconds> start;

 private:
  void parse(const std::string& text);

  std::string file_name_;
  Findings errors_;
  Findings warnings_;
  std::vector<std::string> unread_;  ///< The paths of values that were replaced.
  std::optional<Document> document_;
};

class Value {
 public:
  Value(Reading& reading, const Node& node) : reading_(&reading), node_(&node) {}

  [[nodiscard]] const Node& node() const { return *node_; }
  [[nodiscard]] Reading& reading() const { return *reading_; }
  [[nodiscard]] std::string key() const { return std::string(node_->key); }
  [[nodiscard]] bool is_null() const { return node_->kind == Node::Kind::null; }
  [[nodiscard]] bool is_scalar() const { return node_->kind == Node::Kind::scalar; }
  [[nodiscard]] bool is_list() const { return node_->kind == Node::Kind::list; }
  [[nodiscard]] bool is_map() const { return node_->kind == Node::Kind::map; }

  void error(std::string cause, std::string fix = "") const;
  void warn(std::string cause, std::string fix = "") const;
  /// "expected <wanted>, but found <this>".
  void expected(std::string_view wanted, std::string fix = "") const;

  /// As it is written, so 007 and NO stay text.
  [[nodiscard]] std::string text() const;
  /// A list of names, or one name.
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] double number() const;
  [[nodiscard]] int count() const;
  [[nodiscard]] double duration() const;
  [[nodiscard]] std::chrono::local_seconds date() const;
  /// A duration from 0, or a date, which may lie before the start.
  [[nodiscard]] double instant() const;
  /// For the edge of a limit, where any date before the start means the same as 0.
  [[nodiscard]] double instant_from_zero() const;
  /// For what must happen at or by that instant, which a date before the start cannot be.
  [[nodiscard]] double future_instant() const;
  [[nodiscard]] std::vector<Interval> intervals() const;
  /// The position of the word among `words`, in any letter case; 0 after an error.
  [[nodiscard]] std::size_t one_of(std::span<const std::string_view> words) const;

  /// The items of a list, or the entries of a map. Null is empty.
  [[nodiscard]] std::vector<Value> items() const { return children(Node::Kind::list); }
  [[nodiscard]] std::vector<Value> entries() const { return children(Node::Kind::map); }

 private:
  [[nodiscard]] std::vector<Value> children(Node::Kind kind) const;
  [[nodiscard]] bool is_date() const;

  Reading* reading_;
  const Node* node_;
};

/// A map with fixed keys. A key whose value is null counts as absent. A `Read` is a member of Value, or a function of
/// one.
class Record {
 public:
  /// Letter case, and spaces for underscores, do not matter. Any other key is an error. A misspelt one is read as the
  /// key that was meant, to spare the errors that would follow.
  Record(const Value& value, std::initializer_list<std::string_view> keys);
  /// Other keys are passed over.
  explicit Record(const Value& value);

  [[nodiscard]] std::optional<Value> find(std::string_view key) const;
  /// Reports the key if it is absent.
  [[nodiscard]] std::optional<Value> need(std::string_view key, std::string_view fix = "") const;

  template <class Target, class Read>
  void read(std::string_view key, Target& target, Read read_value) const {
    if (const auto value = find(key)) target = std::invoke(read_value, *value);
  }

  template <class Target, class Read>
  void require(std::string_view key, Target& target, Read read_value, std::string_view fix = "") const {
    if (const auto value = need(key, fix)) target = std::invoke(read_value, *value);
  }

 private:
  Value value_;
  std::vector<std::pair<std::string_view, const Node*>> misspelt_;
};

template <class Read>
auto read_each(const std::vector<Value>& values, Read read_value) {
  std::vector<std::invoke_result_t<Read, const Value&>> things;
  things.reserve(values.size());
  for (const Value& value : values) things.push_back(std::invoke(read_value, value));
  return things;
}

template <class Read>
auto list_of(Read read_item) {
  return [read_item](const Value& list) { return read_each(list.items(), read_item); };
}

/// A map from names to things, as a list in the order of the file.
template <class Read>
auto named(Read read_entry) {
  return [read_entry](const Value& map) { return read_each(map.entries(), read_entry); };
}

template <class Read>
auto map_of(Read read_entry) {
  return [read_entry](const Value& map) {
    std::map<std::string, std::invoke_result_t<Read, const Value&>> things;
    for (const Value& entry : map.entries()) things.emplace(entry.key(), std::invoke(read_entry, entry));
    return things;
  };
}

template <class Meaning, std::size_t N>
auto keyword(const Keywords<Meaning, N>& keywords) {
  return [&keywords](const Value& value) {
    std::array<std::string_view, N> words;
    std::ranges::transform(keywords, words.begin(), &Keyword<Meaning>::word);
    return keywords[value.one_of(words)].meaning;
  };
}

/// `format`, if it is there, must be 1.
void check_format(const Record& top);

}  // namespace batchwright::io
