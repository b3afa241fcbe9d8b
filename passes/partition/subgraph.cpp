#include "passes/partition/subgraph.h"

#include <algorithm>

namespace fabc::partition {

SubgraphMaker::SubgraphMaker(const PartitionProblem& problem)
    : problem_(problem),
      whole_(*problem.hypergraph),
      nets_(netsOfVertices(whole_.pins, whole_.vertexCount())) {}

Graph SubgraphMaker::make(std::span<const VertexId> vertices, int32_t firstOfSide1) const {
  IdVector<VertexId, Weight> weights;
  Sides fixed;
  // Sorting the pins by net costs nothing in the size of the whole graph, or of its huge nets.
  std::vector<std::pair<NetId, VertexId>> pins;
  for (const VertexId vertex : vertices) {
    const VertexId local = weights.add(whole_.vertexWeights[vertex]);
    const int32_t part = problem_.fixed.empty() ? kAnyPart : problem_.fixed[vertex];
    fixed.add(part == kAnyPart ? kEitherSide : static_cast<Side>(part >= firstOfSide1));
    for (const NetId net : nets_[vertex]) pins.emplace_back(net, local);
  }
  std::sort(pins.begin(), pins.end());
  GraphBuilder builder(std::move(weights), std::move(fixed),
                       std::min(pins.size() / 2, whole_.pins.size()));
  for (size_t next = 0; next < pins.size();) {
    const NetId net = pins[next].first;
    const size_t first = next;
    for (; next < pins.size() && pins[next].first == net; ++next) builder.addPin(pins[next].second);
    const bool counts = problem_.objective == PartitionObjective::Connectivity ||
                        next - first == whole_.pins[net].size();
    builder.endNet(counts ? whole_.netWeights[net] : 0);
  }
  return builder.finish();
}

}  // namespace fabc::partition
