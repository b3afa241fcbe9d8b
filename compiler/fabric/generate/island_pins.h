// How the pins of an island fabric meet the channels, in what both versions share.
#pragma once

#include <algorithm>
#include <cmath>

#include "compiler/fabric/generate/channels.h"

namespace fabc {

enum Side : uint8_t { Top, Right, Bottom, Left, kSides };

/// How many lanes pin `pin` of a port meets. The port's switches are rounded up to pairs, one for
/// each direction, and dealt out from its lowest pin.
inline int lanesForPin(double fc, int channelWidth, int portPins, int pin) {
  const auto switches = static_cast<int>(std::lround(fc * channelWidth * portPins / 100));
  const int pairs = std::max((switches + 1) / 2, portPins);
  return pairs / portPins + (pin < pairs % portPins ? 1 : 0);
}

/// The side of a pad's tile that faces the core.
inline Side inwardSide(const Floorplan& plan, Point tile) {
  if (tile.x == 0 || tile.x == plan.width - 1) return tile.x == 0 ? Right : Left;
  return tile.y == 0 ? Top : Bottom;
}

/// One pin among the `count` of its kind that share a side of a tile.
struct PinPlace {
  NodeId node;
  Point tile;
  Side side;
  int rank;
  int count;
  int lanes;

  Point piece() const {
    return Point::at(tile.x - (side == Left ? 1 : 0), tile.y - (side == Bottom ? 1 : 0));
  }
  /// A pin takes both tracks of a lane: Wilton boxes split an even number of lanes into two halves
  /// that never meet, and the two tracks lie in different halves.
  std::array<Heading, 2> headings() const {
    const Heading forward = side == Top || side == Bottom ? Heading::East : Heading::North;
    return {forward, reversed(forward)};
  }
  /// The pins of a side share the lanes out evenly, and each side starts elsewhere.
  size_t phases() const { return size_t{kSides} * count; }
  size_t phase() const { return rank * kSides + side; }
};

/// The place of pin `pin` of `size` that go round the sides of a tile, from side `firstSide`.
inline PinPlace placeRound(NodeId node, Point tile, int pin, int size, int firstSide, int lanes) {
  return {.node = node,
          .tile = tile,
          .side = static_cast<Side>((firstSide + pin) % kSides),
          .rank = pin / kSides,
          .count = (size - pin % kSides + kSides - 1) / kSides,
          .lanes = lanes};
}

/// An input meets evenly spaced lanes and an output a run of neighbouring ones, so that the two
/// have a lane in common even through disjoint switch boxes.
template <class Emit>
void connectInput(const Channels& channels, const PinPlace& pin, Emit& emit) {
  for (const Heading heading : pin.headings()) {
    const std::span<const NodeId> wires = channels.wires(heading, pin.piece());
    const size_t taken = std::min<size_t>(pin.lanes, wires.size());
    for (size_t i = 0; i < taken; ++i) {
      const size_t lane = (i * pin.phases() + pin.phase()) * wires.size() / (taken * pin.phases());
      emit(pin.node, wires[heading == pin.headings()[0] ? lane : channels.opposite(lane)]);
    }
  }
}

}  // namespace fabc
