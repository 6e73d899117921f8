#pragma once

#include <cstdint>

#include "line/line.hpp"

namespace batchwright::line {

/// The work that one thread has left. It looks at the board about once a millisecond.
class Budget {
 public:
  Budget(const Board& board, const LineLimits& limits) : board_(&board), left_(limits.work), bytes_(limits.bytes) {}

  /// Returns whether to go on.
  bool spend(std::int64_t work) {
    left_ -= work;
    unpolled_ += work;
    if (unpolled_ > 100'000) {
      unpolled_ = 0;
      if (board_->finished()) left_ = -1;
    }
    return left_ >= 0;
  }
  [[nodiscard]] bool spent() const { return left_ < 0; }
  [[nodiscard]] std::int64_t bytes() const { return bytes_; }

 private:
  const Board* board_;
  std::int64_t left_;
  std::int64_t bytes_;
  std::int64_t unpolled_ = 0;
};

}  // namespace batchwright::line
