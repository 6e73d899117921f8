#pragma once

#include <cmath>
#include <cstdint>
#include <iterator>
#include <utility>

namespace batchwright::search {

/// Random numbers that are the same with every standard library (SplitMix64: Steele, Lea and Flood, 2014).
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : state_(seed) { state_ = next(); }

  /// In [0, count).
  int below(std::int64_t count) { return static_cast<int>((next() >> 32) * static_cast<std::uint64_t>(count) >> 32); }
  /// In [0, 1).
  double fraction() { return static_cast<double>(static_cast<std::int64_t>(next() >> 11)) * 0x1p-53; }
  bool chance(double probability) { return fraction() < probability; }
  /// How much worse a move may be at temperature 1 and still be taken.
  double tolerance() { return -std::log(1 - fraction()); }

  template <class Items>
  auto& pick(Items& items) {
    return items[below(std::ssize(items))];
  }
  template <class Items>
  void shuffle(Items& items) {
    for (auto left = std::ssize(items); left > 1; --left) std::swap(items[left - 1], items[below(left)]);
  }

 private:
  std::uint64_t next() {
    std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
    return mixed ^ (mixed >> 31);
  }

  std::uint64_t state_;
};

}  // namespace batchwright::search
