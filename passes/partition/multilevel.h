// One cycle of multilevel bisection: coarsen, bisect the coarsest graph, and refine on the way
// back.
#pragma once

#include "compiler/support/random.h"
#include "passes/partition/graph.h"

namespace fabc::partition {

struct CyclePlan {
  /// Coarsening merges no vertices across the cut of any of these. There are at most 32.
  std::vector<const Bisection*> guides;
  /// One of the guides, to go on from. The result is then no worse.
  const Bisection* parent = nullptr;
  /// How many new bisections to try on the coarsest graph.
  size_t starts = 0;
};

/// `window` is what side 0 may weigh.
Bisection runCycle(const Graph& graph, WeightRange window, const CyclePlan& plan, Random& random);

/// Refines by minimum cuts and by single moves in turn, for as long as they gain.
void polish(const Graph& graph, WeightRange window, Bisection& bisection, Random& random);

}  // namespace fabc::partition
