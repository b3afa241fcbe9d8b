// Gives a small cut of a gate another structure, where that needs fewer gates than it frees.
#pragma once

#include "passes/optimize/cone.h"
#include "passes/optimize/structures.h"

namespace fabc::optimize {

class Rewriter {
 public:
  explicit Rewriter(Round& round)
      : round_(round), graph_(round.graph()), structures_(round.logic().aig.size()), cone_(round) {}

  void improve();

 private:
  /// Some of `nodes_`, with a bit for each.
  using NodeSet = uint64_t;
  struct Place {
    uint32_t node = 0;
    std::array<int, 2> operands{-1, -1};  // in `nodes_`, unless it is a leaf of the cone
    llvm::SmallVector<NodeSet, 16> cuts;
  };
  struct Candidate {
    std::pair<int, int> gain;  // in gates, and in levels
    const Recipe* recipe = nullptr;
    NodeList leaves;
  };

  void enumerateCuts();
  void consider(NodeSet cut);
  void price(const Recipe& recipe, const NodeList& leaves, const NodeList& freed);

  Round& round_;
  const Aig& graph_;
  Structures structures_;
  Cone cone_;
  std::array<Place, 64> nodes_;
  int size_ = 0;
  int highestLevel_ = 0;
  Candidate best_;
};

}  // namespace fabc::optimize
