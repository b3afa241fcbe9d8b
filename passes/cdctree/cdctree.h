// The `cdctree` pass, which grows Steiner trees by the currents in a resistor network.
#pragma once

#include "compiler/ir/problems/layout_trees.h"
#include "compiler/pipeline/pass.h"

namespace fabc::cdctree {

struct CdcTreeOptions {
  bool cleanup = true;
};

struct CdcTreeResult {
  LayoutTrees trees;
  /// The length of the trees as the published method leaves them.
  int64_t grownLength = 0;
  /// The length of the nets' obstacle-avoiding minimum spanning trees.
  int64_t spanningLength = 0;
  /// The number of junctions in the largest escape graph.
  size_t junctions = 0;
};

/// Runs CDCTree (Shi, Mesa, Yu and He, 2006) on each net of a plane.
CdcTreeResult cdcTrees(const Layout& plane, const CdcTreeOptions& options, const Context& context);

struct EdgeCurrent {
  Vertex from;
  Vertex to;
  double amperes = 0;  // each terminal feeds in 1
};

/// The current in each edge of one net's escape graph, whichever way it flows.
std::vector<EdgeCurrent> edgeCurrents(const Layout& plane, const LayoutNet& net);

PassInfo cdctreePass();

}  // namespace fabc::cdctree
