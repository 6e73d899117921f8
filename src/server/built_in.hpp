#pragma once

// The page, the examples and the API's description, which the build puts into the program.

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace batchwright::server {

struct BuiltInFile {
  std::string_view name;  ///< Such as `page/index.html` or `examples/soup.yaml`.
  std::string_view bytes;
};

std::span<const BuiltInFile> built_in_files();

inline std::optional<std::string_view> built_in(std::string_view name) {
  for (const BuiltInFile& file : built_in_files()) {
    if (file.name == name) return file.bytes;
  }
  return std::nullopt;
}

}  // namespace batchwright::server
