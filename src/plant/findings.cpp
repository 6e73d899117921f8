#include "plant/findings.hpp"

#include <algorithm>

namespace batchwright::validation {

std::vector<Diagnostic> Findings::listed() const {
  std::vector<Diagnostic> list = kept_;
  std::ranges::stable_sort(list, {}, &Diagnostic::line);
  if (left_out_ > 0) list.push_back({.file = list.back().file, .cause = "and " + std::to_string(left_out_) + " more"});
  return list;
}

}  // namespace batchwright::validation
