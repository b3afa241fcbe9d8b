// The LUTs above a few leaves of a network, simulated on many values of those leaves at once.
#pragma once

#include <array>

#include "compiler/logic/lut_network.h"

namespace fabc {

/// A net's value in each of 512 patterns.
struct PatternBlock {
  static constexpr size_t kWords = 8;
  static constexpr size_t kInputs = 9;  // whose values it can all hold
  static constexpr uint32_t kSize = 1 << kInputs;

  std::array<uint64_t, kWords> words;

  static PatternBlock all(bool value) {
    PatternBlock block;
    block.words.fill(value ? ~uint64_t{0} : 0);
    return block;
  }
  bool get(uint32_t pattern) const { return ((words[pattern / 64] >> (pattern % 64)) & 1) != 0; }
  void set(uint32_t pattern, bool value) {
    words[pattern / 64] ^= static_cast<uint64_t>(get(pattern) != value) << (pattern % 64);
  }
  bool any() const {
    uint64_t seen = 0;
    for (const uint64_t word : words) seen |= word;
    return seen != 0;
  }
  /// The first pattern in which it is 1. There must be one.
  uint32_t first() const {
    uint32_t word = 0;
    while (words[word] == 0) ++word;
    return 64 * word + __builtin_ctzll(words[word]);
  }
  bool operator==(const PatternBlock&) const = default;
  /// The patterns in which `other` has that value, and this is 1.
  PatternBlock where(const PatternBlock& other, bool value) const {
    PatternBlock both;
    const uint64_t flip = value ? 0 : ~uint64_t{0};
    for (size_t i = 0; i < kWords; ++i) both.words[i] = words[i] & (other.words[i] ^ flip);
    return both;
  }
};

class LutCone {
 public:
  static constexpr size_t kMostLeaves = 16;

  explicit LutCone(const LutNetwork& network) : network_(network) {}

  /// Starts again from these leaves.
  void reset(std::span<const CellId> leaves);
  /// Adds a cell and the LUTs between it and the leaves. Returns false if the leaves do not cut it
  /// off, or the cone gets too large.
  bool add(CellId cell, int depth = 0);
  bool has(CellId cell) const { return slots_[cell] != kAbsent; }
  /// The leaves, and then the LUTs, each after those that it reads.
  std::span<const CellId> cells() const { return cells_; }
  std::span<const CellId> leaves() const { return cells().first(leafCount_); }

  PatternBlock& operator[](CellId cell) { return values_[slots_[cell]]; }
  const PatternBlock& operator[](CellId cell) const { return values_[slots_[cell]]; }
  /// Works out the LUTs from the leaves.
  void simulate();
  /// The blocks that it takes to hold all values of the leaves.
  uint32_t blocks() const;
  /// Simulates one of them. Leaf `i` is bit `i` of the number of the pattern, counted from block 0.
  void simulateBlock(uint32_t block);
  PatternBlock evaluate(const TruthTable& function, const CellList& inputs) const;

 private:
  static constexpr uint16_t kAbsent = UINT16_MAX;

  const LutNetwork& network_;
  IdVector<CellId, uint16_t> slots_;
  std::vector<CellId> cells_;
  std::vector<PatternBlock> values_;
  size_t leafCount_ = 0;
};

}  // namespace fabc
