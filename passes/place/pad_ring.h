// Places pads on the ring of I/O tiles.
#pragma once

#include "passes/place/fences.h"

namespace fabc::place {

/// The tiles that hold pads, in order round the device.
class PadRing {
 public:
  explicit PadRing(const Floorplan& floorplan);

  size_t size() const { return tiles_.size(); }
  /// Places wrap round the ring, so any integer is valid.
  Point tile(int place) const;
  /// The place of the pad tile nearest to any tile.
  int placeNear(Point tile) const { return nearest_[floorplan_.tileIndex(tile)]; }

  /// A tile for each pad, as near to where it wants to be as the others allow.
  std::vector<Point> assign(std::span<const Position> wishes) const;
  /// Moves pinned pads to their tiles, and others out of their way.
  void obeyPins(std::span<Point> tiles, const BlockGraph& graph, const Fences& fences) const;

 private:
  /// The distance in pads from the ring's start, with a fraction that keeps neighbours in order.
  float rankOf(Position wish) const;

  const Floorplan& floorplan_;
  std::vector<Point> tiles_;
  std::vector<int> nearest_;
};

/// The middle of the blocks that are connected to these.
Position amidNeighbours(const BlockGraph& graph, IdRange<BlockId> blocks,
                        const FlatPlacement& positions);

/// Where each pad would be best: amid the other blocks of its net.
std::vector<Position> padWishes(const BlockGraph& graph, const FlatPlacement& positions);

}  // namespace fabc::place
