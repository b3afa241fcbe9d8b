// Random numbers that are the same on every machine.
#pragma once

#include <cstdint>
#include <utility>

namespace fabc {

/// SplitMix64. The standard distributions differ between libraries, and our results may not.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t next() {
    uint64_t mixed = state_ += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
    return mixed ^ (mixed >> 31);
  }
  /// Returns a number in [0, bound), for a bound below 2^32.
  uint32_t below(uint64_t bound) { return static_cast<uint32_t>(((next() >> 32) * bound) >> 32); }
  /// Returns a number in [low, high].
  int between(int low, int high) { return low + static_cast<int>(below(high - low + 1)); }
  /// Returns a number in [0, 1).
  float unit() { return static_cast<float>(next() >> 40) * 0x1p-24F; }

  template <class Container>
  void shuffle(Container& items) {
    for (auto i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  uint64_t state_;
};

}  // namespace fabc
