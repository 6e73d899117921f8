#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "problem/ticks.hpp"

namespace batchwright::search {

/// A set of ranks, taken out lowest first.
class Worklist {
 public:
  explicit Worklist(int ranks) : words_(ranks / 64 + 1), first_(words_.size()) {}

  void add(int rank) {
    const auto word = static_cast<std::size_t>(rank) / 64;
    words_[word] |= std::uint64_t{1} << (static_cast<unsigned>(rank) % 64);
    first_ = std::min(first_, word);
    end_ = std::max(end_, word + 1);
  }

  /// Adds 0 to `count - 1`.
  void add_first(int count) {
    first_ = 0;
    end_ = words_.size();
    std::fill_n(words_.begin(), count / 64, ~std::uint64_t{0});
    words_[count / 64] |= (std::uint64_t{1} << (count % 64)) - 1;
  }

  /// kNone when it is empty.
  int take() {
    for (; first_ < end_; ++first_) {
      std::uint64_t& word = words_[first_];
      if (word == 0) continue;
      const int bit = std::countr_zero(word);
      word &= word - 1;
      return static_cast<int>(first_) * 64 + bit;
    }
    first_ = words_.size();
    end_ = 0;
    return kNone;
  }

  void clear() {
    for (; first_ < end_; ++first_) words_[first_] = 0;
  }

 private:
  std::vector<std::uint64_t> words_;
  std::size_t first_;
  std::size_t end_ = 0;
};

}  // namespace batchwright::search
