#pragma once

// Several files as one text, which a fuzzer can change where a folder or a zip archive could not be. Each file begins
// with a line `@@ NAME`.

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

namespace batchwright::fuzz {

using Bundle = std::map<std::string, std::string>;

Bundle parse_bundle(std::string_view text);
std::string bundle_text(const Bundle& files);

std::string zipped(const Bundle& files);
Bundle unzipped(std::string_view archive);

/// A temporary folder. All but plain characters of the files' names are replaced, so nothing is written outside it.
class Folder {
 public:
  explicit Folder(const Bundle& files = {});
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] Bundle files() const;

 private:
  std::filesystem::path path_;
};

}  // namespace batchwright::fuzz
