// What every router of a plane does first and last.
#pragma once

#include "compiler/geometry/wire_tree.h"
#include "compiler/ir/problems/layout_trees.h"

namespace fabc {

PlaneNet planeNetOf(const LayoutNet& net);

struct SpanningTree {
  /// The paths may cross and overlap each other.
  KeyPaths paths;
  /// The total length of the shortest paths between terminals, each counted whole.
  int64_t length = 0;
};

/// The exact obstacle-avoiding minimum spanning tree. Fails at a terminal that is walled in, and
/// for a net whose lengths might not fit in 64 bits.
SpanningTree spanningTree(const Layout& plane, const LayoutNet& net,
                          const ObstacleIndex& obstacles);

/// Takes out bends where that is free.
void straighten(KeyPaths& paths, const ObstacleIndex& obstacles);

/// The tree that the paths hold, with their overlaps merged and any cycle cut.
NetTree finishedTree(const PlaneNet& net, const KeyPaths& paths);

}  // namespace fabc
