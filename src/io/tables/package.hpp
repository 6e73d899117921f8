#pragma once

// A zip archive of XML parts, as an .xlsx file is (ECMA-376, part 2). Parts are parsed as they are unpacked, so memory
// does not grow with them.

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "io/tables/book.hpp"
#include "io/xml.hpp"

struct zip;

namespace batchwright::io::tables {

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
