// The `partition` pass, which divides a hypergraph or a netlist into balanced parts.
#pragma once

#include "compiler/ir/problems/partition.h"
#include "compiler/pipeline/pass.h"

namespace fabc::partition {

enum class PartitionObjective : uint8_t { Cut, Connectivity };
enum class PartitionEffort : uint8_t { Low, Normal, High, Top };

/// The largest imbalance that may be asked for, in percent.
constexpr double kMostImbalance = 49;

struct PartitionProblem {
  std::shared_ptr<const Hypergraph> hypergraph;
  /// What each part may weigh. There are two parts or more.
  std::vector<WeightRange> bounds;
  /// The part that each vertex is fixed in. The list is empty if no vertex is fixed.
  VertexParts fixed;
  PartitionObjective objective = PartitionObjective::Cut;
  PartitionEffort effort = PartitionEffort::Normal;
  /// Where to point if the bounds cannot be met.
  SourceLoc loc;
};

/// Recursive multilevel bisection, and then refinement of each pair of neighbouring parts.
/// Fails if it cannot meet the bounds.
Partition partitionHypergraph(const PartitionProblem& problem, const Context& context);

PassInfo partitionPass();

}  // namespace fabc::partition
