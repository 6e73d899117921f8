#pragma once

#include <cstdint>
#include <vector>

#include "search/draft.hpp"

namespace batchwright::search {

/// Finds rings of moves, all at one instant, in which each waits for the vessel that the next is to leave.
class Deadlocks {
 public:
  explicit Deadlocks(const Layout& layout) : marks_(layout.batch_visits) {}

  /// Whether the move into one of these visits leads to such a ring.
  bool any_through(const Draft& draft, const std::vector<int>& visits);

 private:
  std::vector<std::int64_t> marks_;  // By visit: `round_` while on the path, `round_ + 1` once cleared.
  std::int64_t round_ = 0;
  std::vector<int> path_;
};

}  // namespace batchwright::search
