#include "compiler/timing/routed_delays.h"

namespace fabc {

ConnectionDelays routedDelays(const BlockGraph& graph, const Placement& placement,
                              const IdVector<BlockId, RouteTree>& trees, const Device& device) {
  const auto inputDelay = static_cast<float>(device.floorplan.cluster.inputDelay);
  const auto feedbackDelay = static_cast<float>(device.floorplan.cluster.feedbackDelay);
  ConnectionDelays delays(graph.connections().size(), 0);
  IdVector<SinkId, float> atSink(device.sinkPins.size(), 0);
  std::vector<float> atStep;
  for (const BlockId net : graph.blocks()) {
    const RouteTree& tree = trees[net];
    atStep.assign(tree.size(), 0);
    for (size_t i = 1; i < tree.size(); ++i) {
      atStep[i] = atStep[tree[i].parent] + device.nodes[tree[i].node].delay;
      if (!device.isWire(tree[i].node)) atSink[device.sinkOf(tree[i].node)] = atStep[i];
    }
    for (const ConnectionId connection : graph.fanout(net)) {
      const BlockId sink = graph[connection].sink;
      if (staysInside(connection, graph, placement))
        delays[connection] = feedbackDelay;
      else
        delays[connection] = atSink[sinkOf(connection, graph, placement, device)] +
                             (graph[sink].isElement() ? inputDelay : 0);
    }
  }
  return delays;
}

RoutedTiming::RoutedTiming(const Design& design)
    : delays(routedDelays(design.packing->graph, *design.placement, design.routing->trees,
                          *design.device)),
      timer(*design.netlist, design.packing->graph, *design.floorplan) {
  timer.analyze(delays, design.routing->lutPins, design.routing->delayTaps);
}

}  // namespace fabc
