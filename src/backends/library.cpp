#include "backends/library.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <cstdlib>
#include <string_view>

namespace batchwright {
namespace {

void* open_library(const std::string& file) {
  // The libraries ask for libpthread, and HiGHS would look for it in the working folder unless it is loaded already.
  dlopen("libpthread.so.0", RTLD_LAZY | RTLD_LOCAL);

  const std::string_view built = BATCHWRIGHT_SOLVER_FOLDER;
  const std::string_view name = built.substr(built.rfind('/') + 1);
  if (const char* deps = std::getenv("BATCHWRIGHT_DEPS")) {
    if (void* handle = dlopen(fmt::format("{}/{}/ortools/.libs/{}", deps, name, file).c_str(), RTLD_LAZY | RTLD_LOCAL))
      return handle;
  }
  if (void* handle = dlopen(fmt::format("{}/ortools/.libs/{}", built, file).c_str(), RTLD_LAZY | RTLD_LOCAL))
    return handle;
  throw MissingLibrary(fmt::format(
      "cannot load a solver ({}). Configure the build again to fetch it, or set BATCHWRIGHT_DEPS to the folder that "
      "holds {}",
      dlerror(), name));
}

}  // namespace

Library::Library(const std::string& file) : handle_(open_library(file)) {}

void* Library::symbol(const char* name) const {
  void* address = dlsym(handle_, name);
  if (address == nullptr) throw MissingLibrary(fmt::format("a solver's library has no function {}", name));
  return address;
}

}  // namespace batchwright
