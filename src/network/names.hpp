#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "network/network.hpp"

namespace batchwright::network {

/// The place of the item with that name, or kNone.
template <class Item, class Name = std::identity>
int index_named(const std::vector<Item>& items, const std::string& wanted, Name name = {}) {
  const auto found = std::ranges::find(items, wanted, name);
  return found == items.end() ? kNone : static_cast<int>(found - items.begin());
}

}  // namespace batchwright::network
