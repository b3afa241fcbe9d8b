// The wires of an island fabric before any switch joins them.
#pragma once

#include "compiler/fabric/generate/graph_parts.h"

namespace fabc {

/// A piece is one tile's length of channel. Horizontal piece (x, y) lies above tile (x, y), and
/// vertical piece (x, y) to its right.
class Channels {
 public:
  /// Adds the wires to `device`.
  Channels(const RoutingSpec& routing, Device& device);

  bool exists(Heading heading, Point piece) const;
  /// The wire on each lane. The list is empty where there is no channel.
  std::span<const NodeId> wires(Heading heading, Point piece) const;
  const SegmentSpec& segmentOf(const Node& wire) const {
    return routing_.segments[wire.wireClass / kHeadings.size()];
  }

 private:
  size_t slot(Heading heading, Point piece) const;
  bool startsWire(const Lane& lane, Heading heading, Point piece) const;
  void layWire(size_t lane, Heading heading, Point start, Device& device);

  const RoutingSpec& routing_;
  const Floorplan& floorplan_;
  std::vector<Lane> lanes_;
  std::vector<NodeId> wires_;
};

}  // namespace fabc
