// Hypergraphs, and their division into parts.
#pragma once

#include <memory>
#include <string>

#include "compiler/support/id.h"
#include "compiler/support/source.h"

namespace fabc {

/// Sums of weights up to this are exact as JSON numbers.
constexpr int64_t kLargestSum = int64_t{1} << 53;

struct Hypergraph {
  using VertexId = Id<struct HypergraphVertexTag>;
  using NetId = Id<struct HypergraphNetTag>;

  /// No weight is negative.
  IdVector<VertexId, int64_t> vertexWeights;
  IdVector<NetId, int64_t> netWeights;
  /// A net lists each of its vertices once, and its driver first if it has one.
  IdLists<NetId, VertexId> pins;
  /// The names are empty unless the hypergraph was made from a netlist.
  IdVector<VertexId, std::string> names;
  SourceLoc loc;

  size_t vertexCount() const { return vertexWeights.size(); }
  int64_t totalWeight() const;
  /// The vertex as the user knows it: by name, or by its number from 1.
  std::string nameOf(VertexId vertex) const;
};

/// For each of so many vertices, the nets that list it, in ascending order.
IdLists<Hypergraph::VertexId, Hypergraph::NetId> netsOfVertices(
    const IdLists<Hypergraph::NetId, Hypergraph::VertexId>& pins, size_t vertices);

/// A range of weights, with both ends included.
struct WeightRange {
  int64_t least = 0;
  int64_t most = 0;

  /// How far `weight` lies outside.
  int64_t excess(int64_t weight) const {
    return weight < least ? least - weight : (weight > most ? weight - most : 0);
  }
};

/// A part for each vertex, from 0.
using VertexParts = IdVector<Hypergraph::VertexId, int32_t>;
/// Stands in place of a part, for a vertex that may go anywhere.
constexpr int32_t kAnyPart = -1;

struct Partition {
  std::shared_ptr<const Hypergraph> hypergraph;
  /// What each part may weigh.
  std::vector<WeightRange> bounds;
  /// The part that each vertex is fixed in. The list is empty if no vertex is fixed.
  VertexParts fixed;
  VertexParts partOf;
  /// The weight of the nets that reach more than one part.
  int64_t cut = 0;
  /// The weight of the cut nets, each counted once for every part after its first.
  int64_t connectivity = 0;

  std::vector<int64_t> partWeights() const;
};

/// Recounts the balance, the cut and the connectivity. It shares no code with the partitioners.
void checkPartition(const Partition& partition);

}  // namespace fabc
