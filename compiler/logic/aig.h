// An and-inverter graph with structural hashing.
#pragma once

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>

#include <optional>
#include <span>
#include <vector>

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// A node, or its complement. Node 0 is the constant 0.
class Literal {
 public:
  constexpr Literal() = default;
  constexpr Literal(uint32_t node, bool inverted) : code_(2 * node + (inverted ? 1 : 0)) {}
  static constexpr Literal constant(bool value) { return {0, value}; }
  static constexpr Literal fromCode(uint32_t code) { return {code >> 1, (code & 1) != 0}; }

  uint32_t node() const { return code_ >> 1; }
  bool inverted() const { return (code_ & 1) != 0; }
  uint32_t code() const { return code_; }
  Literal operator^(bool invert) const { return {node(), inverted() != invert}; }
  Literal operator!() const { return *this ^ true; }
  bool operator==(const Literal&) const = default;
  bool operator<(const Literal& other) const { return code_ < other.code_; }

 private:
  uint32_t code_ = 0;
};

using LiteralList = llvm::SmallVector<Literal, 6>;

class Aig {
 public:
  struct Node {
    Literal left;
    Literal right;
    int level = 0;  // 0 for the constant and the inputs
  };

  Aig() : nodes_(1) {}

  uint32_t size() const { return static_cast<uint32_t>(nodes_.size()); }
  const Node& operator[](uint32_t node) const { return nodes_[node]; }
  bool isAnd(uint32_t node) const { return nodes_[node].level > 0; }

  /// A barrier passes on `left`, as its AND with 1. No cut and no rewrite may reach through one.
  bool isBarrier(uint32_t node) const { return nodes_[node].right == Literal::constant(true); }

  Literal addInput();
  /// Each call makes a new barrier, which hashing merges with nothing.
  Literal addBarrier(Literal input);
  Literal makeAnd(Literal a, Literal b);
  /// What `makeAnd` would return, if that takes no new node.
  std::optional<Literal> findAnd(Literal a, Literal b) const;
  Literal makeOr(Literal a, Literal b) { return !makeAnd(!a, !b); }
  Literal makeXor(Literal a, Literal b) {
    // Nodes are numbered as they are made, and compilers evaluate arguments in different orders.
    const Literal onlyB = makeAnd(!a, b);
    return makeOr(makeAnd(a, !b), onlyB);
  }
  /// Joins the shallowest operands first.
  Literal makeAndOf(LiteralList operands);
  Literal makeOrOf(LiteralList operands);

  void reserve(uint32_t nodes);
  /// Takes back the newest nodes, which `makeAnd` must have made, until `nodes` are left.
  void truncate(uint32_t nodes);

  /// The function of `root` over `leaves`, which must cut it off from the inputs.
  TruthTable functionOver(uint32_t root, std::span<const uint32_t> leaves) const;

 private:
  std::vector<Node> nodes_;
  llvm::DenseMap<std::pair<uint32_t, uint32_t>, uint32_t> hashed_;
};

}  // namespace fabc
