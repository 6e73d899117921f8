#pragma once

#include <cstdint>
#include <iterator>
#include <utility>
#include <vector>

namespace batchwright::support {

/// Steele, Lea and Flood's SplitMix64. The standard distributions differ between libraries, so none is used.
/// Throw at most once among a call's arguments or an operator's operands: their order is the compiler's choice.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : state_(seed) {}

  /// Both ends included.
  int between(int low, int high) { return low + static_cast<int>(next() % static_cast<std::uint64_t>(high - low + 1)); }
  bool percent(int chance) { return between(1, 100) <= chance; }

  template <class Range>
  auto& one_of(Range& range) {
    return *std::next(std::begin(range), between(0, static_cast<int>(std::size(range)) - 1));
  }

  template <class Item>
  std::vector<Item> some_of(std::vector<Item> items, int count) {
    const int size = static_cast<int>(items.size());
    for (int place = 0; place < count && place < size; ++place)
      std::swap(items[place], items[between(place, size - 1)]);
    if (count < size) items.resize(count);
    return items;
  }

 private:
  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  std::uint64_t state_;
};

}  // namespace batchwright::support
