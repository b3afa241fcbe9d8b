#include "compiler/ir/physical/block_graph.h"

#include "compiler/ir/physical/block_graph_builder.h"

namespace fabc {

BlockGraph::BlockGraph(const Netlist& netlist, const ClusterType& cluster,
                       std::span<const BlockType> blockTypes)
    : constraints_(netlist.constraints) {
  BlockGraphBuilder(netlist, cluster, blockTypes, *this).build();
}

const ConstraintSet& endConstraintsOf(const Netlist& netlist, const Block& block) {
  return netlist
      .constraints[block.kind == BlockKind::TwoWayPad ? netlist.outputs[block.port].constraintSet
                                                      : block.constraintSet];
}

std::string blockName(const Netlist& netlist, const Block& block) {
  return block.output.valid() ? netlist.displayName(block.output)
                              : netlist.outputs[block.port].name;
}

SourceLoc blockLoc(const Netlist& netlist, const Block& block) {
  return block.output.valid() ? netlist.cells[block.output].loc : netlist.outputs[block.port].loc;
}

}  // namespace fabc
