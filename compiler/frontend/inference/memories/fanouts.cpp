#include "compiler/frontend/inference/memories/fanouts.h"

namespace fabc::inference {

Fanouts::Fanouts(const GateView& view, std::span<const OpenMemory> memories) : view_(view) {
  for (const OpenMemory& memory : memories) {
    stores_.insert(memory.store);
    for (const OpenRead& read : memory.reads) {
      for (const CellId output : read.outputs) {
        if (output.valid()) readers_.try_emplace(view.literalOf(output).node());
      }
    }
  }
  // The writes have been simplified since their stores were made.
  for (const OpenMemory& memory : memories) {
    for (const MemoryWrite& write : memory.source.writes) {
      for (const Literals& part : {Literals{write.clock}, write.address, write.data, write.enables})
        pin(part);
    }
  }
  for (const OutputPort& port : view.netlist.outputs) pin(std::array{view.literalOf(port.driver)});
}

void Fanouts::update() {
  for (; nodesSeen_ < view_.aig.size(); ++nodesSeen_) {
    if (!view_.aig.isAnd(nodesSeen_)) continue;
    for (const Literal operand : {view_.aig[nodesSeen_].left, view_.aig[nodesSeen_].right}) {
      const auto found = readers_.find(operand.node());
      if (found == readers_.end()) continue;
      found->second.gates.push_back(nodesSeen_);
      readers_.try_emplace(nodesSeen_);
    }
  }
  for (; cellsSeen_ < view_.netlist.cells.size(); ++cellsSeen_) {
    const CellId id(cellsSeen_);
    if (!view_.isLeaf(id) || stores_.contains(id)) continue;
    const Cell& cell = view_.netlist.cells[id];
    if (cell.keep != Keep::No && readers_.count(view_.literalOf(id).node()) != 0)
      readers_[view_.literalOf(id).node()].isPinned = true;
    for (uint32_t pin = 0; pin < cell.inputs.size(); ++pin) {
      const auto found = readers_.find(view_.literalOf(cell.inputs[pin]).node());
      if (found != readers_.end()) found->second.pins.emplace_back(id, pin);
    }
  }
}

void Fanouts::pin(std::span<const Literal> signals) {
  update();
  for (const Literal signal : signals) {
    if (const auto found = readers_.find(signal.node()); found != readers_.end())
      found->second.isPinned = true;
  }
}

bool Fanouts::addFlipFlops(uint32_t node, std::vector<CellId>& flipFlops) const {
  const Readers& readers = readers_.find(node)->second;
  for (const auto& [id, pin] : readers.pins) {
    const Cell& cell = view_.netlist.cells[id];
    // A flip-flop that has gone into a RAM reads the node no more.
    if (pin >= cell.inputs.size() || view_.literalOf(cell.inputs[pin]).node() != node) continue;
    if (!cell.isFlipFlop() || pin != 0 || cell.keep != Keep::No) return false;
    flipFlops.push_back(id);
  }
  return !readers.isPinned;
}

std::optional<Fanouts::Reach> Fanouts::reachOf(const OpenRead& read) {
  constexpr size_t kMostGatesForBit = 2000;
  update();
  Reach reach;
  std::vector<uint32_t> pending;
  const auto visit = [&](uint32_t node) {
    if (reach.nodes.insert(node).second) pending.push_back(node);
  };
  for (const CellId output : read.outputs) {
    if (output.valid()) visit(view_.literalOf(output).node());
  }
  while (!pending.empty()) {
    const uint32_t node = pending.back();
    pending.pop_back();
    if (!addFlipFlops(node, reach.flipFlops) ||
        reach.nodes.size() > kMostGatesForBit * read.outputs.size())
      return std::nullopt;
    llvm::for_each(readers_.find(node)->second.gates, visit);
  }
  llvm::sort(reach.flipFlops);
  return reach;
}

}  // namespace fabc::inference
