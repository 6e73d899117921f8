#pragma once

#include <optional>
#include <string>
#include <string_view>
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

  [[nodiscard]] std::string finish();

 private:
  struct Level {
    Shape shape;
    bool is_map;
    bool empty = true;
  };

  void open(Shape shape, bool is_map);
  void close();
  void begin_child();
  void begin_value();
  void write_text(std::string_view text);
  [[nodiscard]] bool has_brackets(const Level& level) const;

  Syntax syntax_;
  bool compact_;
  std::vector<Level> levels_;
  std::string text_;
};

}  // namespace batchwright::io
