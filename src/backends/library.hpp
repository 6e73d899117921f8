#pragma once

#include <stdexcept>
#include <string>

namespace batchwright {

/// A solver's library is not where the build left it.
class MissingLibrary : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Where a shared library comes from: one of the two wheels, or Batchwright's own build.
enum class Origin { ortools, casadi, build };

/// A solver's shared library. Keep one in a function's static, so that it is loaded on first use: runs that need no
/// solver then start faster. It is never unloaded. It is looked for under $BATCHWRIGHT_DEPS, beside the file that holds
/// this code, in ../lib/batchwright from there, along that file's run path, and where the build left it.
class Library {
 public:
  /// `file` is a name such as "libhighs.so.1". Throws MissingLibrary.
  explicit Library(const std::string& file, Origin origin = Origin::ortools);

  /// For example `function<void*()>("Highs_create")`. Throws MissingLibrary.
  template <typename Signature>
  [[nodiscard]] Signature* function(const char* name) const {
    return reinterpret_cast<Signature*>(symbol(name));
  }

 private:
  [[nodiscard]] void* symbol(const char* name) const;

  void* handle_;
};

}  // namespace batchwright
