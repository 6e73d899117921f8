#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <system_error>

#include "batchwright/files.hpp"

namespace batchwright {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const fs::path& path, const std::string& cause, std::string fix = "") {
  throw InputError({{path.string(), 0, "", "cannot be written: " + cause, std::move(fix)}});
}

std::error_code last_error() { return {errno, std::generic_category()}; }

/// Where the text must go, so that a symbolic link stays a link.
fs::path target_of(fs::path path) {
  std::error_code ignored;
  for (int hops = 0; hops < 40 && fs::is_symlink(path, ignored); ++hops) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return path;
}

fs::path folder_of(const fs::path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

/// Writes all of the text, and closes the file.
std::error_code pour(int file, std::string_view text) {
  std::error_code error;
  while (!text.empty() && !error) {
    const ssize_t written = ::write(file, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(written);
    } else if (errno != EINTR) {
      error = last_error();
    }
  }
  return ::close(file) != 0 && !error ? last_error() : error;
}

std::error_code replace(const fs::path& target, const fs::file_status& old, std::string_view text) {
  static std::atomic<unsigned> drafts = 0;
  fs::path draft;
  int file = -1;
  do {
    draft = folder_of(target) / fmt::format(".batchwright-{}-{}.part", ::getpid(), drafts++);
    file = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  } while (file < 0 && errno == EEXIST);
  if (file < 0) return last_error();

  std::error_code ignored;
  if (fs::exists(old)) fs::permissions(draft, old.permissions(), ignored);
  std::error_code error = pour(file, text);
  if (!error) fs::rename(draft, target, error);
  if (error) fs::remove(draft, ignored);
  return error;
}

}  // namespace

void check_writable(const fs::path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (!fs::status_known(status)) refuse(path, error.message());
  if (fs::is_directory(status)) refuse(path, "it is a folder");
  if (fs::exists(status) && ::access(path.c_str(), W_OK) != 0) refuse(path, last_error().message());
  if (fs::is_other(status)) return;
  const fs::path folder = folder_of(target_of(path));
  if (!fs::is_directory(folder, error)) refuse(path, "there is no folder " + folder.string(), "Create it first.");
  if (::access(folder.c_str(), W_OK | X_OK) != 0) refuse(path, last_error().message());
}

void write_file(const fs::path& path, std::string_view text) {
  check_writable(path);
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (fs::is_other(status)) {
    // A pipe or a device is written to, not replaced.
    const int file = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
    error = file < 0 ? last_error() : pour(file, text);
  } else {
    error = replace(target_of(path), status, text);
  }
  if (error) refuse(path, error.message());
}

}  // namespace batchwright
