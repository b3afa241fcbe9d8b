// Refinement by minimum cuts, after FlowCutter (Hamann and Strasser, 2018) and its hypergraph form
// (Gottesbüren, Hamann, Schlag and Wagner, 2020).
#pragma once

#include "compiler/support/random.h"
#include "passes/partition/graph.h"

namespace fabc::partition {

/// Frees a band on each side of the cut, of about `reach` times the graph's weight, and looks for a
/// balanced minimum cut through it. Returns whether `bisection`, which must be balanced, improved.
bool refineByFlow(const Graph& graph, WeightRange window, double reach, Bisection& bisection,
                  Random& random);

}  // namespace fabc::partition
