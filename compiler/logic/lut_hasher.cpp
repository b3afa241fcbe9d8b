#include "compiler/logic/lut_hasher.h"

#include <llvm/ADT/Hashing.h>

#include <algorithm>

namespace fabc {

size_t LutHasher::KeyHash::operator()(const Key& key) const {
  llvm::hash_code hash = llvm::hash_value(key.function.words()[0]);
  for (const CellId input : key.inputs) hash = llvm::hash_combine(hash, input.index());
  return hash;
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
  const auto [entry, isNew] = known_.try_emplace(std::move(key), nodes_);
  if (isNew) ++nodes_;
  return {entry->second, inverted};
}

}  // namespace fabc
