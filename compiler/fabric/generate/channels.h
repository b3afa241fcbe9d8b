// The wires of an island fabric before any switch joins them.
#pragma once

#include "compiler/fabric/generate/graph_parts.h"

namespace fabc {

/// A piece is one tile's length of channel. Horizontal piece (x, y) lies above tile (x, y), and
/// vertical piece (x, y) to its right.
///
/// In version 1 a wire keeps its lane, and the lanes break along diagonals. In version 2 a wire
/// moves up a lane with each tile, so the same lanes start and end in every piece. Where a channel
/// begins, a stub in the pad ring or in an obstacle starts the wires that would have come from
/// further back. A stub has no length, and no pin reads it.
class Channels {
 public:
  /// Adds the wires to `device`.
  Channels(const RoutingSpec& routing, Device& device);

  bool exists(Heading heading, Point piece) const;
  bool isStub(Heading heading, Point piece) const {
    return twisted_ && !exists(heading, piece) && exists(heading, advanced(piece, heading));
  }
  /// The wire on each lane. The list is empty where there is neither a channel nor a stub.
  std::span<const NodeId> wires(Heading heading, Point piece) const;
  void findStarting(Heading heading, Point piece, std::vector<NodeId>& starting) const;
  /// Whether the switch box ahead takes the lane's wire for one that ends there. In version 2 it
  /// takes a wire that an edge cuts short for one that passes, as every other box does.
  bool ends(size_t lane, NodeId wire, Point piece) const {
    return twisted_ ? twists_[lane].isLast() : nodes_[wire].to == piece;
  }
  /// The lane on which the wire that runs back over the same tiles lies.
  size_t opposite(size_t lane) const {
    return twisted_ ? lane + twists_[lane].length - 1 - size_t{2} * twists_[lane].position : lane;
  }
  /// The segment of each class of wire.
  std::vector<SegmentSpec> segmentOfClass() const;

 private:
  /// A lane's place in a group of lanes that one wire passes through.
  struct Twist {
    int kind;  // a segment, or after all of those, a segment's shorter remainder
    int position;
    int length;

    bool isLast() const { return position + 1 == length; }
  };

  void twistLanes();
  size_t slot(Heading heading, Point piece) const;
  bool startsWire(size_t lane, Heading heading, Point piece) const;
  void layWire(size_t lane, Heading heading, Point start);

  const RoutingSpec& routing_;
  const Floorplan& floorplan_;
  IdVector<NodeId, Node>& nodes_;
  bool twisted_;
  std::vector<Lane> lanes_;
  std::vector<Twist> twists_;
  std::vector<NodeId> wires_;
};

}  // namespace fabc
