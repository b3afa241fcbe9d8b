// Hypergraphs for the partitioners' tests, and slow, plain ways to judge their results.
#pragma once

#include "compiler/ir/problems/partition.h"
#include "compiler/support/random.h"

namespace fabc::test {

struct HypergraphShape {
  int vertices = 10;
  int nets = 15;
  int widest = 2;
  int heaviestNet = 1;
  int heaviestVertex = 1;
  /// A net's pins lie within this many consecutive vertices, or anywhere if it is 0.
  int reach = 0;
};

Hypergraph randomHypergraph(const HypergraphShape& shape, Random& random);
/// An edge between neighbours in each row and column, with the vertices numbered at random.
Hypergraph meshOf(int rows, int columns, Random& random);
/// Writes the form of `.hgr` that has weights on both nets and vertices.
std::string hgrText(const Hypergraph& graph);

int64_t countCut(const Hypergraph& graph, const VertexParts& partOf);
int64_t countConnectivity(const Hypergraph& graph, const VertexParts& partOf);
/// The least cut of all bisections whose part 0 has a weight in `window`, or -1 if none has.
int64_t leastCut(const Hypergraph& graph, WeightRange window);

}  // namespace fabc::test
