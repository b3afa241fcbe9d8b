#include "compiler/ir/problems/partition.h"

#include <algorithm>
#include <numeric>

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

void checkBlocks(const Partition& partition) {
  const Hypergraph& graph = *partition.hypergraph;
  if (partition.blocks.size() != graph.vertexCount() ||
      (!partition.fixed.empty() && partition.fixed.size() != graph.vertexCount()))
    fail(Code::Internal, {}, "the partition does not list each vertex once");
  for (const Hypergraph::VertexId vertex : partition.blocks.ids()) {
    const int32_t block = partition.blocks[vertex];
    if (block < 0 || block >= std::ssize(partition.bounds))
      fail(Code::Internal, {}, "vertex ", quote(graph.nameOf(vertex)), " is in no block");
    const int32_t fixed = partition.fixed.empty() ? kAnyBlock : partition.fixed[vertex];
    if (fixed != kAnyBlock && fixed != block)
      fail(Code::Internal, {}, "fixed vertex ", quote(graph.nameOf(vertex)), " has moved");
  }
}

void checkBalance(const Partition& partition) {
  const std::vector<int64_t> weights = partition.blockWeights();
  for (size_t block = 0; block < weights.size(); ++block) {
    const auto [least, most] = partition.bounds[block];
    if (weights[block] < least || weights[block] > most) {
      fail(Code::Internal, {}, "block ", block, " weighs ", weights[block], ", not ", least, " to ",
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
    for (const Hypergraph::VertexId pin : graph.pins[net]) reached.push_back(partition.blocks[pin]);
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

std::vector<int64_t> Partition::blockWeights() const {
  std::vector<int64_t> weights(bounds.size(), 0);
  for (const Hypergraph::VertexId vertex : blocks.ids())
    weights[blocks[vertex]] += hypergraph->vertexWeights[vertex];
  return weights;
}

void checkPartition(const Partition& partition) {
  checkBlocks(partition);
  checkBalance(partition);
  checkCut(partition);
}

}  // namespace fabc
