#include "compiler/fabric/generate/graph_parts.h"

namespace fabc {

Point advanced(Point from, Heading heading) {
  constexpr std::array kStepX{1, 0, -1, 0};
  constexpr std::array kStepY{0, 1, 0, -1};
  const auto index = static_cast<size_t>(heading);
  return Point::at(from.x + kStepX[index], from.y + kStepY[index]);
}

std::vector<Lane> dealLanes(const RoutingSpec& routing, int count) {
  std::vector<Lane> lanes;
  std::vector<int> dealt(routing.segments.size(), 0);
  for (int lane = 1; lane <= count; ++lane) {
    const auto owed = [&](size_t kind) {
      return routing.segments[kind].share * lane - 100.0 * dealt[kind];
    };
    size_t best = 0;
    for (size_t kind = 1; kind < dealt.size(); ++kind) {
      if (owed(kind) > owed(best)) best = kind;
    }
    lanes.push_back({static_cast<int>(best), dealt[best]++});
  }
  return lanes;
}

void addPins(Device& device) {
  for (const SiteId id : device.floorplan.sites.ids()) {
    const Site& site = device.floorplan.sites[id];
    const auto add = [&](NodeKind kind, int clusterPins) {
      const size_t first = device.nodes.size();
      for (int pin = 0; pin < (site.kind == SiteKind::Pad ? 1 : clusterPins); ++pin) {
        device.nodes.add({.from = site.tile, .to = site.tile, .kind = kind});
        device.pinSites.push_back(id);
      }
      return IdRange<NodeId>(first, device.nodes.size());
    };
    const IdRange<NodeId> inputs = add(NodeKind::InputPin, device.floorplan.cluster.inputs);
    device.pins.add({inputs, add(NodeKind::OutputPin, device.floorplan.cluster.luts)});
  }
}

void addFanout(Device& device) {
  device.fanout = IdLists<NodeId, NodeId>::gather(device.nodes.size(), [&](auto emit) {
    for (const NodeId node : device.nodes.ids()) {
      for (const NodeId source : device.fanin[node]) emit(source, node);
    }
  });
}

}  // namespace fabc
