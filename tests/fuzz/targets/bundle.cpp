#include "bundle.hpp"

#include <zip.h>

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <stdexcept>
#include <system_error>

#include "io/text.hpp"

namespace batchwright::fuzz {
namespace {

constexpr std::string_view kFileMark = "\n@@ ";
constexpr std::size_t kLongestFileName = 60;

}  // namespace

Bundle parse_bundle(std::string_view text) {
  const std::string whole = "\n" + std::string(text);
  Bundle files;
  for (std::size_t mark = whole.find(kFileMark); mark != std::string::npos;) {
    const std::size_t name = mark + kFileMark.size();
    mark = whole.find(kFileMark, name);
    const std::string file = whole.substr(name, mark - name);
    const std::size_t name_end = std::min(file.find('\n'), file.size());
    if (name_end == 0 || name_end > kLongestFileName) continue;
    files[file.substr(0, name_end)] = file.substr(std::min(name_end + 1, file.size()));
  }
  return files;
}

std::string bundle_text(const Bundle& files) {
  std::string text;
  for (const auto& [name, content] : files) text.append(kFileMark).append(name).append("\n").append(content);
  return text.erase(0, 1);
}

std::string zipped(const Bundle& files) {
  const std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> buffer(zip_source_buffer_create(nullptr, 0, 0, nullptr),
                                                                      zip_source_free);
  zip_t* archive = zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr);
  zip_source_keep(buffer.get());
  for (const auto& [name, content] : files) {
    zip_source_t* source = zip_source_buffer(archive, content.data(), content.size(), 0);
    const zip_int64_t index = zip_file_add(archive, name.c_str(), source, 0);
    if (index < 0) {
      zip_source_free(source);
    } else {
      zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
    }
  }
  if (zip_close(archive) != 0) throw std::runtime_error("the archive could not be written");
  // An archive of no files is not written at all.
  if (zip_source_open(buffer.get()) != 0) return "";
  zip_source_seek(buffer.get(), 0, SEEK_END);
  std::string bytes(zip_source_tell(buffer.get()), '\0');
  zip_source_seek(buffer.get(), 0, SEEK_SET);
  zip_source_read(buffer.get(), bytes.data(), bytes.size());
  zip_source_close(buffer.get());
  return bytes;
}

Bundle unzipped(std::string_view archive) {
  const std::unique_ptr<zip_t, void (*)(zip_t*)> parts(
      zip_open_from_source(zip_source_buffer_create(archive.data(), archive.size(), 0, nullptr), ZIP_RDONLY, nullptr),
      zip_discard);
  Bundle files;
  for (zip_int64_t index = 0; index < zip_get_num_entries(parts.get(), 0); ++index) {
    zip_stat_t stated;
    zip_stat_index(parts.get(), index, 0, &stated);
    std::string& content = files[stated.name] = std::string(stated.size, '\0');
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(parts.get(), index, 0), zip_fclose);
    zip_fread(file.get(), content.data(), content.size());
  }
  return files;
}

Folder::Folder(const Bundle& files) {
  std::string pattern = std::filesystem::temp_directory_path() / "batchwright-fuzz-XXXXXX";
  if (::mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("no folder could be made at " + pattern);
  path_ = pattern;
  for (const auto& [given, content] : files) {
    std::string name = given;
    std::ranges::replace_if(
        name, [](unsigned char c) { return std::isalnum(c) == 0 && c != '.' && c != '-'; }, '_');
    std::ofstream(path_ / name, std::ios::binary) << content;
  }
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

Bundle Folder::files() const {
  Bundle files;
  for (const std::filesystem::path& file : std::filesystem::directory_iterator(path_))
    files[file.filename()] = io::read_bytes(file);
  return files;
}

}  // namespace batchwright::fuzz
