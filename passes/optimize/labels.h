// A quick estimate of each node's depth in LUTs, from one greedy cut (Chen and others, 1992).
#pragma once

#include <array>

#include "compiler/logic/aig.h"
#include "compiler/logic/hard_paths.h"

namespace fabc::optimize {

/// Wider LUTs are optimised for as if they had this size.
constexpr int kWidestCut = 6;

/// A sorted set of a few nodes.
struct SmallCut {
  std::array<uint32_t, kWidestCut> nodes{};
  int size = 0;

  static SmallCut of(uint32_t node) { return {{node}, 1}; }
  std::span<const uint32_t> leaves() const { return {nodes.data(), static_cast<size_t>(size)}; }

  /// Becomes the union of two other cuts, unless that has more than `limit` nodes.
  bool unite(const SmallCut& a, const SmallCut& b, int limit) {
    int count = 0;
    for (int i = 0, j = 0; i < a.size || j < b.size;) {
      if (count == limit) return false;
      const uint32_t left = i < a.size ? a.nodes[i] : UINT32_MAX;
      const uint32_t right = j < b.size ? b.nodes[j] : UINT32_MAX;
      nodes[count++] = std::min(left, right);
      i += left <= right ? 1 : 0;
      j += right <= left ? 1 : 0;
    }
    size = count;
    return true;
  }
};

struct Label {
  int depth = 0;
  /// The inputs of a LUT that has this depth.
  SmallCut cut;
};

/// The label of `node`, from those of the nodes before it. An input may have been given a depth.
Label labelOf(const Aig& aig, uint32_t node, std::span<const Label> labels, int lutSize);

struct PathLengths {
  int longest = 0;
  /// For each node, the LUTs of the longest path through it, and those of them that follow its own.
  std::vector<int> through;
  std::vector<int> after;
};

PathLengths measurePaths(const Aig& aig, std::span<const int> fanouts, const HardPaths& hardPaths,
                         int lutSize);

}  // namespace fabc::optimize
