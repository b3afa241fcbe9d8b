// Merges gates that compute the same function, found by simulation and proved over a nearby cut.
#pragma once

#include "compiler/logic/cone_sources.h"
#include "compiler/support/random.h"
#include "passes/optimize/round.h"

namespace fabc::optimize {

class GateSweeper {
 public:
  GateSweeper(Round& round, const Netlist& netlist);

  void improve();

 private:
  static constexpr size_t kWords = 4;
  struct Signature {
    std::array<uint64_t, kWords> words{};
    ConeSources sources;
  };

  void simulateNewNodes();
  bool mayStandIn(uint32_t other) const;
  bool merge(Literal other, bool maySolve);

  Round& round_;
  const Aig& graph_;
  Random random_{1};
  std::vector<Signature> signatures_;
  /// A node for each hash of a signature, in the phase that starts with 0.
  llvm::DenseMap<uint64_t, Literal> classes_;
  int64_t satCredit_;
  CutProver prover_;
};

}  // namespace fabc::optimize
