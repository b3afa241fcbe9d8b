// A few gates under one node, with the cut below them and their truth tables.
#pragma once

#include "passes/optimize/round.h"

namespace fabc::optimize {

class Cone {
 public:
  static constexpr size_t kMostGates = 48;

  explicit Cone(const Round& round) : round_(round), graph_(round.graph()) {}

  /// Starts again, with the round's current gate alone.
  void start();
  /// Turns a leaf into a gate of the cone.
  void open(uint32_t leaf);
  /// How many leaves that would add, from -1 to 1.
  int costOfOpening(uint32_t leaf) const {
    return 1 - static_cast<int>(contains(graph_[leaf].left.node())) -
           static_cast<int>(contains(graph_[leaf].right.node()));
  }
  /// Opens the cheapest leaves that `mayOpen` allows, while at most `mostLeaves` result.
  template <class MayOpen>
  void grow(size_t mostLeaves, MayOpen mayOpen) {
    while (gates_.size() < kMostGates) {
      uint32_t best = 0;
      int least = leaves_.size() < mostLeaves ? 1 : 0;
      for (const uint32_t leaf : leaves_) {
        if (!round_.isGate(leaf) || !mayOpen(leaf)) continue;
        const int cost = costOfOpening(leaf);
        if (cost < least ||
            (cost == least && (best == 0 || graph_[leaf].level > graph_[best].level))) {
          best = leaf;
          least = cost;
        }
      }
      if (best == 0) return;
      open(best);
    }
  }

  bool contains(uint32_t node) const { return marks_[node].visit == visit_; }
  const NodeList& leaves() const { return leaves_; }
  /// Operands come first.
  std::span<const uint32_t> sortedGates();

  /// The table of the cone's top, with the leaves as its inputs in the given order.
  std::span<const uint64_t> tableOver(std::span<const uint32_t> order);

 private:
  struct Mark {
    uint32_t visit = 0;
    uint32_t table = 0;
  };

  const Round& round_;
  const Aig& graph_;
  uint32_t visit_ = 0;
  std::vector<Mark> marks_;
  NodeList leaves_;
  std::vector<uint32_t> gates_;
  std::vector<uint64_t> tables_;
};

/// One word of the table of an input.
inline uint64_t inputWord(size_t input, size_t word) {
  constexpr std::array<uint64_t, 6> kLow{0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc,
                                         0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00,
                                         0xffff0000ffff0000, 0xffffffff00000000};
  return input < kLow.size() ? kLow[input] : -((word >> (input - kLow.size())) & 1);
}

inline uint64_t maskOf(Literal literal) { return -static_cast<uint64_t>(literal.inverted()); }

}  // namespace fabc::optimize
