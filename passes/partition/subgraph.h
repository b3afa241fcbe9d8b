// The pieces of a partitioning problem that are solved as bisections.
#pragma once

#include "passes/partition/graph.h"
#include "passes/partition/partition.h"

namespace fabc::partition {

class SubgraphMaker {
 public:
  explicit SubgraphMaker(const PartitionProblem& problem);

  /// The graph on `vertices`, in their order, whose cut is what a bisection of them adds to the
  /// objective. A net that also leads elsewhere is cut already, but can still reach one more
  /// part. A vertex that is fixed in a part before `firstOfSide1` is fixed on side 0.
  Graph make(std::span<const VertexId> vertices, int32_t firstOfSide1) const;

 private:
  const PartitionProblem& problem_;
  const Hypergraph& whole_;
  IdLists<VertexId, NetId> nets_;
};

/// What side 0 may weigh, when two sides with these bounds share `total`.
inline WeightRange windowFor(WeightRange first, WeightRange second, Weight total) {
  return {std::max(first.least, total - second.most), std::min(first.most, total - second.least)};
}

}  // namespace fabc::partition
