#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace batchwright {

/// One thing wrong with, or worth saying about, an input.
struct Diagnostic {
  std::string file;  ///< Empty for input that came from no file.
  int line = 0;      ///< From 1; 0 when unknown.
  std::string key;   ///< The path to the value, such as `products.A.recipe[2].units`. Lists count from 1.
  std::string cause;
  std::string fix;  ///< The likely cure; may be empty.
};

/// `file:line: key: cause. fix`, leaving out the parts that are empty.
std::string to_string(const Diagnostic& diagnostic);

/// Bad input or bad options. It carries every fault that was found, and `what()` has one to a line.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::vector<Diagnostic> diagnostics);
  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
};

}  // namespace batchwright
