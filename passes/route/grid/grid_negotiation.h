// Routes all the nets of a grid together, by negotiated congestion.
#pragma once

#include "compiler/ir/problems/layout_trees.h"
#include "passes/route/route.h"

namespace fabc::route {

struct GridRouting {
  LayoutTrees trees;
  int iterations = 0;
  std::vector<int64_t> overusedByRound;
};

/// Fails with `Code::Unroutable` at a terminal that is walled in, or with the nets that will not
/// make way for each other; `unsettled` then gets their last round.
GridRouting routeGrid(const Layout& grid, const RouteOptions& options, const Context& context,
                      GridRouting* unsettled = nullptr);

}  // namespace fabc::route
