#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "batchwright/error.hpp"

namespace batchwright::validation {

/// Diagnostics of one kind. Past a hundred they are only counted, so a file that is wrong throughout costs little.
class Findings {
 public:
  void add(Diagnostic diagnostic) {
    if (full()) {
      ++left_out_;
    } else {
      kept_.push_back(std::move(diagnostic));
    }
  }

  [[nodiscard]] bool empty() const { return kept_.empty(); }
  [[nodiscard]] bool full() const { return kept_.size() >= kMost; }
  [[nodiscard]] const std::vector<Diagnostic>& kept() const { return kept_; }
  [[nodiscard]] std::size_t left_out() const { return left_out_; }
  void count_left_out(std::size_t more) { left_out_ += more; }

  /// In the order of their lines, and then one that counts those left out.
  [[nodiscard]] std::vector<Diagnostic> listed() const;

 private:
  static constexpr std::size_t kMost = 100;
  std::vector<Diagnostic> kept_;
  std::size_t left_out_ = 0;
};

}  // namespace batchwright::validation
