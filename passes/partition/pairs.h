// Refinement of a partition into many parts, two parts at a time.
#pragma once

#include "passes/partition/partition.h"

namespace fabc::partition {

/// In each round, gives the most strongly joined pairs of parts a V-cycle and a minimum cut.
/// `partOf` must be balanced, and stays so. The objective never grows.
void refinePairs(const PartitionProblem& problem, int rounds, VertexParts& partOf,
                 const Context& context);

/// Calls `visit(net, partOf)` for each net that reaches two parts or more.
void forEachCutNet(const Hypergraph& graph, const VertexParts& partOf, size_t partCount,
                   llvm::function_ref<void(Hypergraph::NetId, std::span<const int32_t>)> visit);

}  // namespace fabc::partition
