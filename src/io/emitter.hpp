#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace batchwright::io {

/// Writes a tree as YAML or JSON, in the order of the calls. In a map, `key` comes before each value.
class Emitter {
 public:
  enum class Syntax { yaml, json };
  /// `lines` gives each child a line of its own. All that lies within `one_line` is on that line.
  enum class Shape { lines, one_line };

  /// A `compact` emitter leaves out the spaces within a line. It is for JSON only.
  explicit Emitter(Syntax syntax, bool compact = false) : syntax_(syntax), compact_(compact) {}

  template <class Body>
  void map(Shape shape, Body write_entries) {
    open(shape, true);
    write_entries();
    close();
  }

  template <class Things, class Write>
  void list(Shape shape, const Things& things, Write write_item) {
    open(shape, false);
    for (const auto& thing : things) write_item(thing);
    close();
  }

  Emitter& key(std::string_view name);
  /// A word of the format, which needs no escapes. A front has millions.
  template <std::size_t kSize>
  Emitter& key(const char (&word)[kSize]) {
    Level& level = levels_.back();
    if (!compact_ || level.shape != Shape::one_line) return key(std::string_view(word));
    char* at = room(kSize + 3);
    if (!std::exchange(level.empty, false)) *at++ = ',';
    *at++ = '"';
    at = std::copy_n(word, kSize - 1, at);
    *at++ = '"';
    *at++ = ':';
    fill_to(at);
    return *this;
  }
  void value(std::string_view text);
  /// Exactly; null if it is not finite.
  void value(double number);
  void value(const std::vector<std::string>& names);
  /// Such as `null` or `true`.
  void literal(std::string_view word);

  template <class Thing>
  void value_or_null(const std::optional<Thing>& thing) {
    thing ? value(*thing) : literal("null");
  }

  /// Writes the key and its value, unless the value is absent.
  template <class Thing>
  void entry_if_set(std::string_view name, const std::optional<Thing>& thing) {
    if (thing) key(name).value(*thing);
  }

  template <class Thing, class Usual>
  void entry_unless(std::string_view name, const Thing& thing, const Usual& usual) {
    if (thing != usual) key(name).value(thing);
  }

  /// The bytes written so far.
  [[nodiscard]] std::size_t size() const { return used_; }
  void reserve(std::size_t bytes) { text_.reserve(bytes); }

  [[nodiscard]] std::string finish();

 private:
  struct Level {
    Shape shape;
    bool is_map;
    bool empty = true;
  };

  /// Where so many bytes may be written; `fill_to` then says how many were.
  char* room(std::size_t bytes) {
    if (used_ + bytes > text_.size()) text_.resize(used_ + bytes + kSpareRoom);
    return text_.data() + used_;
  }
  void fill_to(const char* end) { used_ = end - text_.data(); }
  void put(char letter) { *room(1) = letter, ++used_; }
  void put(std::string_view text) { fill_to(std::copy(text.begin(), text.end(), room(text.size()))); }
  void new_line(std::size_t depth);

  void open(Shape shape, bool is_map);
  void close();
  void begin_child();
  void begin_value();
  void write_text(std::string_view text);
  [[nodiscard]] bool has_brackets(const Level& level) const;

  static constexpr std::size_t kSpareRoom = 8192;

  Syntax syntax_;
  bool compact_;
  std::vector<Level> levels_;
  std::string text_;  // Only the first `used_` bytes count.
  std::size_t used_ = 0;
};

}  // namespace batchwright::io
