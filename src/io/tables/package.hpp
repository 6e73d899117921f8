#pragma once

// A zip archive of XML parts, as an .xlsx file is (ECMA-376, part 2). Parts are parsed as they are unpacked, so memory
// does not grow with them. A part with a document type is refused, so no entity is ever fetched or expanded.

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "io/tables/book.hpp"

struct zip;

namespace batchwright::io::tables {

/// Names here have no namespace prefix.
struct Element {
  std::string_view name;
  const char** attributes;

  /// Empty if it is absent.
  [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
};

struct XmlListener {
  std::function<void(const Element&)> open;
  /// With the text since the last tag.
  std::function<void(std::string_view name, std::string_view text)> close;
};

/// Faults are thrown as InputError, in the name of the book.
class Package {
 public:
  /// Refers to both.
  Package(std::string_view bytes, const Book& book);

  [[nodiscard]] bool has(const std::string& part) const;
  void parse(const std::string& part, const XmlListener& listener);

 private:
  const Book* book_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::size_t unpacked_ = 0;
};

}  // namespace batchwright::io::tables
