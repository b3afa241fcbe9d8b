#pragma once

#include <optional>

#include "compiler/analysis/aig.h"

namespace fabc {

/// Finds the node of a graph that a LUT covers, by comparing truth tables over the LUT's inputs.
/// That is a proof, and takes no search however hard the circuit is for SAT.
class CutMatcher {
 public:
  /// Matches against the nodes that `aig` has now.
  explicit CutMatcher(const Aig& aig);

  std::optional<Literal> match(const TruthTable& function, std::span<const Literal> inputs);
  /// The literal that stands for all those proved equal to this one.
  Literal representative(Literal literal) const;

 private:
  void unite(Literal a, Literal b);
  void learn(Literal literal, const TruthTable& function);
  void extendFrom(uint32_t node);
  void learnGate(uint32_t gate);

  const Aig& aig_;
  /// Each gate is listed under the operand with fewer readers, and under both if neither has many.
  IdLists<Id<Aig>, uint32_t> readers_;
  std::vector<Literal> representatives_;
  std::vector<uint32_t> nextEqual_;  // rings of nodes proved equal
  std::vector<uint32_t> known_;
  std::vector<TruthTable> functions_;  // beside `known_`
  std::vector<int> positions_;         // in `known_`, or -1
};

}  // namespace fabc
