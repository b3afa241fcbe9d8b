#include "compiler/ir/physical/block_graph.h"

namespace fabc {

BlockGraph::BlockGraph(const Netlist& netlist) : constraints_(netlist.constraints) {
  connect(netlist, formBlocks(netlist));
}

IdVector<CellId, BlockId> BlockGraph::formBlocks(const Netlist& netlist) {
  const auto& cells = netlist.cells;
  const IdVector<CellId, int> readers = countReaders(netlist);
  // An element has one output, so a flip-flop can share one only with a LUT that nothing else
  // reads.
  IdVector<CellId, bool> feedsOnlyFlipFlop(cells.size(), false);
  for (const Cell& cell : cells) {
    if (!cell.isFlipFlop()) continue;
    const uint64_t own = constraints_[cell.constraintSet].regions;
    const uint64_t luts = constraints_[cells[cell.data()].constraintSet].regions;
    feedsOnlyFlipFlop[cell.data()] = cells[cell.data()].isLut() && readers[cell.data()] == 1 &&
                                     (own == luts || own == 0 || luts == 0);
  }

  IdVector<CellId, BlockId> blockOf(cells.size());
  std::vector<CellId> flipFlops;
  std::vector<CellId> inputs;
  for (const CellId id : cells.ids()) {
    switch (cells[id].kind) {
      case CellKind::Lut:
        if (!feedsOnlyFlipFlop[id]) blockOf[id] = blocks_.add({.lut = id, .output = id});
        break;
      case CellKind::FlipFlop: flipFlops.push_back(id); break;
      case CellKind::Input:
      case CellKind::ImplicitClock:
        if (readers[id] > 0 || constraints_[cells[id].constraintSet].pin) inputs.push_back(id);
        break;
      case CellKind::Hard:
      case CellKind::HardOutput: break;  // PENDING
      case CellKind::ClockGate: break;   // it is among the controls of its flip-flops
    }
  }
  for (const CellId id : flipFlops) {
    const CellId data = cells[id].data();
    blockOf[id] = blocks_.add({.lut = feedsOnlyFlipFlop[data] ? data : CellId(), .output = id});
  }
  elementCount_ = blocks_.size();
  for (const CellId id : inputs)
    blockOf[id] = blocks_.add({.kind = BlockKind::InputPad, .output = id});
  for (uint32_t port = 0; port < netlist.outputs.size(); ++port) {
    blocks_.add({.kind = BlockKind::OutputPad, .port = port});
  }
  for (Block& block : blocks_) {
    block.constraintSet = block.output.valid() ? cells[block.output].constraintSet
                                               : netlist.outputs[block.port].constraintSet;
    block.regions = constraints_[block.constraintSet].regions |
                    (block.lut.valid() ? constraints_[cells[block.lut].constraintSet].regions : 0);
  }
  return blockOf;
}

void BlockGraph::connect(const Netlist& netlist, const IdVector<CellId, BlockId>& blockOf) {
  IdVector<BlockId, bool> isClock(size(), false);
  IdVector<BlockId, bool> isGlobal(size(), false);
  for (const BlockId id : blocks()) {
    Block& block = blocks_[id];
    firstInput_.push_back(static_cast<uint32_t>(connections_.size()));
    const auto read = [&](CellId cell) { connections_.add({blockOf[cell], id}); };
    if (block.kind == BlockKind::OutputPad) read(netlist.outputs[block.port].driver);
    if (!block.isElement()) continue;
    const Cell& output = netlist.cells[block.output];
    if (block.lut.valid()) {
      for (const CellId input : netlist.cells[block.lut].inputs) read(input);
    } else {
      read(output.data());
    }
    if (!output.isFlipFlop()) continue;
    block.controls.clockGate = netlist.clockGateOf(output);
    if (block.isGated()) read(netlist.cells[block.controls.clockGate].enable());
    for (const Control which : kControls) {
      const CellId control = which == kClock ? netlist.clockOf(output) : output.control(which);
      if (!control.valid()) continue;
      const BlockId driver = block.controls.drivers[which] = blockOf[control];
      if (!isGlobal[driver]) globals_.push_back(driver);
      isGlobal[driver] = true;
    }
    if (!isClock[block.clock()]) clocks_.push_back(block.clock());
    isClock[block.clock()] = true;
  }
  firstInput_.push_back(static_cast<uint32_t>(connections_.size()));
  fanout_ = IdLists<BlockId, ConnectionId>::gather(size(), [&](auto emit) {
    for (const ConnectionId id : connections()) emit(connections_[id].driver, id);
  });
}

std::string blockName(const Netlist& netlist, const Block& block) {
  return block.output.valid() ? netlist.displayName(block.output)
                              : netlist.outputs[block.port].name;
}

SourceLoc blockLoc(const Netlist& netlist, const Block& block) {
  return block.output.valid() ? netlist.cells[block.output].loc : netlist.outputs[block.port].loc;
}

}  // namespace fabc
