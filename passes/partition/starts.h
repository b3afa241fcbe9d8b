// First bisections of the coarsest graph.
#pragma once

#include "compiler/support/random.h"
#include "passes/partition/graph.h"

namespace fabc::partition {

/// Sorts the vertices along an approximate Fiedler vector of the nets' clique model.
std::vector<VertexId> spectralOrder(const Graph& graph, Random& random);

/// Makes one spectral start, and then greedy growth, breadth-first growth and random halves in
/// turn. Each is refined.
std::vector<Bisection> makeStarts(const Graph& graph, WeightRange window, size_t count,
                                  Random& random);

}  // namespace fabc::partition
