// Finds LUTs that compute the same function of the same signals.
#pragma once

#include <unordered_map>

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
    bool operator==(const Key&) const = default;
  };
  struct KeyHash {
    size_t operator()(const Key& key) const;
  };

  uint32_t nodes_ = 1;
  std::unordered_map<Key, uint32_t, KeyHash> known_;
};

}  // namespace fabc
