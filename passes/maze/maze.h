// The `maze` pass, which routes the nets of a grid one after another.
#pragma once

#include "compiler/ir/problems/layout_trees.h"
#include "compiler/pipeline/pass.h"

namespace fabc::maze {

/// Lee's maze router. The nets of a grid go in their order, each around the wires of those before
/// it and the terminals of all. A net grows to its nearest target first, by a cheapest path with
/// the fewest bends. Fails with `Code::Unroutable` at a terminal that it cannot reach.
LayoutTrees routeMaze(const Layout& grid);

/// Routes each net again while the others stand, and keeps what is cheaper or straighter.
void tightenTrees(const Layout& grid, LayoutTrees& trees);

struct WaveLabel {
  Vertex at;
  int layer = 0;
  uint32_t cost = 0;
};

/// The wave of one net when it meets its first target, with the trees before it in its way.
std::vector<WaveLabel> waveLabels(const Layout& grid, const LayoutTrees& trees, size_t net);

PassInfo mazePass();

}  // namespace fabc::maze
