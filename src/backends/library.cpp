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

/// The program, or the shared library that this code is linked into.
fs::path own_file() {
  static const char marker = 0;
  Dl_info place{};
  link_map* object = nullptr;
  if (dladdr1(&marker, &place, reinterpret_cast<void**>(&object), RTLD_DL_LINKMAP) == 0) return {};
  std::error_code failure;
  return fs::canonical(object->l_name[0] == 0 ? "/proc/self/exe" : object->l_name, failure);
}

std::vector<fs::path> library_roots(Origin origin) {
  std::vector<fs::path> roots;
  const char* deps = std::getenv("BATCHWRIGHT_DEPS");
  if (deps != nullptr && *deps != 0) roots.emplace_back(deps);
  if (const fs::path folder = own_file().parent_path(); !folder.empty()) {
    roots.push_back(folder);
    roots.push_back(folder.parent_path() / "lib" / "batchwright");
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
    if (void* handle = dlopen((root / path).c_str(), RTLD_LAZY | RTLD_LOCAL)) return handle;
  }
  throw MissingLibrary(fmt::format(
      "cannot load a solver ({}). Build again to {} it, or set BATCHWRIGHT_DEPS to the folder that holds {}", dlerror(),
      origin == Origin::build ? "make" : "fetch", path.begin()->string()));
}

}  // namespace

Library::Library(const std::string& file, Origin origin) : handle_(open_library(file, origin)) {}

void* Library::symbol(const char* name) const {
  void* address = dlsym(handle_, name);
  if (address == nullptr) throw MissingLibrary(fmt::format("a solver's library has no function {}", name));
  return address;
}

}  // namespace batchwright
