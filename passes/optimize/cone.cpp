#include "passes/optimize/cone.h"

namespace fabc::optimize {

void Cone::start() {
  marks_.resize(graph_.size());
  marks_[round_.current()] = {++visit_};
  leaves_.assign(1, round_.current());
  gates_.clear();
  open(round_.current());
}

void Cone::open(uint32_t leaf) {
  *llvm::find(leaves_, leaf) = leaves_.back();
  leaves_.pop_back();
  gates_.push_back(leaf);
  for (const uint32_t operand : {graph_[leaf].left.node(), graph_[leaf].right.node()}) {
    if (!contains(operand)) {
      marks_[operand] = {visit_};
      leaves_.push_back(operand);
    }
  }
}

std::span<const uint32_t> Cone::sortedGates() {
  std::sort(gates_.begin(), gates_.end());
  return gates_;
}

std::span<const uint64_t> Cone::tableOver(std::span<const uint32_t> order) {
  const size_t words = size_t{1} << (std::max<size_t>(order.size(), 6) - 6);
  tables_.resize(std::max(tables_.size(), (order.size() + gates_.size()) * words));
  uint32_t next = 0;
  for (size_t input = 0; input < order.size(); ++input) {
    marks_[order[input]].table = next;
    for (size_t word = 0; word < words; ++word) tables_[next++] = inputWord(input, word);
  }
  for (const uint32_t node : sortedGates()) {
    const Aig::Node gate = graph_[node];
    const uint64_t* left = &tables_[marks_[gate.left.node()].table];
    const uint64_t* right = &tables_[marks_[gate.right.node()].table];
    uint64_t* table = &tables_[next];
    for (size_t word = 0; word < words; ++word)
      table[word] = (left[word] ^ maskOf(gate.left)) & (right[word] ^ maskOf(gate.right));
    marks_[node].table = next;
    next += words;
  }
  return {&tables_[next - words], words};
}

}  // namespace fabc::optimize
