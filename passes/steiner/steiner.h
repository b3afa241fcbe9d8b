// The `steiner` pass, which joins each net of a plane by a short tree around the obstacles.
#pragma once

#include "compiler/geometry/plane_nets.h"
#include "compiler/pipeline/pass.h"

namespace fabc::steiner {

struct SteinerOptions {
  double effort = 1;
};

struct SteinerResult {
  LayoutTrees trees;
  /// The length of the nets' obstacle-avoiding minimum spanning trees.
  int64_t spanningLength = 0;
  /// The number of nets whose trees are proved to be the shortest.
  size_t optimalNets = 0;
};

/// An obstacle-avoiding rectilinear Steiner tree for each net of a plane.
SteinerResult steinerTrees(const Layout& plane, const SteinerOptions& options,
                           const Context& context);

/// Applies only the search's smallest moves, to a tree that another method has made.
void tidyTree(KeyPaths& paths, const PlaneNet& net, const ObstacleIndex& obstacles, uint64_t seed);

PassInfo steinerPass();

}  // namespace fabc::steiner
