#pragma once

#include <vector>

#include "search/draft.hpp"

namespace batchwright::search {

/// The rule that any two batches keep one order on all the units that they share.
class SameSequence {
 public:
  /// Looks for one order of all batches that every unit follows. If there is one, `key` rises along it.
  bool find_order(const Draft& draft);
  [[nodiscard]] Tick key(int batch) const { return keys_[batch]; }

  bool kept(const Draft& draft);

 private:
  bool pairs_agree(const Draft& draft, int batch);

  std::vector<Tick> keys_;
  std::vector<int> waiting_;  // By batch: how many batches directly ahead of it have no key yet.
  std::vector<int> ready_;
  std::vector<signed char> sides_;
};

}  // namespace batchwright::search
