#include "batchwright/error.hpp"

#include <utility>

namespace batchwright {
namespace {

std::string one_to_a_line(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) text += (text.empty() ? "" : "\n") + to_string(diagnostic);
  return text;
}

}  // namespace

std::string to_string(const Diagnostic& diagnostic) {
  std::string text = diagnostic.file;
  if (diagnostic.line > 0) text += (text.empty() ? "line " : ":") + std::to_string(diagnostic.line);
  if (!text.empty()) text += ": ";
  if (!diagnostic.key.empty()) text += diagnostic.key + ": ";
  text += diagnostic.cause;
  if (!diagnostic.fix.empty()) text += ". " + diagnostic.fix;
  return text;
}

InputError::InputError(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(one_to_a_line(diagnostics)), diagnostics_(std::move(diagnostics)) {}

}  // namespace batchwright
