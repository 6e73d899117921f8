#include "backends/library.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <link.h>

#include <cstdlib>
#include <filesystem>
#include <vector>

namespace batchwright {
namespace {

namespace fs = std::filesystem;

/// The program, or the shared library that this code is linked into. Null if the loader does not know.
link_map* own_object() {
  static const char marker = 0;
  Dl_info place{};
  link_map* object = nullptr;
  return dladdr1(&marker, &place, reinterpret_cast<void**>(&object), RTLD_DL_LINKMAP) == 0 ? nullptr : object;
}

/// Where the loader looks for the object's own libraries, which takes in its run path.
std::vector<fs::path> search_path_of(link_map* object) {
  Dl_serinfo size{};
  if (dlinfo(object, RTLD_DI_SERINFOSIZE, &size) != 0) return {};
  // The list and its names run on past the end of the first.
  std::vector<Dl_serinfo> room(size.dls_size / sizeof(Dl_serinfo) + 1, size);
  if (dlinfo(object, RTLD_DI_SERINFO, room.data()) != 0) return {};
  std::vector<fs::path> folders;
  const Dl_serpath* entries = room.front().dls_serpath;
  for (unsigned i = 0; i < size.dls_cnt; ++i) {
    if (entries[i].dls_name[0] == '/') folders.emplace_back(entries[i].dls_name);
  }
  return folders;
}

std::vector<fs::path> library_roots(Origin origin) {
  std::vector<fs::path> roots;
  const char* deps = std::getenv("BATCHWRIGHT_DEPS");
  if (deps != nullptr && *deps != 0) roots.emplace_back(deps);
  if (link_map* object = own_object()) {
    std::error_code failure;
    const fs::path file = fs::canonical(object->l_name[0] == 0 ? "/proc/self/exe" : object->l_name, failure);
    if (!failure) {
      roots.push_back(file.parent_path());
      roots.push_back(file.parent_path().parent_path() / "lib" / "batchwright");
    }
    for (const fs::path& folder : search_path_of(object)) roots.push_back(folder);
  }
  roots.emplace_back(origin == Origin::build ? BATCHWRIGHT_BUILD_FOLDER : BATCHWRIGHT_DEPS_FOLDER);
  return roots;
}

fs::path path_under_root(const std::string& file, Origin origin) {
  if (origin == Origin::ortools) return fs::path(BATCHWRIGHT_ORTOOLS) / "ortools" / ".libs" / file;
  if (origin == Origin::casadi) return fs::path(BATCHWRIGHT_CASADI) / "casadi" / file;
  return file;
}

void* open_library(const std::string& file, Origin origin) {
  // The libraries ask for libpthread, and HiGHS would look for it in the working folder unless it is loaded already.
  dlopen("libpthread.so.0", RTLD_LAZY | RTLD_LOCAL);

  const fs::path path = path_under_root(file, origin);
  for (const fs::path& root : library_roots(origin)) {
    std::error_code ignored;
    if (!fs::exists(root / path, ignored)) continue;
    if (void* handle = dlopen((root / path).c_str(), RTLD_LAZY | RTLD_LOCAL)) return handle;
    throw MissingLibrary(fmt::format("cannot load a solver ({})", dlerror()));
  }
  throw MissingLibrary(
      fmt::format("cannot load a solver ({} is missing). Build or install again, or set BATCHWRIGHT_DEPS to the folder "
                  "that holds {}",
                  file, path.begin()->string()));
}

}  // namespace

Library::Library(const std::string& file, Origin origin) : handle_(open_library(file, origin)) {}

void* Library::symbol(const char* name) const {
  void* address = dlsym(handle_, name);
  if (address == nullptr) throw MissingLibrary(fmt::format("a solver's library has no function {}", name));
  return address;
}

}  // namespace batchwright
