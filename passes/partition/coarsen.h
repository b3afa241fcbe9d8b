// One step down the multilevel hierarchy.
#pragma once

#include "compiler/support/random.h"
#include "passes/partition/graph.h"

namespace fabc::partition {

/// Only vertices of one group may merge. The list is empty if all may.
using Groups = IdVector<VertexId, uint32_t>;

/// How much a cluster's weight counts against joining it. Each suits some graphs best.
enum class WeightPenalty : uint8_t { None, SquareRoot, Linear };

struct CoarseningRules {
  Weight heaviestCluster = 0;
  size_t fewestClusters = 0;
  WeightPenalty penalty = WeightPenalty::None;
};

struct Level {
  Graph graph;
  /// The coarse vertex that each vertex of the finer graph went into.
  IdVector<VertexId, VertexId> clusterOf;

  /// Carries to the coarse graph a value that all the members of a cluster share.
  template <class T>
  IdVector<VertexId, T> coarsened(const IdVector<VertexId, T>& fine) const {
    IdVector<VertexId, T> coarse(fine.empty() ? 0 : graph.size());
    for (const VertexId vertex : fine.ids()) coarse[clusterOf[vertex]] = fine[vertex];
    return coarse;
  }
  Sides projected(const Sides& coarse) const;
};

/// Each vertex in turn joins the cluster that it shares the most and the smallest nets with.
Level coarsen(const Graph& graph, const Groups& groups, const CoarseningRules& rules,
              Random& random);

}  // namespace fabc::partition
