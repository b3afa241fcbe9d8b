// SAT sweeping, which merges equal nodes to keep an equivalence proof small.
#pragma once

#include <array>

#include "compiler/proof/sat_oracle.h"

namespace fabc {

/// Adds LUTs to a graph from the inputs on, and replaces each by an original node wherever
/// simulation and SAT prove the two equal. What remains to compare at the outputs is then small.
class Sweeper {
 public:
  Sweeper(Aig& aig, int conflictLimit);

  Literal add(const TruthTable& function, std::span<const Literal> inputs);
  Verdict compare(Literal a, Literal b, int conflictLimit);
  size_t satCalls() const { return oracle_.calls(); }

 private:
  static constexpr size_t kRandomWords = 14;
  /// Random patterns, and then the latest counterexamples.
  using Signature = std::array<uint64_t, kRandomWords + 2>;

  uint64_t word(Literal literal, size_t index) const {
    return signatures_[literal.node()][index] ^ (literal.inverted() ? ~uint64_t{0} : 0);
  }
  /// The phase of `node` that is 0 on the first pattern.
  Literal normalised(uint32_t node) const { return {node, (signatures_[node][0] & 1) != 0}; }
  uint64_t classOf(uint32_t node) const;
  bool looksEqual(Literal a, Literal b) const;
  void simulateNewNodes();
  void recordCounterexample();
  Literal sweep(Literal literal);

  Aig& aig_;
  int sweepConflicts_;
  uint32_t originals_;
  SatOracle oracle_;
  std::vector<Signature> signatures_;
  llvm::DenseMap<uint64_t, llvm::SmallVector<uint32_t, 2>> classes_;
  size_t counterexamples_ = 0;
};

}  // namespace fabc
