#pragma once

// XML, parsed as it arrives. A text with a document type is refused, so no entity is ever fetched or expanded.

#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct XML_ParserStruct;

namespace batchwright::io {

/// Names here have no namespace prefix.
struct Element {
  std::string_view name;
  const char** attributes;
  int line = 0;  ///< Only if the listener asks for lines.

  /// Empty if it is absent.
  [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
};

struct XmlListener {
  std::function<void(const Element&)> open;
  /// With the text since the last tag.
  std::function<void(std::string_view name, std::string_view text)> close;
  bool wants_lines = false;
};

class XmlStream {
 public:
  /// Must throw. The fault is a phrase such as "is damaged (mismatched tag)".
  using Refuse = std::function<void(std::string_view fault, int line)>;

  /// Refers to the listener. An `encoding` overrides the one that the text declares.
  XmlStream(const XmlListener& listener, Refuse refuse, const char* encoding = nullptr);
  XmlStream(const XmlStream&) = delete;
  XmlStream& operator=(const XmlStream&) = delete;

  /// Blocks must be well under a megabyte. An empty one ends the text.
  void feed(std::string_view block);

 private:
  [[nodiscard]] int line() const;
  template <class Action>
  static void guarded(void* data, Action action);
  static void on_open(void* data, const char* name, const char** attributes);
  static void on_close(void* data, const char* name);
  static void on_text(void* data, const char* text, int size);
  static void on_doctype(void* data, const char* name, const char* system, const char* id, int subset);

  const XmlListener& listener_;
  Refuse refuse_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_ParserStruct*)> parser_;
  std::exception_ptr thrown_;
  std::string text_;
  std::size_t since_tag_ = 0;
  int depth_ = 0;
};

}  // namespace batchwright::io
