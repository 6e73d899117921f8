#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <map>
#include <string>

#include "../io/refusal.hpp"
#include "batchwright/files.hpp"
#include "batchwright/tables.hpp"

namespace batchwright {

using testing::HasSubstr;
using Files = std::map<std::string, std::string>;

/// A folder of the test's own, whose name is left out of messages.
class Scratch {
 public:
  explicit Scratch(const Files& files = {}) {
    std::string name = testing::TempDir() + "tables-XXXXXX";
    folder_ = ::mkdtemp(name.data());
    for (const auto& [file, text] : files) write_file(folder_ / file, text);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  [[nodiscard]] std::filesystem::path operator/(const std::string& name) const { return folder_ / name; }

  [[nodiscard]] std::string shortened(std::string text) const {
    const std::string prefix = (folder_ / "").string();
    for (std::size_t at = 0; (at = text.find(prefix)) != std::string::npos;) text.erase(at, prefix.size());
    return text;
  }

 private:
  std::filesystem::path folder_;
};

inline std::string lines_of(const std::vector<Diagnostic>& diagnostics) { return InputError(diagnostics).what(); }

/// The plant of a folder of CSV files, as YAML, or else why it is refused.
inline std::string folder_as_yaml(const Files& files, std::string* warnings = nullptr) {
  const Scratch scratch(files);
  std::vector<Diagnostic> found;
  std::string yaml;
  const std::string refusal = refusal_of([&] { yaml = to_yaml(read_plant(scratch / "", &found)); });
  if (warnings != nullptr) *warnings = scratch.shortened(lines_of(found));
  return yaml + scratch.shortened(refusal);
}

inline std::string normal_yaml(const std::string& text) { return to_yaml(parse_plant(text)); }

}  // namespace batchwright
