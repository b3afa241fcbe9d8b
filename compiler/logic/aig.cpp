#include "compiler/logic/aig.h"

#include <algorithm>

#include "compiler/support/diagnostics.h"

namespace fabc {

Literal Aig::addInput() {
  nodes_.emplace_back();
  return {size() - 1, false};
}

Literal Aig::addBarrier(Literal input) {
  nodes_.push_back({input, Literal::constant(true), nodes_[input.node()].level + 1});
  return {size() - 1, false};
}

Literal Aig::makeAnd(Literal a, Literal b) {
  if (b < a) std::swap(a, b);
  if (a == Literal::constant(false) || a == !b) return Literal::constant(false);
  if (a == Literal::constant(true) || a == b) return b;
  const auto [entry, isNew] = hashed_.try_emplace({a.code(), b.code()}, size());
  if (isNew) nodes_.push_back({a, b, std::max(nodes_[a.node()].level, nodes_[b.node()].level) + 1});
  return {entry->second, false};
}

std::optional<Literal> Aig::findAnd(Literal a, Literal b) const {
  if (b < a) std::swap(a, b);
  if (a == Literal::constant(false) || a == !b) return Literal::constant(false);
  if (a == Literal::constant(true) || a == b) return b;
  const auto entry = hashed_.find({a.code(), b.code()});
  if (entry == hashed_.end()) return std::nullopt;
  return Literal(entry->second, false);
}

void Aig::reserve(uint32_t nodes) {
  nodes_.reserve(nodes);
  hashed_.reserve(nodes);
}

void Aig::truncate(uint32_t nodes) {
  for (; size() > nodes; nodes_.pop_back())
    hashed_.erase({nodes_.back().left.code(), nodes_.back().right.code()});
}

Literal Aig::makeAndOf(LiteralList operands) {
  if (operands.empty()) return Literal::constant(true);
  const auto deeper = [&](Literal a, Literal b) {
    return std::pair(nodes_[b.node()].level, b.code()) <
           std::pair(nodes_[a.node()].level, a.code());
  };
  const auto takeShallowest = [&] {
    std::pop_heap(operands.begin(), operands.end(), deeper);
    return operands.pop_back_val();
  };
  std::make_heap(operands.begin(), operands.end(), deeper);
  while (operands.size() > 1) {
    const Literal first = takeShallowest();
    const Literal second = takeShallowest();
    operands.push_back(makeAnd(first, second));
    std::push_heap(operands.begin(), operands.end(), deeper);
  }
  return operands[0];
}

Literal Aig::makeOrOf(LiteralList operands) {
  for (Literal& operand : operands) operand = !operand;
  return !makeAndOf(std::move(operands));
}

TruthTable Aig::functionOver(uint32_t root, std::span<const uint32_t> leaves) const {
  const auto inputs = static_cast<int>(leaves.size());
  llvm::SmallDenseMap<uint32_t, TruthTable, 64> known;
  known[0] = TruthTable(inputs);
  for (int i = 0; i < inputs; ++i) known[leaves[i]] = TruthTable::variable(inputs, i);
  llvm::SmallVector<uint32_t, 32> pending{root};
  while (!pending.empty()) {
    const uint32_t node = pending.back();
    const Node& gate = nodes_[node];
    const auto left = known.find(gate.left.node());
    const auto right = known.find(gate.right.node());
    if (known.count(node) != 0) {
      pending.pop_back();
    } else if (!isAnd(node)) {
      fail(Code::Internal, {}, "a cut does not cut its node off from the inputs");
    } else if (left == known.end() || right == known.end()) {
      pending.push_back((left == known.end() ? gate.left : gate.right).node());
    } else {
      TruthTable function = (gate.left.inverted() ? ~left->second : left->second) &
                            (gate.right.inverted() ? ~right->second : right->second);
      known[node] = std::move(function);
    }
  }
  return known[root];
}

}  // namespace fabc
