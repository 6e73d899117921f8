#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/store/descriptor.hpp"

namespace batchwright::server {

/// A folder that cannot be left: a name is one entry of it, and no symbolic link is followed. Failures are thrown as
/// std::system_error.
class Folder {
 public:
  /// Makes it if need be. The path itself may lead through links.
  explicit Folder(const std::filesystem::path& path);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Keeps other processes from locking it while this lives. False if one has.
  [[nodiscard]] bool lock() const;

  /// In order of name.
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] bool has(const std::string& name) const;
  /// Nothing unless it is a real folder.
  [[nodiscard]] std::optional<Folder> find(const std::string& name) const;
  /// Makes it if need be.
  [[nodiscard]] Folder enter(const std::string& name) const;

  /// Nothing unless it is a regular file.
  [[nodiscard]] std::optional<std::string> read(const std::string& name) const;
  /// In one step and through to the device, so that a kill or a power cut leaves the old bytes or the new. A file keeps
  /// its permissions, and a link is itself replaced.
  void write(const std::string& name, std::string_view bytes, const std::string& draft = kDraftName) const;
  /// A file or an empty folder, if it can be.
  void remove(const std::string& name) const;

  /// What `write` fills before it renames it. Two threads must not write in one folder at once.
  static constexpr const char* kDraftName = ".part";

 private:
  Folder(std::filesystem::path path, Descriptor handle) : path_(std::move(path)), handle_(std::move(handle)) {}

  [[nodiscard]] Descriptor open(const std::string& name, int flags) const;
  [[noreturn]] void fail(const std::string& name) const;

  std::filesystem::path path_;
  Descriptor handle_;
};

}  // namespace batchwright::server
