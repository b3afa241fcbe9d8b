#include "compiler/ir/problems/partition.h"

#include <algorithm>
#include <numeric>

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

void checkParts(const Partition& partition) {
  const Hypergraph& graph = *partition.hypergraph;
  if (partition.partOf.size() != graph.vertexCount() ||
      (!partition.fixed.empty() && partition.fixed.size() != graph.vertexCount()))
    fail(Code::Internal, {}, "the partition does not list each vertex once");
  for (const Hypergraph::VertexId vertex : partition.partOf.ids()) {
    const int32_t part = partition.partOf[vertex];
    if (part < 0 || part >= std::ssize(partition.bounds))
      fail(Code::Internal, {}, "vertex ", quote(graph.nameOf(vertex)), " is in no block");
    const int32_t fixed = partition.fixed.empty() ? kAnyPart : partition.fixed[vertex];
    if (fixed != kAnyPart && fixed != part)
      fail(Code::Internal, {}, "fixed vertex ", quote(graph.nameOf(vertex)), " has moved");
  }
}

void checkBalance(const Partition& partition) {
  const std::vector<int64_t> weights = partition.partWeights();
  for (size_t part = 0; part < weights.size(); ++part) {
    const auto [least, most] = partition.bounds[part];
    if (weights[part] < least || weights[part] > most) {
      fail(Code::Internal, {}, "block ", part, " weighs ", weights[part], ", not ", least, " to ",
           most);
    }
  }
}

void checkCut(const Partition& partition) {
  const Hypergraph& graph = *partition.hypergraph;
  int64_t cut = 0;
  int64_t connectivity = 0;
  std::vector<int32_t> reached;
  for (const Hypergraph::NetId net : graph.pins.ids()) {
    reached.clear();
    for (const Hypergraph::VertexId pin : graph.pins[net]) reached.push_back(partition.partOf[pin]);
    std::sort(reached.begin(), reached.end());
    const int64_t count = std::unique(reached.begin(), reached.end()) - reached.begin();
    if (count < 2) continue;
    cut += graph.netWeights[net];
    connectivity += graph.netWeights[net] * (count - 1);
  }
  if (cut != partition.cut) fail(Code::Internal, {}, "the cut is ", cut, ", not ", partition.cut);
  if (connectivity != partition.connectivity)
    fail(Code::Internal, {}, "the connectivity is ", connectivity, ", not ",
         partition.connectivity);
}

}  // namespace

int64_t Hypergraph::totalWeight() const {
  return std::accumulate(vertexWeights.begin(), vertexWeights.end(), int64_t{0});
}

std::string Hypergraph::nameOf(VertexId vertex) const {
  return names.empty() ? concat(vertex.index() + 1) : names[vertex];
}

IdLists<Hypergraph::VertexId, Hypergraph::NetId> netsOfVertices(
    const IdLists<Hypergraph::NetId, Hypergraph::VertexId>& pins, size_t vertices) {
  return IdLists<Hypergraph::VertexId, Hypergraph::NetId>::gather(vertices, [&](auto emit) {
    for (const Hypergraph::NetId net : pins.ids()) {
      for (const Hypergraph::VertexId pin : pins[net]) emit(pin, net);
    }
  });
}

std::vector<int64_t> Partition::partWeights() const {
  std::vector<int64_t> weights(bounds.size(), 0);
  for (const Hypergraph::VertexId vertex : partOf.ids())
    weights[partOf[vertex]] += hypergraph->vertexWeights[vertex];
  return weights;
}

void checkPartition(const Partition& partition) {
  checkParts(partition);
  checkBalance(partition);
  checkCut(partition);
}

}  // namespace fabc
