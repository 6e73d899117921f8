#include "server/store/folder.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <memory>
#include <system_error>

namespace batchwright::server {
namespace {

const char* entry_name(const std::string& name) {
  if (name.empty() || name == ".." || name.find_first_of(std::string_view("/\0", 2)) != std::string::npos)
    throw std::system_error(std::make_error_code(std::errc::invalid_argument), "a name leads out of its folder");
  return name.c_str();
}

/// Some file systems have no way to do it.
bool flush(const Descriptor& file) { return ::fsync(file.number()) == 0 || errno == EINVAL || errno == ENOTSUP; }

bool write_all(const Descriptor& file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(file.number(), bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    bytes.remove_prefix(std::max<ssize_t>(count, 0));
  }
  return true;
}

}  // namespace

Folder::Folder(const std::filesystem::path& path) {
  std::filesystem::create_directories(path);
  path_ = std::filesystem::canonical(path);
  handle_ = Descriptor(::open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!handle_.is_open() || ::access(path_.c_str(), W_OK) != 0) fail("");
}

void Folder::fail(const std::string& name) const {
  const int error = errno;
  throw std::system_error(error, std::generic_category(), (path_ / name).string());
}

Descriptor Folder::open(const std::string& name, int flags) const {
  return Descriptor(::openat(handle_.number(), entry_name(name), flags | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0666));
}

bool Folder::lock() const { return ::flock(handle_.number(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK; }

std::vector<std::string> Folder::names() const {
  const auto close = [](DIR* stream) { ::closedir(stream); };
  const std::unique_ptr<DIR, decltype(close)> stream(
      ::fdopendir(::openat(handle_.number(), ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC)));
  if (!stream) fail("");
  std::vector<std::string> names;
  while (const dirent* entry = ::readdir(stream.get())) {
    if (const std::string name = entry->d_name; name != "." && name != "..") names.push_back(name);
  }
  std::ranges::sort(names);
  return names;
}

bool Folder::has(const std::string& name) const {
  struct stat status {};
  return ::fstatat(handle_.number(), entry_name(name), &status, AT_SYMLINK_NOFOLLOW) == 0;
}

std::optional<Folder> Folder::find(const std::string& name) const {
  Descriptor handle = open(name, O_RDONLY | O_DIRECTORY);
  if (!handle.is_open()) return std::nullopt;
  return Folder(path_ / name, std::move(handle));
}

Folder Folder::enter(const std::string& name) const {
  const bool is_new = ::mkdirat(handle_.number(), entry_name(name), 0777) == 0;
  if (is_new ? !flush(handle_) : errno != EEXIST) fail(name);
  Descriptor handle = open(name, O_RDONLY | O_DIRECTORY);
  if (!handle.is_open()) fail(name);
  return {path_ / name, std::move(handle)};
}

std::optional<std::string> Folder::read(const std::string& name) const {
  const Descriptor file = open(name, O_RDONLY);
  struct stat status {};
  if (!file.is_open() || ::fstat(file.number(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  std::string bytes(status.st_size, '\0');
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count = ::read(file.number(), bytes.data() + done, bytes.size() - done);
    if (count < 0 && errno != EINTR) fail(name);
    if (count == 0) bytes.resize(done);
    done += std::max<ssize_t>(count, 0);
  }
  return bytes;
}

void Folder::write(const std::string& name, std::string_view bytes, const std::string& draft) const {
  remove(draft);
  const Descriptor file = open(draft, O_WRONLY | O_CREAT | O_EXCL);
  if (!file.is_open()) fail(name);
  struct stat old {};
  if (::fstatat(handle_.number(), entry_name(name), &old, AT_SYMLINK_NOFOLLOW) == 0 && S_ISREG(old.st_mode))
    ::fchmod(file.number(), old.st_mode & ACCESSPERMS);
  // Unless the bytes reach the device first, a power cut could leave the new name on an empty file.
  if (!write_all(file, bytes) || !flush(file) ||
      ::renameat(handle_.number(), draft.c_str(), handle_.number(), name.c_str()) != 0) {
    const int error = errno;
    remove(draft);
    errno = error;
    fail(name);
  }
  // The file has been replaced by now, so a failure here must not be taken for one to write it.
  flush(handle_);
}

void Folder::remove(const std::string& name) const {
  if (::unlinkat(handle_.number(), entry_name(name), 0) != 0 && errno == EISDIR)
    ::unlinkat(handle_.number(), name.c_str(), AT_REMOVEDIR);
}

}  // namespace batchwright::server
