// Where a placed design's cells and wires lie in a picture of its fabric.
#pragma once

#include "compiler/ir/design.h"

namespace fabc {

/// A point in thousandths of a tile, with y upwards. Channels lie on multiples of a thousand.
struct MapPoint {
  int x = 0;
  int y = 0;

  bool operator==(const MapPoint&) const = default;
};

using MapLine = llvm::SmallVector<MapPoint, 3>;

class ChipMap {
 public:
  static constexpr int kTile = 1000;
  /// The half-widths of a tile's logic and of a channel.
  static constexpr int kBody = 310;
  static constexpr int kChannel = 160;

  /// The squares in a tile that hold its elements or its pads, or in a hard site its pins.
  struct Slots {
    int side = 0;
    std::vector<MapPoint> offsets;  // from the tile's centre
  };

  /// The wires of one tile's length of channel.
  struct Load {
    int used = 0;
    int capacity = 0;
  };

  /// The design must be placed. Its routing, if it has one, need not be legal.
  explicit ChipMap(const Design& design);

  static MapPoint centreOf(Point tile) {
    return {tile.x * kTile + kTile / 2, tile.y * kTile + kTile / 2};
  }
  MapPoint centreOf(BlockId block) const { return centres_[block]; }
  const Slots& slots(SiteTypeId type) const { return slots_[type]; }
  /// The middle of a site's body, and its half-height.
  std::pair<MapPoint, int> bodyOf(SiteId site) const;
  /// For each tile, the channel above it and then the one to its right. Empty before routing.
  const std::vector<Load>& loads() const { return loads_; }

  /// Each wire as far as the net uses it. Before routing, a straight line to each other tile.
  std::vector<MapLine> net(BlockId driver) const;
  /// The line from the driver's centre to the sink's, along the net.
  MapLine connection(BlockId driver, BlockId sink) const;
  /// The ends of a whole wire. They are the same for a pin, or a wire inside a switch box.
  std::pair<MapPoint, MapPoint> endsOf(NodeId node) const;

 private:
  struct Leg;

  void placeCells();
  void dealTracks();
  Point tileOf(BlockId block) const;
  MapPoint aimOf(NodeId pin) const;
  std::vector<Leg> legsOf(const RouteTree& tree) const;

  const Design& design_;
  IdVector<SiteTypeId, Slots> slots_;
  IdVector<BlockId, MapPoint> centres_;
  IdVector<NodeId, int> tracks_;
  int trackCount_ = 1;
  bool endsArePieces_ = false;
  std::vector<Load> loads_;
};

}  // namespace fabc
