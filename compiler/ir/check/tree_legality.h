// Checks the trees that a router made on a plane or a grid.
#pragma once

#include "compiler/ir/problems/layout_trees.h"

namespace fabc {

/// Throws unless each tree joins every target to an origin, with no cycle, overlap or loose end,
/// keeps out of the obstacles and, on a grid, out of other nets' cells, and has the length and the
/// bends that it claims. Shares no code with the routers.
void checkTrees(const Layout& layout, const LayoutTrees& trees);

}  // namespace fabc
