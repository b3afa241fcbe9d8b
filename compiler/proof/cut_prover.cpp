#include "compiler/proof/cut_prover.h"

#include <llvm/ADT/DenseSet.h>

#include <queue>

#include "compiler/proof/sat_oracle.h"

namespace fabc {

NodeList cutBelow(const Aig& aig, Literal a, Literal b, size_t mostGates, size_t mostLeaves) {
  llvm::SmallDenseMap<uint32_t, size_t, 128> openedAt;
  llvm::SmallVector<uint32_t, 128> reached;
  std::priority_queue<std::pair<int, uint32_t>> frontier;
  const auto reach = [&](uint32_t node) {
    if (node == 0 || !openedAt.try_emplace(node, SIZE_MAX).second) return;
    reached.push_back(node);
    if (aig.isAnd(node) && !aig.isBarrier(node)) frontier.emplace(aig[node].level, node);
  };
  reach(a.node());
  reach(b.node());
  size_t bestOpened = 0;
  size_t bestReached = reached.size();
  for (size_t opened = 1; opened <= mostGates && !frontier.empty(); ++opened) {
    const uint32_t node = frontier.top().second;
    frontier.pop();
    openedAt[node] = opened;
    reach(aig[node].left.node());
    reach(aig[node].right.node());
    if (reached.size() - opened > mostLeaves) continue;
    bestOpened = opened;
    bestReached = reached.size();
  }
  NodeList leaves;
  for (size_t i = 0; i < bestReached; ++i) {
    if (openedAt[reached[i]] > bestOpened) leaves.push_back(reached[i]);
  }
  return leaves;
}

Literal CutProver::addGate(Literal left, Literal right) {
  gates_.push_back({left, right});
  return {static_cast<uint32_t>(leaves_ + gates_.size()), false};
}

std::optional<Literal> CutProver::copyCone(const Aig& aig, Literal root) {
  if (root.node() >= aig.size()) return std::nullopt;
  llvm::SmallVector<uint32_t, 32> pending;
  if (copies_.count(root.node()) == 0) pending.push_back(root.node());
  while (!pending.empty()) {
    const uint32_t node = pending.back();
    if (!aig.isAnd(node) || pending.size() + gates_.size() > kMostGates) return std::nullopt;
    const Aig::Node& gate = aig[node];
    const auto left = copies_.find(gate.left.node());
    const auto right = copies_.find(gate.right.node());
    if (left == copies_.end() || right == copies_.end()) {
      pending.push_back((left == copies_.end() ? gate.left : gate.right).node());
      continue;
    }
    const Literal copy =
        addGate(left->second ^ gate.left.inverted(), right->second ^ gate.right.inverted());
    copies_[node] = copy;
    pending.pop_back();
  }
  return copies_[root.node()] ^ root.inverted();
}

bool CutProver::proves(const Aig& aig, std::span<const uint32_t> leaves, Literal target,
                       std::span<const uint32_t> operands, const Recipe& recipe) {
  if (leaves.size() + operands.size() + recipe.gates.size() > kMostGates) return false;
  leaves_ = leaves.size();
  gates_.clear();
  copies_.clear();
  copies_[0] = Literal::constant(false);
  for (uint32_t i = 0; i < leaves.size(); ++i) {
    if (leaves[i] >= aig.size()) return false;
    copies_.try_emplace(leaves[i], Literal(i + 1, false));
  }
  llvm::SmallVector<Literal, 64> known{Literal::constant(false)};
  for (const uint32_t operand : operands) {
    const auto copy = operand < aig.size() ? copyCone(aig, {operand, false}) : std::nullopt;
    if (!copy) return false;
    known.push_back(*copy);
  }
  const auto valueOf = [&](Literal literal) { return known[literal.node()] ^ literal.inverted(); };
  for (const auto& [left, right] : recipe.gates) {
    if (std::max(left.node(), right.node()) >= known.size()) return false;
    known.push_back(addGate(valueOf(left), valueOf(right)));
  }
  const std::optional<Literal> original = copyCone(aig, target);
  if (!original || recipe.result.node() >= known.size()) return false;
  return leaves_ <= kMostTableLeaves ? equalByTables(*original, valueOf(recipe.result))
                                     : equalBySat(*original, valueOf(recipe.result));
}

bool CutProver::proves(const Aig& aig, std::span<const uint32_t> leaves, Literal a, Literal b) {
  return proves(aig, leaves, a, std::array{b.node()}, {.result = Literal(1, b.inverted())});
}

bool CutProver::equalByTables(Literal a, Literal b) {
  constexpr size_t kLeavesInWord = 6;
  const size_t words = size_t{1} << (std::max(leaves_, kLeavesInWord) - kLeavesInWord);
  tables_.resize(std::max(tables_.size(), (1 + leaves_ + gates_.size()) * words));
  uint64_t* next = std::fill_n(tables_.data(), words, 0);
  for (size_t leaf = 0; leaf < leaves_; ++leaf) {
    if (leaf < kLeavesInWord) {
      next = std::fill_n(next, words, ~(UINT64_MAX / ((uint64_t{1} << (1U << leaf)) + 1)));
      continue;
    }
    for (size_t word = 0; word < words; ++word) *next++ = -((word >> (leaf - kLeavesInWord)) & 1);
  }
  const auto valueOf = [&](Literal literal, size_t word) {
    return tables_[literal.node() * words + word] ^ -static_cast<uint64_t>(literal.inverted());
  };
  for (const auto [left, right] : gates_) {
    for (size_t word = 0; word < words; ++word)
      *next++ = valueOf(left, word) & valueOf(right, word);
  }
  for (size_t word = 0; word < words; ++word) {
    if (valueOf(a, word) != valueOf(b, word)) return false;
  }
  return true;
}

bool CutProver::equalBySat(Literal a, Literal b) {
  Aig question;
  std::vector<Literal> known{Literal::constant(false)};
  for (size_t leaf = 0; leaf < leaves_; ++leaf) known.push_back(question.addInput());
  const auto valueOf = [&](Literal literal) { return known[literal.node()] ^ literal.inverted(); };
  for (const auto [left, right] : gates_)
    known.push_back(question.makeAnd(valueOf(left), valueOf(right)));
  ++satCalls_;
  return SatOracle(question).compare(valueOf(a), valueOf(b), conflictLimit_) == Verdict::Equivalent;
}

}  // namespace fabc
