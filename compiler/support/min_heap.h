// The priority queue of the searches over a device's graph.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace fabc {

/// A four-way heap of indices by non-negative cost. Cost and index share one integer, which makes
/// comparisons cheap and branch-free, and breaks ties the same way everywhere.
class MinHeap {
 public:
  bool empty() const { return size_ == 0; }
  void clear() {
    std::fill_n(entries_.begin(), size_, kPadding);
    size_ = 0;
  }

  void push(float cost, uint32_t index) {
    if (size_ + kArity >= entries_.size()) entries_.resize(2 * entries_.size() + 64, kPadding);
    raise(size_++, uint64_t{std::bit_cast<uint32_t>(cost)} << 32 | index);
  }

  uint32_t pop() {
    const auto top = static_cast<uint32_t>(entries_[0]);
    const uint64_t last = entries_[--size_];
    entries_[size_] = kPadding;
    if (size_ == 0) return top;
    // The last entry nearly always belongs near the bottom, so the hole sinks without looking at
    // it.
    size_t hole = 0;
    for (size_t first = 1; first < size_; first = kArity * hole + 1) {
      const uint64_t* child = &entries_[first];
      const size_t left = child[1] < child[0] ? 1 : 0;
      const size_t right = child[3] < child[2] ? 3 : 2;
      const size_t least = child[right] < child[left] ? right : left;
      entries_[hole] = child[least];
      hole = first + least;
    }
    raise(hole, last);
    return top;
  }

 private:
  static constexpr size_t kArity = 4;
  static constexpr uint64_t kPadding = UINT64_MAX;

  void raise(size_t hole, uint64_t entry) {
    for (; hole > 0 && entry < entries_[(hole - 1) / kArity]; hole = (hole - 1) / kArity) {
      entries_[hole] = entries_[(hole - 1) / kArity];
    }
    entries_[hole] = entry;
  }

  std::vector<uint64_t> entries_;  // padded, so that every parent has four children
  size_t size_ = 0;
};

}  // namespace fabc
