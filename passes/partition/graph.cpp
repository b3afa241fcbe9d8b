#include "passes/partition/graph.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "compiler/support/random.h"

namespace fabc::partition {

GraphBuilder::GraphBuilder(IdVector<VertexId, Weight> weights, Sides fixed, size_t mostNets)
    : graph_{std::move(weights), std::move(fixed)},
      lastOffer_(graph_.size(), 0),
      table_(std::bit_ceil(mostNets + mostNets / 2 + 1)) {}

void GraphBuilder::endNet(Weight weight) {
  if (open_.size() > 1 && weight > 0) store(weight);
  open_.clear();
  ++offer_;
}

bool GraphBuilder::hasOpenPins(NetId net) const {
  const std::span<const VertexId> pins = graph_.pins[net];
  return pins.size() == open_.size() &&
         std::all_of(pins.begin(), pins.end(), [&](VertexId v) { return lastOffer_[v] == offer_; });
}

void GraphBuilder::store(Weight weight) {
  // A sum does not depend on the order of the pins, so they need no sorting.
  uint32_t hash = 0;
  for (const VertexId pin : open_) hash += static_cast<uint32_t>(Random(pin.index()).next());
  const size_t mask = table_.size() - 1;
  size_t at = hash & mask;
  for (; table_[at].net.valid(); at = (at + 1) & mask) {
    if (table_[at].hash != hash || !hasOpenPins(table_[at].net)) continue;
    graph_.netWeights[table_[at].net] += weight;
    return;
  }
  for (const VertexId pin : open_) graph_.pins.push(pin);
  table_[at] = {hash, graph_.pins.endList()};
  graph_.netWeights.add(weight);
}

Graph GraphBuilder::finish() {
  graph_.nets = netsOfVertices(graph_.pins, graph_.size());
  graph_.totalWeight = std::accumulate(graph_.weights.begin(), graph_.weights.end(), Weight{0});
  return std::move(graph_);
}

bool isCut(const Graph& graph, const Sides& sides, NetId net) {
  const std::span<const VertexId> pins = graph.pins[net];
  return std::any_of(pins.begin() + 1, pins.end(),
                     [&](VertexId pin) { return sides[pin] != sides[pins[0]]; });
}

}  // namespace fabc::partition
