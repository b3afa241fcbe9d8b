// Refinement of a partition into many blocks, two blocks at a time.
#pragma once

#include "passes/partition/partition.h"

namespace fabc::partition {

/// In each round, gives the most strongly joined pairs of blocks a V-cycle and a minimum cut.
/// `blocks` must be balanced, and stays so. The objective never grows.
void refinePairs(const PartitionProblem& problem, int rounds, VertexBlocks& blocks,
                 const Context& context);

/// Calls `visit(net, blocks)` for each net that reaches two blocks or more.
void forEachCutNet(const Hypergraph& graph, const VertexBlocks& blocks, size_t blockCount,
                   llvm::function_ref<void(Hypergraph::NetId, std::span<const int32_t>)> visit);

}  // namespace fabc::partition
