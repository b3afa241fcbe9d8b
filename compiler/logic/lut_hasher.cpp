#include "compiler/logic/lut_hasher.h"

#include <llvm/ADT/Hashing.h>

#include <algorithm>

namespace fabc {

uint32_t LutHasher::nodeOf(Key key) {
  const std::span<const uint64_t> words = key.function.words();
  llvm::hash_code hash = llvm::hash_combine_range(words.data(), words.data() + words.size());
  for (const CellId input : key.inputs) hash = llvm::hash_combine(hash, input.index());
  // The map keeps the two highest keys for itself.
  for (auto slot = static_cast<uint32_t>(hash) >> 1;; ++slot) {
    const auto [entry, isNew] = places_.try_emplace(slot, keys_.size());
    if (isNew) break;
    const Key& known = keys_[entry->second];
    if (known.inputs == key.inputs && known.function == key.function) return known.node;
  }
  key.node = nodes_++;
  return keys_.emplace_back(std::move(key)).node;
}

Literal LutHasher::add(TruthTable function, std::span<const Literal> inputs) {
  CellList nodes;
  for (int i = 0; i < function.inputs(); ++i) {
    if (inputs[i].inverted()) function = function.withInputInverted(i);
    if (inputs[i].node() == 0) function = function.cofactor(i, false);
    nodes.emplace_back(inputs[i].node());
  }
  dropRedundantInputs(nodes, function);
  const bool inverted = function.get(0);
  if (nodes.empty()) return Literal::constant(inverted);
  if (nodes.size() == 1) return {nodes[0].index(), inverted};

  Key key{.inputs = nodes};
  std::sort(key.inputs.begin(), key.inputs.end());
  llvm::SmallVector<int, kMaxLutSize> rank;
  for (const CellId node : nodes)
    rank.push_back(static_cast<int>(llvm::find(key.inputs, node) - key.inputs.begin()));
  key.function = (inverted ? ~function : function).rewired(function.inputs(), rank);
  return {nodeOf(std::move(key)), inverted};
}

}  // namespace fabc
