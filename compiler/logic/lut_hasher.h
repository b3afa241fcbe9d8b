// Finds LUTs that compute the same function of the same signals.
#pragma once

#include <deque>

#include "compiler/logic/aig.h"

namespace fabc {

/// Structural hashing of whole LUTs. LUTs get the same literal when they differ only in the order
/// of their pins, in inverters, in constants, and in inputs that are repeated or do not matter.
class LutHasher {
 public:
  Literal addInput() { return {nodes_++, false}; }
  Literal add(TruthTable function, std::span<const Literal> inputs);

 private:
  struct Key {
    CellList inputs;
    TruthTable function;
    uint32_t node = 0;
  };

  uint32_t nodeOf(Key key);

  uint32_t nodes_ = 1;
  std::deque<Key> keys_;
  /// The place of each key, by its hash. One whose hash is taken has the next that is free.
  llvm::DenseMap<uint32_t, uint32_t> places_;
};

}  // namespace fabc
