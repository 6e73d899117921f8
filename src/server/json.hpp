#pragma once

// JSON in and out, on the reader and the writer that plant files use.

#include <array>
#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "batchwright/check.hpp"
#include "io/document.hpp"
#include "io/emitter.hpp"
#include "report/findings.hpp"

namespace batchwright::server {

/// Writes it on one line.
class Json : public io::Emitter {
 public:
  Json() : Emitter(Syntax::json, /*compact=*/true) {}

  template <std::size_t kSize>
  Json& at(const char (&word)[kSize]) {
    key(word);
    return *this;
  }
  template <class Body>
  void object(const Body& write_entries) {
    map(Shape::one_line, write_entries);
  }
  template <class Things, class Write>
  void array(const Things& things, const Write& write_item) {
    list(Shape::one_line, things, write_item);
  }
  /// An array of whatever `write_items` writes.
  template <class Body>
  void tuple(const Body& write_items) {
    array(std::array{0}, [&](int) { write_items(); });
  }
  /// To nine places, which keeps the noise of binary arithmetic out of the text.
  void number(double figure) { value(std::round(figure * 1e9) / 1e9 + 0.0); }
  void numbers(std::span<const double> figures) {
    array(figures, [&](double figure) { number(figure); });
  }
  void flag(bool is_set) { literal(is_set ? "true" : "false"); }
  void null() { literal("null"); }
  void text_or_null(std::string_view text) { text.empty() ? null() : value(text); }
};

void write_diagnostics(Json& out, const std::vector<Diagnostic>& diagnostics, bool are_errors);
/// The first few.
void write_violations(Json& out, const std::vector<Violation>& violations);
void write_findings(Json& out, const report::Findings& findings);
report::Findings read_findings(std::span<const io::Node> items);

/// A part of a document, as JSON again.
std::string json_text(const io::Node& node);

/// Throws Refusal if the text is not JSON.
class ParsedJson {
 public:
  explicit ParsedJson(std::string_view text);

  [[nodiscard]] const io::Node& root() const { return document_.root(); }

 private:
  io::Findings errors_;
  io::Document document_{"", errors_};
};

/// The fields of an object. One that is null counts as absent. Whatever is missing, or of the wrong type, is thrown as
/// a Refusal.
class Fields {
 public:
  explicit Fields(const io::Node& object);

  /// Refuses any other field.
  void allow(std::initializer_list<std::string_view> names) const;

  [[nodiscard]] bool has(std::string_view name) const;
  [[nodiscard]] const io::Node& node(std::string_view name) const;
  [[nodiscard]] std::string text(std::string_view name) const;
  [[nodiscard]] double number(std::string_view name) const;
  [[nodiscard]] std::int64_t integer(std::string_view name, std::int64_t least, std::int64_t most) const;
  /// The position of its text among the words.
  [[nodiscard]] std::size_t one_of(std::string_view name, std::span<const std::string_view> words) const;
  [[nodiscard]] std::span<const io::Node> items(std::string_view name) const;
  [[nodiscard]] std::vector<std::string> texts(std::string_view name) const;
  [[nodiscard]] std::vector<double> numbers(std::string_view name) const;
  /// False if it is absent.
  [[nodiscard]] bool flag(std::string_view name) const;

 private:
  const io::Node& object_;
};

}  // namespace batchwright::server
